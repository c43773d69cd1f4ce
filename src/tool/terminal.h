/* SPDX-License-Identifier: MIT */
/* What the standard streams are, and what they can show. */
#ifndef TOOL_TERMINAL_H
#define TOOL_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

enum tool_style {
	TOOL_PLAIN,
	TOOL_BOLD,
	TOOL_DIM,
	TOOL_RED,
	TOOL_GREEN,
	TOOL_YELLOW,
	TOOL_BLUE,
	TOOL_MAGENTA,
	TOOL_CYAN,
	TOOL_ALARM,
};

/*
 * Fills any of descriptors 0 to 2 that is closed with one on which I/O fails, so that a chip or a
 * ledger cannot take its number and receive messages. Call it first; false if it cannot be done.
 */
bool tool_reserve_standard_streams(void);

/* Whether @stream is a terminal that can redraw a line. */
bool tool_is_live(FILE *stream);

/* The same, unless NO_COLOR is set. */
bool tool_has_colour(FILE *stream);

/* Returns the sequence that switches @stream to @style, or "" if it has no colour. */
const char *tool_style(FILE *stream, enum tool_style style);

/* Returns the terminal's width, or 0 if @stream is none. */
unsigned int tool_columns(FILE *stream);

#endif
