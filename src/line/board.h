/* SPDX-License-Identifier: MIT */
/* The live view of a run on a terminal. */
#ifndef LINE_BOARD_H
#define LINE_BOARD_H

#include <termios.h>

#include "line/scanner.h"

struct board {
	const struct job *job;
	struct station_view view;
	/* What is on the screen, and the width that it was drawn for. */
	char *frame;
	unsigned int columns;
	/* It only grows, so that the columns stay where they are. */
	int serial_width;
	bool took_keyboard;
	struct termios keyboard;
};

void board_open(struct board *board, const struct job *job);
void board_draw(struct board *board, struct station *station, const struct scanner *scanner);

/* Gives the terminal back, and leaves on it how each fixture ended. */
void board_close(struct board *board, struct station *station);

/* "12 passed, 1 failed, yield 92.3%, cycle 310 ms, 987 serials left". */
void describe_totals(const struct station_view *view, char *text, size_t size);

#endif
