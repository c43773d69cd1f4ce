/* SPDX-License-Identifier: MIT */
/*
 * Recognising a chip. A serial alone proves nothing, since a supplier's EDID may carry any; it only
 * finds the rows whose bytes are then compared.
 */
#include <string.h>

#include "base/prefix.h"
#include "line/bytes.h"
#include "line/ledger/internal.h"

#define SELECT_WRITES "SELECT COALESCE(resumes, id), bytes_before, bytes_after, id FROM attempts "

enum {
	/* How far back a half-written chip is looked for; no index can find one. */
	SEARCH_ROWS = 1000,
	PAGE_ROWS = 50,
};

/* The unfinished attempt that fits a chip best so far; those of its sisters nearly fit too. */
struct match {
	int64_t attempt;
	size_t strays;
};

struct recollection {
	const struct edidflash_image *chip;
	const char *image_sha256;
	struct history *history;
};

/* Whatever @chip has in the two places, though the line may have put only one there, or none. */
static struct identity read_identity(struct sql *db, const struct edidflash_image *chip)
{
	/* Of the characters that a serial can have, the decoder escapes this one. */
	static const char backslash[] = "\\x5c";
	struct edidflash_decoded *decoded = edidflash_decode(chip);
	struct identity identity = { .serial = NO_SERIAL };
	const char *text;

	if (!decoded) {
		sql_fail_for_memory(db);
		return identity;
	}
	identity.serial = edidflash_decoded_summary(decoded)->serial;
	text = edidflash_decoded_summary(decoded)->serial_text;
	for (size_t i = 0; *text && i < SERIAL_TEXT_SIZE - 1; i++) {
		identity.text[i] = *text;
		text += ef_has_prefix(text, backslash) ? strlen(backslash) : 1;
	}
	edidflash_decoded_free(decoded);
	return identity;
}

/* Selects the rows that carry the number or the text that is on @chip. */
static bool select_by(struct sql *db, const char *head, bool by_text,
		      const struct edidflash_image *chip, const char *tail)
{
	const struct identity identity = read_identity(db, chip);
	const struct sql_value parameters[] = {
		by_text ? sql_text(identity.text) : sql_integer(identity.serial),
		{ .type = SQL_END },
	};

	return sql_run_format(db, parameters, "%s AND %s = $1 %s", head,
			      by_text ? "serial_text" : "serial", tail);
}

/* Only a serial's latest pass counts: a chip with the bytes of an earlier one is a copy. */
static bool find_pass(struct sql *db, const struct edidflash_image *chip, struct history *history)
{
	for (int by_text = 0; by_text <= 1 && !history->passed; by_text++) {
		struct edidflash_image *after;

		if (!select_by(db,
			       "SELECT id, serial, serial_text, bytes_after FROM attempts "
			       "WHERE result = 'pass'",
			       by_text, chip, "ORDER BY id DESC LIMIT 1") ||
		    !sql_row_count(db))
			continue;
		after = cell_image(db, &sql_row(db, 0)[3]);
		if (after && chip_holds(chip, after)) {
			history->passed = cell_integer(sql_row(db, 0), 0);
			history->identity = identity_from(&sql_row(db, 0)[1]);
		}
		edidflash_image_free(after);
	}
	return !db->failed;
}

/* Looks through the rows of a SELECT_WRITES. */
static void improve_match(struct sql *db, const struct edidflash_image *chip, struct match *best)
{
	for (size_t i = 0; i < sql_row_count(db); i++) {
		const struct sql_cell *row = sql_row(db, i);
		struct edidflash_image *before = cell_image(db, &row[1]);
		struct edidflash_image *after = cell_image(db, &row[2]);
		size_t strays = before && after && chip_bears_write(chip, before, after)
					? chip_count_strays(chip, before, after)
					: SIZE_MAX;

		if (strays < best->strays)
			*best = (struct match){ cell_integer(&row[0], 0), strays };
		edidflash_image_free(before);
		edidflash_image_free(after);
	}
}

static void search_latest(struct sql *db, const struct recollection *recollection,
			  struct match *best)
{
	int64_t below = INT64_MAX;

	for (int seen = 0; seen < SEARCH_ROWS && best->strays; seen += PAGE_ROWS) {
		SQL(db,
		    SELECT_WRITES "WHERE " UNFINISHED
				  " AND image_sha256 = $1 AND id < $2 ORDER BY id DESC LIMIT $3",
		    sql_text(recollection->image_sha256), sql_integer(below),
		    sql_integer(PAGE_ROWS));
		improve_match(db, recollection->chip, best);
		if (sql_row_count(db) < PAGE_ROWS)
			return;
		below = cell_integer(&sql_row(db, PAGE_ROWS - 1)[3], 0);
	}
}

static int64_t find_unfinished(struct sql *db, const struct recollection *recollection)
{
	const struct edidflash_image *chip = recollection->chip;
	struct match best = { .strays = SIZE_MAX };

	if (edidflash_image_validate(chip, NULL) != EDIDFLASH_OK) {
		search_latest(db, recollection, &best);
		return best.attempt;
	}
	/*
	 * A write that was cut off never leaves a sound mix, so this one had got to its end.
	 * Adding 0 keeps a planner without statistics from reading the whole index of unfinished
	 * attempts.
	 */
	for (int by_text = 0; by_text <= 1 && !best.attempt; by_text++)
		if (select_by(db, SELECT_WRITES "WHERE 0 + " UNFINISHED, by_text, chip,
			      "ORDER BY id DESC"))
			improve_match(db, chip, &best);
	return best.attempt;
}

/* A near fit is no reason to hand a chip another unit's serial. */
static bool check_identity(struct sql *db, const struct edidflash_image *chip,
			   struct history *history)
{
	const struct identity found = read_identity(db, chip), *own = &history->identity;

	if (own->serial != NO_SERIAL ? own->serial != found.serial
				     : strcmp(own->text, found.text) != 0) {
		history->passed = 0;
		history->identity = (struct identity){ .serial = NO_SERIAL };
	}
	return !db->failed;
}

static bool recall(struct ledger *ledger, void *argument)
{
	const struct recollection *recollection = argument;
	struct history *history = recollection->history;
	struct sql *db = &ledger->db;
	int64_t unfinished;

	edidflash_image_free(history->original);
	*history = (struct history){ .identity.serial = NO_SERIAL };
	if (!find_pass(db, recollection->chip, history) || history->passed)
		return !db->failed;
	unfinished = find_unfinished(db, recollection);
	if (unfinished &&
	    SQL(db, "SELECT bytes_before FROM attempts WHERE id = $1 AND image_sha256 = $2",
		sql_integer(unfinished), sql_text(recollection->image_sha256)) &&
	    sql_row_count(db))
		history->original = cell_image(db, sql_row(db, 0));
	if (!history->original)
		return !db->failed;
	history->unfinished = unfinished;
	return find_pass(db, history->original, history) &&
	       check_identity(db, recollection->chip, history);
}

bool ledger_recall(struct ledger *ledger, const struct edidflash_image *chip,
		   const char *image_sha256, struct history *history, struct verdict *verdict)
{
	*history = (struct history){ .identity.serial = NO_SERIAL };
	return ledger_read(ledger, recall, &(struct recollection){ chip, image_sha256, history },
			   verdict);
}
