/* SPDX-License-Identifier: MIT */
#include "cli/layout.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "tool/text.h"

enum {
	ENTRY_LABEL_WIDTH = 18,
};

void print_styled(FILE *stream, enum tool_style style, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	if (!text)
		return;
	if (style != TOOL_PLAIN)
		fputs(tool_style(stream, style), stream);
	tool_printf(stream, "%s", text);
	if (style != TOOL_PLAIN)
		fputs(tool_style(stream, TOOL_PLAIN), stream);
	free(text);
}

/* Returns the length of a command to copy that starts at @text, or else of the word there. */
static size_t unbreakable_length(const char *text)
{
	static const char *const programs[] = { "edidflash ", "sudo ", "echo " };
	const char *start = text + strspn(text, "'`\"");
	const char *quote_end = start > text ? strchr(start, *text) : NULL;
	size_t length = strspn(text, " ");

	for (size_t i = 0; i < ARRAY_SIZE(programs); i++)
		if (!strncmp(start, programs[i], strlen(programs[i])))
			length = quote_end ? (size_t)(quote_end - text) : strlen(text);
	length = MIN(length, strcspn(text, "\n"));
	return length + strcspn(text + length, " \n");
}

void print_wrapped(FILE *stream, size_t column, size_t indent, const char *text)
{
	size_t width = tool_columns(stream), gap = 0;

	while (*text) {
		size_t length = unbreakable_length(text);
		bool overflows = width && gap && column > indent && column + gap + length > width;

		if (*text == '\n' || overflows) {
			fputc('\n', stream);
			column = gap = 0;
			text += *text == '\n';
			continue;
		}
		gap += indent - MIN(indent, column);
		tool_printf(stream, "%*s%.*s", (int)gap, "", (int)length, text);
		column += gap + length;
		gap = strspn(text + length, " ");
		text += length + gap;
	}
	fputc('\n', stream);
}

void print_entry(FILE *stream, const char *label, const char *format, ...)
{
	size_t column = MAX(strlen(label), ENTRY_LABEL_WIDTH) + 3;
	va_list args;
	char *value;

	va_start(args, format);
	if (vasprintf(&value, format, args) < 0)
		value = NULL;
	va_end(args);
	if (value && *value) {
		tool_printf(stream, "  %-*s ", ENTRY_LABEL_WIDTH, label);
		print_wrapped(stream, column, ENTRY_LABEL_WIDTH + 3, value);
	}
	free(value);
}

size_t text_width(const char *text)
{
	size_t width = 0;

	for (; *text; text++)
		width += (*text & 0xc0) != 0x80;
	return width;
}

bool takes_unicode(FILE *stream)
{
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	if (!tool_columns(stream))
		return true;
	/* Not setlocale(): the terminal's locale is often not installed where ssh leads. */
	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		const char *locale = getenv(variables[i]);

		if (locale && *locale)
			return strcasestr(locale, "UTF-8") || strcasestr(locale, "UTF8");
	}
	return false;
}

const char *json_text(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}
