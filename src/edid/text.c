/* SPDX-License-Identifier: MIT */
#include "edid/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
	LONGEST_HEX = 18,
	SHORTENED_HEX = 8,
};

void ef_text_vadd(struct ef_text *text, const char *format, va_list args)
{
	size_t room = sizeof(text->chars) - text->length;
	int length = vsnprintf(text->chars + text->length, room, format, args);

	if (length > 0)
		text->length += MIN((size_t)length, room - 1);
}

void ef_text_add(struct ef_text *text, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ef_text_vadd(text, format, args);
	va_end(args);
}

void ef_text_item(struct ef_text *text, const char *format, ...)
{
	va_list args;

	if (text->length)
		ef_text_add(text, ", ");
	va_start(args, format);
	ef_text_vadd(text, format, args);
	va_end(args);
}

void ef_text_flags(struct ef_text *text, uint32_t bits, const char *const *names, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (bits >> i & 1 && names[i])
			ef_text_item(text, "%s", names[i]);
}

void ef_text_decimal(struct ef_text *text, double value, int places)
{
	uint64_t scale = 1;
	uint64_t scaled;

	for (int i = 0; i < places; i++)
		scale *= 10;
	scaled = (uint64_t)(2 * value * (double)scale + 1) / 2;
	ef_text_add(text, "%" PRIu64 ".%0*" PRIu64, scaled / scale, places, scaled % scale);
}

void ef_text_hex(struct ef_text *text, const uint8_t *data, size_t size)
{
	size_t shown = size > LONGEST_HEX ? SHORTENED_HEX : size;

	if (shown < size && !memcmp(data, data + 1, size - 1)) {
		ef_text_add(text, "%zu bytes of 0x%02x", size, data[0]);
		return;
	}
	for (size_t i = 0; i < shown; i++)
		ef_text_add(text, "%s%02x", i ? " " : "", data[i]);
	if (shown < size)
		ef_text_add(text, " ... (%zu bytes)", size);
}

void ef_text_escaped(struct ef_text *text, const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (data[i] >= ' ' && data[i] <= '~' && data[i] != '\\')
			ef_text_add(text, "%c", data[i]);
		else
			ef_text_add(text, "\\x%02x", data[i]);
}
