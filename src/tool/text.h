/* SPDX-License-Identifier: MIT */
/* Text from outside (file names, adapter names, scans), on its way in and out. */
#ifndef TOOL_TEXT_H
#define TOOL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "base/macros.h"

/* Returns the length of the UTF-8 character that starts @text and sets its @code, or returns 0. */
size_t tool_utf8_decode(const char *text, uint32_t *code);

/* How many columns @length bytes of @text take, if each character takes one. */
size_t tool_text_width(const char *text, size_t length);

/*
 * Returns a copy of @text that a terminal only displays: control characters (newlines too), C1,
 * direction overrides and invalid UTF-8 become \xNN. The caller frees it; NULL if memory ran out.
 */
char *tool_escape(const char *text);

/* Like fprintf(), with the result escaped, apart from a newline that ends @format. */
void tool_printf(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

/* Takes only decimal digits, or 0x and hex digits, with a value from @least to @most. */
bool tool_parse_number(const char *text, uint64_t least, uint64_t most, uint64_t *value);

#endif
