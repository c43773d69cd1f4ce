/* SPDX-License-Identifier: MIT */
/* Putting attempts on record, and giving them their serials. */
#include <inttypes.h>
#include <string.h>

#include "line/bytes.h"
#include "line/ledger/internal.h"

/* The attempts that had the right to the text $1. */
#define HOLDERS_OF_TEXT "FROM attempts WHERE serial_text = $1 AND bytes_after IS NOT NULL "

struct identity identity_from(const struct sql_cell *cells)
{
	struct identity identity = { .serial = cell_integer(&cells[0], NO_SERIAL) };

	snprintf(identity.text, sizeof(identity.text), "%s", cell_text(&cells[1]));
	return identity;
}

/* Sets the attempt's id, to 0 if it has no row. Then the row's identity follows in the result. */
static bool find_row(struct ledger *ledger, struct attempt *attempt)
{
	struct sql *db = &ledger->db;

	SQL(db, "SELECT id, serial, serial_text FROM attempts WHERE run = $1 AND turn = $2",
	    sql_integer(ledger->run), sql_integer(attempt->turn));
	attempt->id = sql_row_count(db) ? cell_integer(sql_row(db, 0), 0) : 0;
	return !db->failed;
}

static bool add_row(struct ledger *ledger, struct attempt *attempt, bool issued)
{
	struct sql *db = &ledger->db;

	if (!sql_run(db, "SELECT MAX(id) FROM attempts", NULL))
		return false;
	attempt->id = cell_integer(sql_row(db, 0), 0) + 1;
	return SQL(
		db,
		"INSERT INTO attempts (id, run, turn, resumes, started_at, station, fixture, "
		"serial, serial_text, issued, image_sha256, bytes_before, bytes_after, result, "
		"exit_code) "
		"VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, 'running', $14)",
		sql_integer(attempt->id), sql_integer(ledger->run), sql_integer(attempt->turn),
		sql_integer_unless(attempt->resumes, 0), sql_text(attempt->time),
		sql_text(attempt->station), sql_text(attempt->fixture),
		sql_integer_unless(attempt->identity.serial, NO_SERIAL),
		sql_text(attempt->identity.text), sql_integer(issued),
		sql_text(attempt->image_sha256), sql_image(attempt->before),
		sql_image(attempt->after), sql_integer(EDIDFLASH_FAILED_CHANGED));
}

/* The attempt that last had the right to a text, as it bears on a chip. */
struct holder {
	int64_t id, run;
	bool passed, open;
	/* The chip holds all that it was to write. */
	bool reached_chip;
	/* The chip can only be its own, or it left the text on no chip. */
	bool yields;
};

/* The holder's id is 0 if there is none. */
static struct holder find_holder(struct sql *db, const char *text,
				 const struct edidflash_image *chip)
{
	struct edidflash_image *before, *after;
	struct holder holder = { 0 };
	const struct sql_cell *row;
	int64_t exit_code;

	SQL(db,
	    "SELECT id, run, result, exit_code, bytes_before, bytes_after " HOLDERS_OF_TEXT
	    "ORDER BY result = 'pass' DESC, id DESC LIMIT 1",
	    sql_text(text));
	if (!sql_row_count(db))
		return holder;
	row = sql_row(db, 0);
	holder.id = cell_integer(&row[0], 0);
	holder.run = cell_integer(&row[1], 0);
	holder.open = strcmp(cell_text(&row[2]), result_name(RESULT_RUNNING)) == 0;
	exit_code = cell_integer(&row[3], 0);
	holder.passed = exit_code == EDIDFLASH_OK;
	before = cell_image(db, &row[4]);
	after = cell_image(db, &row[5]);
	if (before && after) {
		holder.reached_chip = chip_holds(chip, after);
		holder.yields = exit_code == EDIDFLASH_FAILED_CHANGED
					? chip_bears_write(chip, before, after)
					: chip_holds(chip, before);
	}
	edidflash_image_free(before);
	edidflash_image_free(after);
	return holder;
}

/* A label stays on its panel, so a unit that failed must be able to come back with the same. */
static bool check_scan(struct ledger *ledger, struct attempt *attempt, bool rescan)
{
	const char *text = attempt->identity.text, *fate;
	const struct holder holder = find_holder(&ledger->db, text, attempt->before);
	bool running = false;

	/* A row also stays open if the ledger was away when its unit was done. */
	if (holder.open && !holder.reached_chip && !run_is_alive(ledger, holder.run, &running))
		return false;
	if (holder.passed)
		fate = "which passed. Check the label";
	else if (running)
		fate = "which is still running. Check the label";
	else if (holder.id && !holder.yields && !rescan)
		fate = "which failed, perhaps on another chip. If this is that unit, run it with "
		       "--rescan";
	else
		return !ledger->db.failed;
	return fail(&attempt->verdict, EDIDFLASH_REFUSED, "repeated-scan",
		    "Nothing was written: %s was scanned before, in attempt %" PRId64 ", %s.", text,
		    holder.id, fate);
}

/* A number is passed over if its text is taken, as a scan or another template can bring about. */
static bool issue_number(struct sql *db, struct attempt *attempt, struct claim *claim)
{
	const struct serial_range *range = claim->range;
	const struct identity given = attempt->identity;

	do {
		attempt->identity = given;
		if (!serials_take(db, range, &attempt->identity.serial) ||
		    !serials_count_left(db, range, &claim->serials_left))
			return false;
		if (attempt->identity.serial == NO_SERIAL)
			return fail(&attempt->verdict, EDIDFLASH_REFUSED, "serials-used-up",
				    "The serials %" PRId64 "..%" PRId64 " are used up, so nothing "
				    "was written. Start a run with a new range.",
				    range->first, range->last);
		if (!claim->stamp(claim->user, attempt))
			return false;
	} while (!*given.text && *attempt->identity.text &&
		 SQL(db, "SELECT 1 " HOLDERS_OF_TEXT "LIMIT 1", sql_text(attempt->identity.text)) &&
		 sql_row_count(db));
	return !db->failed;
}

struct beginning {
	struct attempt *attempt;
	struct claim *claim;
	/* The attempt as it came, for each try to start from. */
	struct attempt fresh;
};

/* A refusal goes to the attempt's verdict. It does not fail the batch, which others share. */
static bool begin(struct ledger *ledger, void *argument)
{
	struct beginning *beginning = argument;
	struct attempt *attempt = beginning->attempt;
	struct claim *claim = beginning->claim;
	struct sql *db = &ledger->db;
	bool issues = claim->range && beginning->fresh.identity.serial == NO_SERIAL;

	*attempt = beginning->fresh;
	if (!find_row(ledger, attempt))
		return false;
	if (attempt->id) {
		/* The last try was committed after all. */
		attempt->identity = identity_from(&sql_row(db, 0)[1]);
		claim->stamp(claim->user, attempt);
	} else if ((!claim->scanned || check_scan(ledger, attempt, claim->rescan)) &&
		   (issues ? issue_number(db, attempt, claim)
			   : claim->stamp(claim->user, attempt))) {
		add_row(ledger, attempt, issues);
	}
	return !db->failed;
}

bool ledger_begin(struct ledger *ledger, struct attempt *attempt, struct claim *claim)
{
	struct beginning beginning = { attempt, claim, *attempt };
	struct verdict verdict;

	if (!ledger_write(ledger, begin, &beginning, &verdict)) {
		*attempt = beginning.fresh;
		attempt->verdict = verdict;
	}
	if (attempt->verdict.status != EDIDFLASH_OK)
		attempt->after = NULL;
	return attempt->verdict.status == EDIDFLASH_OK;
}

static bool finish(struct ledger *ledger, void *argument)
{
	struct attempt *attempt = argument;

	return find_row(ledger, attempt) && (attempt->id || add_row(ledger, attempt, false)) &&
	       SQL(&ledger->db,
		   "UPDATE attempts SET result = $1, exit_code = $2, cause = $3, message = $4, "
		   "write_cycles = $5, duration_ms = $6 WHERE id = $7",
		   sql_text(result_name(attempt->result)), sql_integer(attempt->verdict.status),
		   sql_text(attempt->verdict.cause), sql_text(attempt->verdict.message),
		   sql_integer(attempt->write_cycles), sql_integer(attempt->duration_ms),
		   sql_integer(attempt->id));
}

bool ledger_finish(struct ledger *ledger, struct attempt *attempt, struct verdict *verdict)
{
	int64_t id = attempt->id;

	if (ledger_write(ledger, finish, attempt, verdict))
		return true;
	attempt->id = id;
	return false;
}
