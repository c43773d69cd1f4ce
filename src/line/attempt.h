/* SPDX-License-Identifier: MIT */
/* One unit's turn in a fixture: a row of the ledger, a line of output. */
#ifndef LINE_ATTEMPT_H
#define LINE_ATTEMPT_H

#include <stdint.h>

#include <jansson.h>

#include "line/clock.h"
#include "line/verdict.h"

enum {
	NO_SERIAL = -1,
	/* Of a station or a fixture. */
	NAME_SIZE = 256,
	/* A display descriptor holds 13 characters. */
	SERIAL_TEXT_SIZE = 14,
	IDENTITY_LABEL_SIZE = sizeof("4294967295 ") + SERIAL_TEXT_SIZE,
};

/* What the line gave a unit to tell it from its sisters. */
struct identity {
	int64_t serial;
	/* Empty if none. */
	char text[SERIAL_TEXT_SIZE];
};

/* Both ends are included. */
struct serial_range {
	int64_t first, last;
};

enum result {
	RESULT_RUNNING,
	RESULT_PASS,
	/* A unit that had passed came back, and needed no write. */
	RESULT_ALREADY_PASSED,
	RESULT_FAIL,
	RESULT_INTERRUPTED,
	RESULT_COUNT,
};

/* An attempt owns nothing that it points to. */
struct attempt {
	/* 0 until it is on record. */
	int64_t id;
	/* Its number within this process, by which a commit in doubt is found again. */
	int64_t turn;
	/* The attempt that left this chip unfinished and holds its true old bytes, or 0. */
	int64_t resumes;
	char time[TIMESTAMP_SIZE];
	const char *station, *fixture, *image_sha256;
	struct identity identity;
	/* Either may be NULL. An attempt with @after has the right to its identity. */
	const struct edidflash_image *before, *after;
	enum result result;
	struct verdict verdict;
	int64_t write_cycles, duration_ms;
};

const char *result_name(enum result result);
bool result_is_good(enum result result);

/* Only an attempt that ended has a duration and a count of write cycles. */
bool attempt_has_ended(const struct attempt *attempt);

bool identity_is_set(const struct identity *identity);
bool identity_equals(const struct identity *a, const struct identity *b);

/* Writes the number, the text or both to @label, and returns it. */
const char *identity_label(const struct identity *identity, char label[IDENTITY_LABEL_SIZE]);

/* Prints one line for people. */
void attempt_print(const struct attempt *attempt, FILE *stream);

/* Returns a new object without the bytes, or NULL if memory ran out. */
json_t *attempt_json(const struct attempt *attempt);

/* Prints @value on a line of standard output, and releases it. False if it is NULL or is lost. */
bool print_json_line(json_t *value);

#endif
