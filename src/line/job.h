/* SPDX-License-Identifier: MIT */
/* What a run is to do, from its command line and its job file. */
#ifndef LINE_JOB_H
#define LINE_JOB_H

#include "line/options.h"

enum {
	MAX_FIXTURES = 64,
	MAX_JOB_OPTIONS = 64,
	/* For a wait whose default depends on other things. */
	NOT_GIVEN = -1,
	DEFAULT_LEDGER_TIMEOUT_S = 15,
};

enum hook {
	HOOK_PRESENT,
	HOOK_POWER_ON,
	HOOK_POWER_OFF,
	HOOK_WP_OFF,
	HOOK_WP_ON,
	HOOK_PASS,
	HOOK_FAIL,
	HOOK_COUNT,
};

struct word_list {
	const char *words[MAX_FIXTURES];
	/* The job file's line for each word, or 0. */
	int lines[MAX_FIXTURES];
	size_t count;
};

/* What may be on a chip beforehand. With no rule, anything. */
struct acceptance {
	bool blank;
	struct product {
		/* Empty for any. */
		char maker[4];
		uint16_t code;
	} products[32];
	size_t product_count;
};

struct serial_source {
	enum {
		SERIALS_NOT_GIVEN,
		SERIALS_COUNTED,
		SERIALS_SCANNED,
	} kind;
	struct serial_range range;
};

struct forcing {
	bool bus, content;
};

struct job {
	const char *image, *sha256, *panel;
	int64_t pick;
	struct word_list settings;
	bool fix_checksum, stamp_date;
	struct acceptance accept;

	struct serial_source serials;
	const char *serial_text, *scan_pattern;
	bool rescan;

	struct word_list buses;
	struct forcing force;
	int64_t page_size, address_width;
	int64_t settle_ms, poll_ms, bus_timeout_s;

	const char *ledger, *station;
	int64_t ledger_timeout_s;
	bool once, json, verbose;
	int64_t count;

	const char *hooks[HOOK_COUNT];
	int64_t hook_timeout_s, power_on_wait_ms, least_off_ms;
	bool power_cycle;

	/* The job file and its absolute directory, or NULL. */
	const char *file, *directory;
	/* Where each of job_options was given: a line of the file, ON_COMMAND_LINE, or 0. */
	int lines[MAX_JOB_OPTIONS];
	/* What the strings above point into. */
	void **owned;
	size_t owned_count;
};

enum {
	ON_COMMAND_LINE = -1,
};

extern const struct option_spec job_options[];

/* Fills in @job, which must be released even if this fails. */
bool job_load(struct job *job, int argc, char **argv, struct verdict *verdict);
void job_release(struct job *job);

/* Returns the option of that @name, or NULL. */
const struct option_spec *job_option(const char *name);

/* Puts the file and line that gave @option, if any did, before the message. Returns false. */
bool job_blame(const struct job *job, const char *option, struct verdict *verdict);
bool job_blame_line(const struct job *job, int line, struct verdict *verdict);

/* Gives @job some @memory to free, and returns it. NULL is taken as a lack of memory. */
void *job_adopt(struct job *job, void *memory, struct verdict *verdict);

/* Adds what job->file says and the command line did not. */
bool job_read_file(struct job *job, struct verdict *verdict);

#endif
