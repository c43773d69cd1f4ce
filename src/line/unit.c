/* SPDX-License-Identifier: MIT */
/* One unit, from reading its chip to PASS or FAIL. */
#include <inttypes.h>
#include <string.h>

#include "line/bytes.h"
#include "line/fixture.h"
#include "tool/operand.h"

struct unit {
	struct fixture *fixture;
	struct station *station;
	const struct recipe *recipe;
	const char *scan;
	int64_t start_ms;

	struct attempt attempt;
	/* What the attempt points to. */
	struct edidflash_image *before, *after;
	struct history history;
	struct week week;
};

static bool read_chip(struct unit *unit)
{
	struct verdict *verdict = &unit->attempt.verdict;

	if (!hooks_power_on(&unit->fixture->hooks, verdict))
		return false;
	unit->before = port_survey(unit->fixture->port, unit->recipe->image, verdict);
	unit->attempt.before = unit->before;
	return unit->before;
}

/* A chip that an attempt left unfinished is judged by what it held before that. */
static bool recognise(struct unit *unit)
{
	const struct recipe *recipe = unit->recipe;
	struct history *history = &unit->history;
	struct attempt *attempt = &unit->attempt;
	const struct edidflash_image *original;

	/* Chips that come loaded with the bare image are all alike, whatever serial that has. */
	if (!chip_is_blank(unit->before) && !chip_holds(unit->before, recipe->image) &&
	    !ledger_recall(unit->station->ledger, unit->before, recipe->sha256, history,
			   &attempt->verdict))
		return false;
	attempt->resumes = history->unfinished;
	original = history->original ? history->original : unit->before;
	unit->week = week_of_unit(history->passed ? original : NULL);
	return recipe_accepts(recipe, original, history->passed, &attempt->verdict);
}

static bool keep_identity(struct unit *unit)
{
	const struct identity *own = &unit->history.identity;
	struct attempt *attempt = &unit->attempt;
	char label[IDENTITY_LABEL_SIZE];
	int other;

	if (unit->scan && !*unit->scan && !*own->text)
		return fail(&attempt->verdict, EDIDFLASH_REFUSED, "no-scan",
			    "No scan came for this unit, so nothing was written.");
	if (!unit->history.passed)
		return true;
	if (unit->scan && *unit->scan && *own->text && strcmp(unit->scan, own->text) != 0)
		return fail(&attempt->verdict, EDIDFLASH_REFUSED, "scan-mismatch",
			    "This unit passed as %s in attempt %" PRId64 " and keeps that serial, "
			    "but %s was scanned. Nothing was written; check the label.",
			    own->text, unit->history.passed, unit->scan);
	attempt->identity.serial = own->serial;
	if (*own->text)
		memcpy(attempt->identity.text, own->text, sizeof(own->text));
	other = station_seat_unit(unit->station, unit->fixture->index, own);
	return other == NO_FIXTURE ||
	       fail(&attempt->verdict, EDIDFLASH_REFUSED, "clone",
		    "The unit in fixture %d has the serial %s too, so one is a copy of the other. "
		    "Nothing was written; set both aside.",
		    other + 1, identity_label(own, label));
}

static bool stamp(void *user, struct attempt *attempt)
{
	struct unit *unit = user;

	edidflash_image_free(unit->after);
	unit->after = recipe_stamp(unit->recipe, &attempt->identity, unit->week, &attempt->verdict);
	attempt->after = unit->after;
	return unit->after;
}

static bool put_on_record(struct unit *unit)
{
	const struct job *job = unit->recipe->job;
	struct attempt *attempt = &unit->attempt;
	struct claim claim = {
		.range = unit->scan ? NULL : &job->serials.range,
		.scanned = unit->scan && !*unit->history.identity.text,
		.rescan = job->rescan,
		.stamp = stamp,
		.user = unit,
		.serials_left = INT64_MAX,
	};

	if (!ledger_begin(unit->station->ledger, attempt, &claim))
		return false;
	station_set_serials_left(unit->station, claim.serials_left);
	station_show_unit(unit->station, unit->fixture->index, &attempt->identity);
	return true;
}

static bool was_written(const struct attempt *attempt)
{
	return attempt->write_cycles > 0 && attempt->verdict.status == EDIDFLASH_OK;
}

/* Fails a unit for what went wrong around its write, and tells the chip's state. */
static bool spoil(struct attempt *attempt, const struct verdict *why)
{
	bool written = was_written(attempt);

	if (attempt->verdict.status != EDIDFLASH_OK) {
		if (!verdict_is(&attempt->verdict, why->cause))
			verdict_add(&attempt->verdict, "%s", why->message);
		return false;
	}
	return fail(&attempt->verdict, written ? EDIDFLASH_FAILED_CHANGED : why->status, why->cause,
		    "%s %s", why->message,
		    written ? "The chip was written, but the unit has not passed."
			    : "Nothing was written.");
}

static bool write_chip(struct unit *unit)
{
	struct hooks *hooks = &unit->fixture->hooks;
	struct attempt *attempt = &unit->attempt;
	struct verdict why;

	if (!chip_holds(unit->before, unit->after) && !hooks_unprotect(hooks, &why))
		return spoil(attempt, &why);
	return port_write(unit->fixture->port, attempt) &&
	       (hooks_protect(hooks, &why) || spoil(attempt, &why));
}

static bool verify_after_power_cycle(struct unit *unit)
{
	struct fixture *fixture = unit->fixture;
	struct attempt *attempt = &unit->attempt;
	struct edidflash_image *chip = NULL;
	struct verdict why;

	if (hooks_power_off(&fixture->hooks, &why) && hooks_power_on(&fixture->hooks, &why))
		chip = port_read(fixture->port, edidflash_image_size(unit->after), &why);
	if (!chip)
		return spoil(attempt, &why);
	if (!chip_holds(chip, unit->after))
		fail(&attempt->verdict,
		     chip_holds(unit->before, chip) ? EDIDFLASH_FAILED_INTACT
						    : EDIDFLASH_FAILED_CHANGED,
		     "volatile",
		     "The EDID read back right, but was lost in a power cycle. It may live in the "
		     "timing controller's RAM, which cannot be programmed this way.");
	edidflash_image_free(chip);
	return attempt->verdict.status == EDIDFLASH_OK;
}

static bool work(struct unit *unit)
{
	struct attempt *attempt = &unit->attempt;

	if (unit->scan && *unit->scan) {
		if (!recipe_check_scan(unit->recipe, unit->scan, &attempt->verdict)) {
			verdict_add(&attempt->verdict, "Nothing was written.");
			return false;
		}
		snprintf(attempt->identity.text, sizeof(attempt->identity.text), "%.*s",
			 SERIAL_TEXT_SIZE - 1, unit->scan);
	}
	return read_chip(unit) && recognise(unit) && keep_identity(unit) && put_on_record(unit) &&
	       write_chip(unit) &&
	       (!unit->recipe->job->power_cycle || verify_after_power_cycle(unit));
}

/* Notes what is in the fixture before the operator is told to swap it. */
static void remember_chip(struct unit *unit)
{
	struct fixture *fixture = unit->fixture;
	const struct attempt *attempt = &unit->attempt;
	struct verdict ignored;

	edidflash_image_free(fixture->last_seen);
	fixture->last_seen = NULL;
	if (attempt->verdict.status == EDIDFLASH_OK)
		fixture->last_seen = tool_copy_image(unit->after);
	else if (unit->before && attempt->verdict.status != EDIDFLASH_FAILED_CHANGED)
		fixture->last_seen = tool_copy_image(unit->before);
	else if (!fixture->job->once)
		fixture->last_seen = port_read(fixture->port, EDIDFLASH_BLOCK_SIZE, &ignored);
}

static void decide(struct unit *unit)
{
	const struct history *history = &unit->history;
	struct attempt *attempt = &unit->attempt;
	struct verdict *verdict = &attempt->verdict;

	attempt->duration_ms = monotonic_ms() - unit->start_ms;
	if (verdict->status != EDIDFLASH_OK) {
		attempt->result = RESULT_FAIL;
	} else if (history->passed && !history->unfinished && !attempt->write_cycles) {
		attempt->result = RESULT_ALREADY_PASSED;
		verdict_add(verdict, "Already passed in attempt %" PRId64 "; it keeps its serial.",
			    history->passed);
	} else {
		attempt->result = RESULT_PASS;
		verdict_add(verdict, attempt->write_cycles ? "Written and verified." : "Verified.");
		if (history->passed)
			verdict_add(verdict, "It keeps its serial from attempt %" PRId64 ".",
				    history->passed);
		if (history->unfinished)
			verdict_add(verdict, "Attempt %" PRId64 " had left it unfinished.",
				    history->unfinished);
	}
}

static void record_result(struct unit *unit)
{
	struct attempt *attempt = &unit->attempt;
	struct verdict *verdict = &attempt->verdict, why;

	/* It has been waited for once already. */
	if (verdict_is(verdict, "ledger")) {
		verdict_add(verdict, "Nothing was written to the chip.");
		return;
	}
	if (verdict->status == EDIDFLASH_FAILED_CHANGED)
		verdict_add(verdict,
			    "Its old bytes are in the ledger: "
			    "edidflash-line report --ledger LEDGER --attempt %" PRId64
			    " --export FILE.",
			    attempt->resumes ? attempt->resumes : attempt->id);
	if (ledger_finish(unit->station->ledger, attempt, &why))
		return;
	if (attempt->result == RESULT_FAIL) {
		verdict_add(verdict, "%s", why.message);
		return;
	}
	attempt->result = RESULT_FAIL;
	*verdict = why;
	verdict_add(verdict, "The chip holds the new image, but the unit has not passed. "
			     "Clip it in again when the ledger is back.");
}

static void conclude(struct unit *unit)
{
	struct fixture *fixture = unit->fixture;
	struct attempt *attempt = &unit->attempt;
	struct verdict why;

	if (!hooks_protect(&fixture->hooks, &why))
		spoil(attempt, &why);
	remember_chip(unit);
	if (!hooks_power_off(&fixture->hooks, &why))
		spoil(attempt, &why);
	decide(unit);
	if (attempt->result == RESULT_PASS && !unit->history.passed)
		station_seat_unit(unit->station, fixture->index, &attempt->identity);
	record_result(unit);
	station_report(unit->station, fixture->index, attempt);
	if (!hooks_announce(&fixture->hooks, &why))
		station_warn(unit->station, fixture->index, why.message);

	fixture->hooks.attempt = NULL;
	edidflash_image_free(unit->history.original);
	edidflash_image_free(unit->before);
	edidflash_image_free(unit->after);
}

static void begin(struct unit *unit, struct fixture *fixture, int64_t turn)
{
	struct station *station = fixture->station;

	*unit = (struct unit){
		.fixture = fixture,
		.station = station,
		.recipe = station->recipe,
		.start_ms = monotonic_ms(),
		.attempt = { .turn = turn,
			     .station = fixture->job->station,
			     .fixture = station->view.fixtures[fixture->index].name,
			     .image_sha256 = station->recipe->sha256,
			     .identity.serial = NO_SERIAL },
	};
	timestamp_now(unit->attempt.time);
	fixture->hooks.attempt = &unit->attempt;
	station_show(station, fixture->index, FIXTURE_BUSY);
}

void unit_program(struct fixture *fixture, int64_t turn, const char *scan)
{
	struct unit unit;

	begin(&unit, fixture, turn);
	unit.scan = scan;
	work(&unit);
	conclude(&unit);
}

void unit_reject(struct fixture *fixture, int64_t turn, const struct verdict *why)
{
	struct unit unit;

	begin(&unit, fixture, turn);
	unit.attempt.verdict = *why;
	conclude(&unit);
}
