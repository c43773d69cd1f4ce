/* SPDX-License-Identifier: MIT */
/* Which processes use the ledger. Each holds a lock that ends with it, however it ends. */
#include "line/ledger/internal.h"

const struct verdict interrupted_verdict = {
	.status = EDIDFLASH_FAILED_CHANGED,
	.cause = "interrupted",
	.message = "The run ended before the result was on record. The chip may be half-written; "
		   "clip the unit in again.",
};

bool run_is_alive(struct ledger *ledger, int64_t run, bool *alive)
{
	*alive = run == ledger->run;
	return *alive || ledger->db.driver->run_is_held(&ledger->db, run, alive);
}

bool next_dead_run(struct ledger *ledger, int64_t *run)
{
	struct sql *db = &ledger->db;
	bool alive;

	do {
		if (!SQL(db, "SELECT MIN(run) FROM attempts WHERE result = 'running' AND run > $1",
			 sql_integer(*run)))
			return false;
		*run = cell_integer(sql_row(db, 0), 0);
	} while (*run && run_is_alive(ledger, *run, &alive) && alive);
	return !db->failed;
}

static bool close_dead_runs(struct ledger *ledger)
{
	int64_t run = 0;

	while (next_dead_run(ledger, &run) && run)
		SQL(&ledger->db,
		    "UPDATE attempts SET result = 'interrupted', cause = $1, message = $2 "
		    "WHERE result = 'running' AND run = $3",
		    sql_text(interrupted_verdict.cause), sql_text(interrupted_verdict.message),
		    sql_integer(run));
	return !ledger->db.failed;
}

struct start {
	const char *station;
	int64_t run;
};

static bool add_run(struct ledger *ledger, void *argument)
{
	struct start *start = argument;
	struct sql *db = &ledger->db;
	char now[TIMESTAMP_SIZE];

	if (!close_dead_runs(ledger) || !sql_run(db, "SELECT MAX(id) FROM runs", NULL))
		return false;
	start->run = cell_integer(sql_row(db, 0), 0) + 1;
	timestamp_now(now);
	return SQL(db, "INSERT INTO runs VALUES ($1, $2, $3, $4)", sql_integer(start->run),
		   sql_text(now), sql_text(start->station), sql_text(edidflash_version()));
}

static bool hold(struct ledger *ledger, void *run)
{
	ledger->run = *(int64_t *)run;
	return ledger->db.driver->hold_run(&ledger->db, ledger->run);
}

bool ledger_start_run(struct ledger *ledger, const char *station, struct verdict *verdict)
{
	struct start start = { .station = station };

	return ledger_write(ledger, add_run, &start, verdict) &&
	       ledger_read(ledger, hold, &start.run, verdict);
}
