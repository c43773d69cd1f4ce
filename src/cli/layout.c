/* SPDX-License-Identifier: MIT */
#include "cli/layout.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/prefix.h"
#include "tool/text.h"

enum {
	ENTRY_LABEL_WIDTH = 18,
	LONGEST_QUANTITY = 20,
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

void print_heading(FILE *stream, const char *heading)
{
	print_styled(stream, TOOL_BOLD, "%s", heading);
	fputc('\n', stream);
}

/* Returns the length of the command to copy that starts @text: to its closing quote, if any. */
static size_t command_length(const char *text)
{
	static const char *const starts[] = { "edidflash ", "sudo ", "--set 0x" };
	bool quoted = *text == '\'';

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++)
		if (ef_has_prefix(text + quoted, starts[i]))
			return quoted + strcspn(text + quoted, quoted ? "'\n" : "\n");
	return 0;
}

/* Returns how much of @text must stay on one line: a word, a command, or "344 x 193 mm". */
static size_t unbreakable_length(const char *text)
{
	size_t length = MAX(command_length(text), strspn(text, " "));

	for (;;) {
		const char *end = text + length + strcspn(text + length, " \n");

		length = (size_t)(end - text);
		if (*end != ' ' || length >= LONGEST_QUANTITY ||
		    !(isdigit((unsigned char)end[-1]) ||
		      (length > 2 && !strncmp(end - 2, " x", 2))))
			return length;
		length++;
	}
}

void print_wrapped(FILE *stream, size_t column, size_t indent, const char *text)
{
	size_t columns = tool_columns(stream), gap = 0, hang = 0;

	while (*text) {
		size_t length = unbreakable_length(text), width = tool_text_width(text, length);
		bool overflows =
			columns && gap && column > indent && column + gap + width > columns;

		if (*text == '\n' || overflows) {
			fputc('\n', stream);
			column = gap = 0;
			hang = *text == '\n' ? 0 : hang;
			text += *text == '\n';
			continue;
		}
		if (column == 0)
			gap = indent + hang;
		/* An item of a list goes on under its first word. */
		if (column == 0 && !strncmp(text, "- ", 2))
			hang = 2;
		tool_printf(stream, "%*s%.*s", (int)gap, "", (int)length, text);
		column += gap + width;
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
