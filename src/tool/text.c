/* SPDX-License-Identifier: MIT */
#include "tool/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
	ESCAPE_LENGTH = sizeof("\\xNN") - 1,
};

size_t tool_utf8_decode(const char *text, uint32_t *code)
{
	static const uint32_t least_code[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	const unsigned char *bytes = (const unsigned char *)text;
	size_t length;

	*code = bytes[0];
	if (bytes[0] < 0x80)
		return 1;
	if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
		return 0;
	length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
	*code &= 0x7fU >> length;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	/* Overlong forms, surrogates, and codes past Unicode's end. */
	if (*code < least_code[length] || (*code >= 0xd800 && *code <= 0xdfff) || *code > 0x10ffff)
		return 0;
	return length;
}

static bool is_displayed(uint32_t code)
{
	bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
	/* Line separators, and what reorders the text around it. */
	bool layout = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);

	return !control && !layout;
}

size_t tool_text_width(const char *text, size_t length)
{
	size_t width = 0;

	for (size_t i = 0; i < length; i++)
		width += (text[i] & 0xc0) != 0x80;
	return width;
}

char *tool_escape(const char *text)
{
	char *escaped = calloc(strlen(text) + 1, ESCAPE_LENGTH), *end = escaped;

	while (escaped && *text) {
		uint32_t code;
		size_t length = tool_utf8_decode(text, &code);

		if (length && is_displayed(code)) {
			end = mempcpy(end, text, length);
			text += length;
		} else {
			end += sprintf(end, "\\x%02x", (unsigned char)*text++);
		}
	}
	return escaped;
}

void tool_printf(FILE *stream, const char *format, ...)
{
	bool ends_line = *format && format[strlen(format) - 1] == '\n';
	char *text, *escaped;
	va_list args;
	int length;

	va_start(args, format);
	length = vasprintf(&text, format, args);
	va_end(args);
	if (length < 0)
		return;
	if (ends_line)
		text[length - 1] = '\0';
	escaped = tool_escape(text);
	fprintf(stream, "%s%s", escaped ? escaped : "(out of memory)", ends_line ? "\n" : "");
	free(escaped);
	free(text);
}

bool tool_parse_number(const char *text, uint64_t least, uint64_t most, uint64_t *value)
{
	bool hex = !strncasecmp(text, "0x", 2);
	const char *digits = hex ? text + 2 : text;
	unsigned long long number;

	/* strtoull() alone would take blanks, a sign and a second prefix. */
	if (!*digits || digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")])
		return false;
	errno = 0;
	number = strtoull(digits, NULL, hex ? 16 : 10);
	if (errno || number < least || number > most)
		return false;
	*value = number;
	return true;
}
