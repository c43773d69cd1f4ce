/* SPDX-License-Identifier: MIT */
/* A short text, built piece by piece. It starts as { 0 }; what does not fit is cut off. */
#ifndef EF_EDID_TEXT_H
#define EF_EDID_TEXT_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "base/macros.h"

struct ef_text {
	size_t length;
	char chars[512];
};

void ef_text_add(struct ef_text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void ef_text_vadd(struct ef_text *text, const char *format, va_list args) PRINTF_LIKE(2, 0);

/* Adds the next item of a list, after a comma unless it is the first. */
void ef_text_item(struct ef_text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds as items the @names of the set bits of @bits, lowest first. NULL names are skipped. */
void ef_text_flags(struct ef_text *text, uint32_t bits, const char *const *names, size_t count);

/* Unlike printf's, the decimal point does not depend on the locale. @value is not negative. */
void ef_text_decimal(struct ef_text *text, double value, int places);

/* "0c 26 e5", or the start of a long run and its length. */
void ef_text_hex(struct ef_text *text, const uint8_t *data, size_t size);

/* Printable ASCII as it is; other bytes, and the backslash, as \xNN. */
void ef_text_escaped(struct ef_text *text, const uint8_t *data, size_t size);

#endif
