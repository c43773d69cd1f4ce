/* SPDX-License-Identifier: MIT */
/* All that a run has to say besides its data: as lines of text, or as one JSON object. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <jansson.h>
#include <stdio.h>

#include <edidflash/edidflash.h>

#include "base/macros.h"
#include "cli/progress.h"

struct report {
	/* For library calls to append to. What they add is passed on by report_flush(). */
	struct edidflash_findings *findings;
	struct progress progress;
	bool json;
	/* Where findings are printed: stderr, stdout if they are the data, or NULL for nowhere. */
	FILE *stream;
	/* The status tells what became of a chip, so failing to print must not change it. */
	bool status_is_final;
	/* Why standard output failed: stdio keeps the fact, but not the cause. */
	int stdout_errno;

	const char *command;
	size_t flushed;
	json_t *keys, *told;
	const char *conclusion_code;
	char *conclusion;
};

/* @command and @json_defaults may be NULL. False if memory ran out. */
bool report_init(struct report *report, bool json, const char *command, const char *json_defaults);
void report_release(struct report *report);

/* Passes on the library's new findings, and clears the way for other output. */
void report_flush(struct report *report);

/* From now on findings are what the command delivers, and go to standard output. */
void report_findings_as_data(struct report *report);

/* Passes on a @finding from another list. */
void report_relay(struct report *report, const struct edidflash_finding *finding);

void report_add(struct report *report, enum edidflash_severity severity, const char *code,
		const char *advice, const char *format, ...) PRINTF_LIKE(5, 6);

/* These report an error and yield its status. Macros, so that static analysers see the value. */
#define report_fail(report, status, code, advice, ...) \
	(report_add(report, EDIDFLASH_ERROR, code, advice, __VA_ARGS__), (status))
#define report_no_memory(report) \
	report_fail(report, EDIDFLASH_HOST_ERROR, "no-memory", "", "Out of memory.")
#define report_usage(report, ...) (report_add_usage(report, __VA_ARGS__), EDIDFLASH_BAD_ARGUMENT)
void report_add_usage(struct report *report, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets the last line of the run. Its @code is the JSON's, unless an error has one. */
void report_conclude(struct report *report, const char *code, const char *format, ...)
	PRINTF_LIKE(3, 4);

/* Adds a key, or all the keys of an object, to the JSON. Both take over the reference. */
void report_set(struct report *report, const char *key, json_t *value);
void report_merge(struct report *report, json_t *object);

/* Returns the line of JSON for a run that ends now with @status, for the caller to free. */
char *report_render_json(const struct report *report, enum edidflash_status status);

/* Prints what is left to say, and returns the exit status. */
enum edidflash_status report_finish(struct report *report, enum edidflash_status status);

#endif
