/* SPDX-License-Identifier: MIT */
/* The barcode scanner on standard input, and the queue of fixtures that wait for it. */
#ifndef LINE_SCANNER_H
#define LINE_SCANNER_H

#include "line/station.h"

enum scan_outcome {
	SCAN_RECEIVED,
	SCAN_PENDING,
	/* The input has ended, or the run is stopping. */
	SCAN_NEVER,
};

/* A fixture joins the queue, waits as often as it likes, and leaves. */
void scan_join(struct station *station, size_t index);
enum scan_outcome scan_wait(struct station *station, size_t index, int64_t duration_ms,
			    char scan[SCAN_SIZE]);
void scan_leave(struct station *station, size_t index);

/* The main thread's side. */
struct scanner {
	struct station *station;
	bool is_terminal;
	/* The fixture that the next line is for, or NO_FIXTURE. */
	int prompted;
	int64_t prompted_ticket;
	char typed[SCAN_SIZE];
	size_t length;
	/* The prompt that stood when the line was begun, or 0. */
	int64_t typed_ticket;
};

void scanner_init(struct scanner *scanner, struct station *station);

/* Prompts for the next fixture in the queue. Returns whether input is wanted. */
bool scanner_prompt(struct scanner *scanner);

/* Takes input when there is some, but none past the end of a line. */
void scanner_read(struct scanner *scanner);

#endif
