/* SPDX-License-Identifier: MIT */
/*
 * The values of a profile, read without the locale. Numbers are decimal and not
 * negative. Each reader takes the whole of @text or returns false.
 */
#ifndef EF_PANEL_VALUE_H
#define EF_PANEL_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <edidflash/panel.h>

bool ef_value_count(const char *text, unsigned int *count);

/* "3.0..3.6", "50.." or "..80". */
bool ef_value_range(const char *text, struct edidflash_range *range);

/* "344.2 x 193.5". */
bool ef_value_area(const char *text, double *width, double *height);

/* From 1 to @capacity numbers above zero, set apart by commas or blanks. */
bool ef_value_pins(const char *text, unsigned int *pins, size_t capacity, size_t *count);

/* From 1 to @capacity pairs of hex digits, with or without blanks between the pairs. */
bool ef_value_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *count);

#endif
