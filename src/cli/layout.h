/* SPDX-License-Identifier: MIT */
/* Text for people. Everything printed through here is escaped. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include <jansson.h>
#include <stdio.h>

#include "base/macros.h"
#include "tool/terminal.h"

/* Prints part of a line in @style. */
void print_styled(FILE *stream, enum tool_style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* Prints a line in bold. */
void print_heading(FILE *stream, const char *heading);

/*
 * Prints @text from @column on and ends the line. Lines start at @indent, and on a terminal are
 * broken between words.
 */
void print_wrapped(FILE *stream, size_t column, size_t indent, const char *text);

/* Prints an indented @label and, in a column of its own, the value. An empty value is left out. */
void print_entry(FILE *stream, const char *label, const char *format, ...) PRINTF_LIKE(3, 4);

/* Whether to use signs such as an arrow: always, except on a terminal that lacks UTF-8. */
bool takes_unicode(FILE *stream);

/* Returns the string at @key of @object, or "" if there is none. */
const char *json_text(const json_t *object, const char *key);

#endif
