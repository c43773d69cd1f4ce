/* SPDX-License-Identifier: MIT */
/*
 * The record of every attempt, and the only source of serials; see edidflash-ledger(5).
 * Any thread may call. A call returns once its work is on disk, or fails with the cause "ledger".
 */
#ifndef LINE_LEDGER_H
#define LINE_LEDGER_H

#include "line/attempt.h"

struct ledger;

bool ledger_is_url(const char *address);

/* A ledger that is not @read_only is made if it is new. A call waits for it for @timeout_ms. */
struct ledger *ledger_open(const char *address, bool read_only, int64_t timeout_ms,
			   struct verdict *verdict);
void ledger_close(struct ledger *ledger);

/* Puts this process on record, and marks the open attempts of dead ones as interrupted. */
bool ledger_start_run(struct ledger *ledger, const char *station, struct verdict *verdict);

/* Sees to it that @serial is never issued. */
bool ledger_withhold(struct ledger *ledger, int64_t serial, struct verdict *verdict);

bool ledger_count_left(struct ledger *ledger, const struct serial_range *range, int64_t *left,
		       struct verdict *verdict);

/* What the ledger knows of a chip. */
struct history {
	/* The attempt that first left the chip unfinished, or 0. */
	int64_t unfinished;
	/* What the chip held before that, for the caller to free; else NULL. */
	struct edidflash_image *original;
	/* The attempt in which the unit last passed, or 0. */
	int64_t passed;
	struct identity identity;
};

/* Unfinished attempts count only if they were made with the image @image_sha256. */
bool ledger_recall(struct ledger *ledger, const struct edidflash_image *chip,
		   const char *image_sha256, struct history *history, struct verdict *verdict);

/* What an attempt asks for. */
struct claim {
	/* Where the number comes from, if the attempt has none; may be NULL. */
	const struct serial_range *range;
	/* The attempt's text is a new scan. */
	bool scanned;
	/* Take a scan again, even if a failed attempt may have left it on another chip. */
	bool rescan;
	/*
	 * Completes the attempt's identity and sets its @after, or fails its verdict. It is called
	 * inside the transaction, perhaps on another thread and more than once.
	 */
	bool (*stamp)(void *user, struct attempt *attempt);
	void *user;
	/* Set when a number is issued. */
	int64_t serials_left;
};

/*
 * Gives @attempt its identity and commits it, with its bytes, as running. Otherwise its verdict
 * says why: "serials-used-up", "repeated-scan" or "ledger".
 */
bool ledger_begin(struct ledger *ledger, struct attempt *attempt, struct claim *claim);

/* Commits how @attempt ended, whether or not it was begun. */
bool ledger_finish(struct ledger *ledger, struct attempt *attempt, struct verdict *verdict);

/* What is NULL, empty or zero does not filter. */
struct ledger_filter {
	int64_t id;
	/* From @since up to but not including @before. */
	char since[TIMESTAMP_SIZE], before[TIMESTAMP_SIZE];
	/* With both, either may match. */
	const struct serial_range *serials;
	const char *serial_text;
	const char *station;
};

/* Returns false to hear no more. */
typedef bool ledger_visit_fn(void *user, const struct attempt *attempt);

/* Visits attempts, oldest first; those that a dead process left open come as interrupted. */
bool ledger_list(struct ledger *ledger, const struct ledger_filter *filter, ledger_visit_fn *visit,
		 void *user, struct verdict *verdict);

#endif
