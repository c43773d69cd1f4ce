/* SPDX-License-Identifier: MIT */
#include "line/serial_text.h"

#include <stdlib.h>
#include <string.h>

enum {
	MAX_LENGTH = SERIAL_TEXT_SIZE - 1,
};

struct week this_week(void)
{
	time_t now = time(NULL);
	struct tm local = { 0 };
	char text[32], *year;
	unsigned long number;

	localtime_r(&now, &local);
	strftime(text, sizeof(text), "%V %G", &local);
	number = strtoul(text, &year, 10);
	return (struct week){ (unsigned int)number, (unsigned int)strtoul(year, NULL, 10) };
}

struct field {
	const char *name;
	unsigned int value;
	int width;
	bool hex, unique;
};

/* Reads "{name}" or "{name:width}" at @template into @field; returns its length, or 0. */
static size_t parse_field(const char *template, uint32_t serial, struct week week,
			  struct field *field)
{
	const struct field fields[] = {
		{ "serial", serial, 1, false, true },	    { "hex", serial, 8, true, true },
		{ "week", week.number, 2, false, false },   { "year", week.year, 4, false, false },
		{ "yy", week.year % 100, 2, false, false },
	};
	size_t length = strcspn(template + 1, ":}");
	const char *end = template + 1 + length;

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		if (strlen(fields[i].name) != length ||
		    strncasecmp(fields[i].name, template + 1, length) != 0)
			continue;
		*field = fields[i];
		if (*end == ':') {
			field->width = (int)MIN(strtoul(end + 1, NULL, 10), MAX_LENGTH + 1);
			end += 1 + strspn(end + 1, "0123456789");
		}
		return *end == '}' ? end + 1 - template : 0;
	}
	return 0;
}

bool expand_serial_text(const char *template, uint32_t serial, struct week week,
			char text[SERIAL_TEXT_SIZE], struct verdict *verdict)
{
	char built[2 * SERIAL_TEXT_SIZE] = "";
	bool unique = false;
	size_t used = 0;

	for (const char *next = template; *next && used <= MAX_LENGTH;) {
		struct field field;
		size_t length;

		if ((unsigned char)*next < ' ' || (unsigned char)*next > '~')
			return fail(
				verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
				"serial-text '%s' is not printable ASCII, as an EDID's text is.",
				template);
		if (!strchr("{}", *next)) {
			built[used++] = *next++;
			continue;
		}
		length = *next == '{' ? parse_field(next, serial, week, &field) : 0;
		if (!length)
			return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
				    "serial-text cannot be read from '%s' on. Its fields are "
				    "{serial}, {hex}, {week}, {year} and {yy}; {serial:6} pads "
				    "with zeros.",
				    next);
		used += snprintf(built + used, sizeof(built) - used, field.hex ? "%0*X" : "%0*u",
				 field.width, field.value);
		unique |= field.unique;
		next += length;
	}
	if (used > MAX_LENGTH)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "serial-text '%s' is longer than the %d characters that an EDID holds, "
			    "with the serial %u.",
			    template, MAX_LENGTH, serial);
	if (!unique)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "serial-text needs {serial} or {hex}, or units would share a text.");
	memcpy(text, built, SERIAL_TEXT_SIZE);
	return true;
}
