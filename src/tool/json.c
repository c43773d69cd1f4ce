/* SPDX-License-Identifier: MIT */
#include "tool/json.h"

#include <stdlib.h>
#include <string.h>

#include "tool/text.h"

json_t *tool_json_string(const char *text)
{
	static const char replacement[] = "\xef\xbf\xbd";
	char *valid, *end;
	json_t *string;

	if (!text)
		return json_null();
	valid = calloc(strlen(text) + 1, strlen(replacement));
	if (!valid)
		return NULL;
	for (end = valid; *text;) {
		uint32_t code;
		size_t length = tool_utf8_decode(text, &code);

		end = length ? mempcpy(end, text, length) : stpcpy(end, replacement);
		text += MAX(length, 1);
	}
	string = json_string(valid);
	free(valid);
	return string;
}

json_t *tool_json_hex(const uint8_t *data, size_t size)
{
	static const char digits[] = "0123456789abcdef";
	char *hex = calloc(size + 1, 2);
	json_t *string;

	if (!hex)
		return NULL;
	for (size_t i = 0; i < size; i++) {
		hex[2 * i] = digits[data[i] >> 4];
		hex[2 * i + 1] = digits[data[i] & 0xf];
	}
	string = json_string(hex);
	free(hex);
	return string;
}

json_t *tool_json_image(const struct edidflash_image *image)
{
	if (!image)
		return json_null();
	return tool_json_hex(edidflash_image_data(image), edidflash_image_size(image));
}

const char *tool_severity_name(enum edidflash_severity severity)
{
	static const char *const names[] = {
		[EDIDFLASH_NOTE] = "note",
		[EDIDFLASH_WARNING] = "warning",
		[EDIDFLASH_ERROR] = "error",
	};

	return names[severity];
}

json_t *tool_json_finding(const struct edidflash_finding *finding)
{
	return json_pack("{s:s, s:s, s:o, s:o}", "severity", tool_severity_name(finding->severity),
			 "code", finding->code, "message", tool_json_string(finding->message),
			 "advice", tool_json_string(finding->advice));
}
