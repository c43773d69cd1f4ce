/* SPDX-License-Identifier: MIT */
#include "panel/value.h"

#include <string.h>

#include "base/ascii.h"

#define DIGITS "0123456789"

enum {
	/* Keeps every number within an unsigned int. */
	MOST_DIGITS = 9,
};

static bool scan_word(const char **text, const char *word)
{
	const char *start = *text + strspn(*text, " \t");

	if (strncmp(start, word, strlen(word)) != 0)
		return false;
	start += strlen(word);
	*text = start + strspn(start, " \t");
	return true;
}

static bool scan_count(const char **text, unsigned int *count)
{
	size_t digits = strspn(*text, DIGITS);

	if (digits == 0 || digits > MOST_DIGITS)
		return false;
	for (*count = 0; digits > 0; digits--)
		*count = *count * 10 + (unsigned int)(*(*text)++ - '0');
	return true;
}

/* One division of whole numbers, so that "87.41" equals 87410 / 1000.0 to the last bit. */
static bool scan_number(const char **text, double *number)
{
	unsigned int whole;
	double scaled, scale = 1;

	if (!scan_count(text, &whole))
		return false;
	scaled = whole;
	if (**text == '.') {
		size_t decimals = strspn(*text + 1, DIGITS);

		if (decimals > MOST_DIGITS)
			return false;
		for (size_t i = 1; i <= decimals; i++) {
			scaled = scaled * 10 + ((*text)[i] - '0');
			scale *= 10;
		}
		*text += decimals ? 1 + decimals : 0;
	}
	*number = scaled / scale;
	return true;
}

bool ef_value_count(const char *text, unsigned int *count)
{
	return scan_count(&text, count) && !*text;
}

bool ef_value_range(const char *text, struct edidflash_range *range)
{
	*range = (struct edidflash_range){ 0 };
	if (*text != '.' && !scan_number(&text, &range->min))
		return false;
	if (!scan_word(&text, ".."))
		return false;
	if (!*text)
		return range->min > 0;
	return scan_number(&text, &range->max) && !*text && range->max > 0 &&
	       range->min <= range->max;
}

bool ef_value_area(const char *text, double *width, double *height)
{
	return scan_number(&text, width) &&
	       (scan_word(&text, "x") || scan_word(&text, "X") || scan_word(&text, "×")) &&
	       scan_number(&text, height) && !*text && *width > 0 && *height > 0;
}

bool ef_value_pins(const char *text, unsigned int *pins, size_t capacity, size_t *count)
{
	for (*count = 0; *text; ++*count) {
		if (*count == capacity || !scan_count(&text, &pins[*count]) || pins[*count] == 0)
			return false;
		text += strspn(text, ", \t");
	}
	return *count > 0;
}

bool ef_value_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *count)
{
	for (*count = 0; *text; ++*count) {
		int high = ef_hex_value(text[0]), low = ef_hex_value(text[1]);

		if (*count == capacity || high < 0 || low < 0)
			return false;
		bytes[*count] = (uint8_t)(high * 16 + low);
		text += 2 + strspn(text + 2, " \t");
	}
	return *count > 0;
}
