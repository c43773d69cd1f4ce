/* SPDX-License-Identifier: MIT */
/* Reading attempts back, a page at a time so that memory does not grow with the ledger. */
#include <stdlib.h>
#include <string.h>

#include "line/ledger/internal.h"

enum {
	PAGE_ROWS = 512,
};

enum column {
	ID,
	RUN,
	RESUMES,
	STARTED_AT,
	STATION,
	FIXTURE,
	SERIAL,
	SERIAL_TEXT,
	IMAGE_SHA256,
	BYTES_BEFORE,
	BYTES_AFTER,
	RESULT,
	EXIT_CODE,
	CAUSE,
	MESSAGE,
	WRITE_CYCLES,
	DURATION_MS,
};

struct listing {
	const struct ledger_filter *filter;
	ledger_visit_fn *visit;
	void *user;
	int64_t *dead_runs;
	size_t dead_count;
	/* The last attempt that was visited. */
	int64_t id;
	bool ended;
};

struct conditions {
	char text[256];
	struct sql_value parameters[SQL_MAX_PARAMETERS];
	int count;
};

static void add(struct conditions *conditions, const char *lead, struct sql_value value,
		const char *trail)
{
	size_t used = strlen(conditions->text);

	conditions->parameters[conditions->count++] = value;
	snprintf(conditions->text + used, sizeof(conditions->text) - used, " %s $%d%s", lead,
		 conditions->count, trail);
}

static bool select_page(struct sql *db, const struct listing *listing)
{
	const struct ledger_filter *filter = listing->filter;
	struct conditions where = { 0 };

	add(&where, "id >", sql_integer(listing->id), "");
	if (filter->id)
		add(&where, "AND id =", sql_integer(filter->id), "");
	if (*filter->since)
		add(&where, "AND started_at >=", sql_text(filter->since), "");
	if (*filter->before)
		add(&where, "AND started_at <", sql_text(filter->before), "");
	if (filter->station)
		add(&where, "AND station =", sql_text(filter->station), "");
	if (filter->serials) {
		add(&where, "AND (serial BETWEEN", sql_integer(filter->serials->first), "");
		add(&where, "AND", sql_integer(filter->serials->last),
		    filter->serial_text ? "" : ")");
	}
	if (filter->serial_text)
		add(&where, filter->serials ? "OR serial_text =" : "AND (serial_text =",
		    sql_text(filter->serial_text), ")");
	return sql_run_format(db, where.parameters,
			      "SELECT id, run, resumes, %s, station, fixture, serial, serial_text, "
			      "image_sha256, bytes_before, bytes_after, result, exit_code, cause, "
			      "message, write_cycles, duration_ms "
			      "FROM attempts WHERE%s ORDER BY id LIMIT %d",
			      db->driver->started_at, where.text, PAGE_ROWS);
}

static enum result result_of(const struct listing *listing, const struct sql_cell *row)
{
	enum result result = RESULT_FAIL;

	for (enum result known = 0; known < RESULT_COUNT; known++)
		if (strcmp(cell_text(&row[RESULT]), result_name(known)) == 0)
			result = known;
	for (size_t i = 0; result == RESULT_RUNNING && i < listing->dead_count; i++)
		if (listing->dead_runs[i] == cell_integer(&row[RUN], 0))
			result = RESULT_INTERRUPTED;
	return result;
}

static void visit_row(struct sql *db, struct listing *listing, const struct sql_cell *row)
{
	struct edidflash_image *before = cell_image(db, &row[BYTES_BEFORE]);
	struct edidflash_image *after = cell_image(db, &row[BYTES_AFTER]);
	struct attempt attempt = {
		.id = cell_integer(&row[ID], 0),
		.resumes = cell_integer(&row[RESUMES], 0),
		.station = cell_text(&row[STATION]),
		.fixture = cell_text(&row[FIXTURE]),
		.image_sha256 = cell_text(&row[IMAGE_SHA256]),
		.identity = identity_from(&row[SERIAL]),
		.before = before,
		.after = after,
		.result = result_of(listing, row),
		.verdict.status = (enum edidflash_status)cell_integer(&row[EXIT_CODE], 0),
		.write_cycles = cell_integer(&row[WRITE_CYCLES], 0),
		.duration_ms = cell_integer(&row[DURATION_MS], 0),
	};
	struct verdict *verdict = &attempt.verdict;

	snprintf(attempt.time, sizeof(attempt.time), "%s", cell_text(&row[STARTED_AT]));
	snprintf(verdict->cause, sizeof(verdict->cause), "%s", cell_text(&row[CAUSE]));
	snprintf(verdict->message, sizeof(verdict->message), "%s", cell_text(&row[MESSAGE]));
	if (attempt.result == RESULT_INTERRUPTED)
		*verdict = interrupted_verdict;
	listing->id = attempt.id;
	listing->ended = db->failed || !listing->visit(listing->user, &attempt);
	edidflash_image_free(before);
	edidflash_image_free(after);
}

static bool visit_page(struct ledger *ledger, void *argument)
{
	struct listing *listing = argument;
	struct sql *db = &ledger->db;

	if (!select_page(db, listing))
		return false;
	for (size_t i = 0; i < sql_row_count(db) && !listing->ended; i++)
		visit_row(db, listing, sql_row(db, i));
	listing->ended |= sql_row_count(db) < PAGE_ROWS;
	return !db->failed;
}

static bool find_dead_runs(struct ledger *ledger, void *argument)
{
	struct listing *listing = argument;
	int64_t run = 0;

	listing->dead_count = 0;
	while (next_dead_run(ledger, &run) && run) {
		int64_t *runs =
			reallocarray(listing->dead_runs, listing->dead_count + 1, sizeof(run));

		if (!runs)
			return sql_fail_for_memory(&ledger->db);
		runs[listing->dead_count++] = run;
		listing->dead_runs = runs;
	}
	return !ledger->db.failed;
}

bool ledger_list(struct ledger *ledger, const struct ledger_filter *filter, ledger_visit_fn *visit,
		 void *user, struct verdict *verdict)
{
	struct listing listing = { .filter = filter, .visit = visit, .user = user };
	bool read = ledger_read(ledger, find_dead_runs, &listing, verdict);

	while (read && !listing.ended)
		read = ledger_read(ledger, visit_page, &listing, verdict);
	free(listing.dead_runs);
	return read;
}
