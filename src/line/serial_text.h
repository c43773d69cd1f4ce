/* SPDX-License-Identifier: MIT */
/* Builds a unit's text serial from a template such as "A{yy}{week}-{serial:6}". */
#ifndef LINE_SERIAL_TEXT_H
#define LINE_SERIAL_TEXT_H

#include "line/attempt.h"

/* An ISO 8601 week, and the year that it belongs to. */
struct week {
	unsigned int number, year;
};

struct week this_week(void);

/* Fails if @template is malformed or lacks the serial, or if the text is too long. */
bool expand_serial_text(const char *template, uint32_t serial, struct week week,
			char text[SERIAL_TEXT_SIZE], struct verdict *verdict);

#endif
