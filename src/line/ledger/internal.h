/* SPDX-License-Identifier: MIT */
/* What the ledger's files share. */
#ifndef LINE_LEDGER_INTERNAL_H
#define LINE_LEDGER_INTERNAL_H

#include "line/ledger/ledger.h"
#include "line/ledger/sql.h"

/*
 * An attempt is put on record with exit code 7, "the chip may have changed", which stands unless
 * it ends better. An index depends on this text.
 */
#define UNFINISHED "exit_code = 7"

struct ledger {
	/* For the thread whose turn it is. */
	struct sql db;
	/* 0 until the run has started. */
	int64_t run;
	/* The address without its password. */
	char name[256];

	pthread_mutex_t lock;
	pthread_cond_t turn_over;
	bool busy;
	struct request *queue, **queue_end;
};

/*
 * Returns false only if ledger->db has failed. It may run again after a failure, even after one
 * in a commit that went through.
 */
typedef bool ledger_work_fn(struct ledger *ledger, void *argument);

bool ledger_read(struct ledger *ledger, ledger_work_fn *work, void *argument,
		 struct verdict *verdict);
/* Runs @work in a transaction that excludes other writers, and commits. */
bool ledger_write(struct ledger *ledger, ledger_work_fn *work, void *argument,
		  struct verdict *verdict);

/* Checks the schema, and makes it in an empty database unless the ledger is read-only. */
bool schema_prepare(struct ledger *ledger, struct verdict *verdict);

/* Spends the lowest free @serial of @range, or gives NO_SERIAL. */
bool serials_take(struct sql *db, const struct serial_range *range, int64_t *serial);
bool serials_count_left(struct sql *db, const struct serial_range *range, int64_t *left);

bool run_is_alive(struct ledger *ledger, int64_t run, bool *alive);

/* Finds the first @run above its present value that is dead and has open attempts, or gives 0. */
bool next_dead_run(struct ledger *ledger, int64_t *run);

/* Reads the columns serial and serial_text, which are at @cells. */
struct identity identity_from(const struct sql_cell *cells);

extern const struct verdict interrupted_verdict;

#endif
