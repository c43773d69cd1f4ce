/* SPDX-License-Identifier: MIT */
/* What a report says of many attempts. */
#ifndef LINE_TALLY_H
#define LINE_TALLY_H

#include "line/attempt.h"

/* The attempts that share a cause, a fixture or a duration. */
struct group {
	int64_t number;
	/* A cause or a fixture, and the fixture's station. */
	char name[NAME_SIZE], station[NAME_SIZE];
	int64_t results[RESULT_COUNT];
};

/* Sorted by number, then by station and name. */
struct groups {
	struct group *items;
	size_t count;
};

/* All zero is an empty one. */
struct tally {
	struct group all;
	struct groups causes, fixtures, durations;
	char first[TIMESTAMP_SIZE], last[TIMESTAMP_SIZE];
};

/* Returns false if memory ran out. */
bool tally_add(struct tally *tally, const struct attempt *attempt);
void tally_release(struct tally *tally);

/* Nothing can be added after either of these. */
void tally_print(struct tally *tally);
json_t *tally_json(struct tally *tally);

#endif
