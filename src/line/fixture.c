/* SPDX-License-Identifier: MIT */
/* Waiting for units to come and to go. */
#include "line/fixture.h"

#include "line/bytes.h"
#include "line/scanner.h"

enum {
	/* One lost transfer or a bounce of the contacts is not an empty fixture. */
	MISSES_FOR_EMPTY = 3,
	PROBE_PAUSE_MS = 15,
	/* Reading a block takes a hundred times as long as a probe. */
	POLLS_PER_READ = 3,
	OFFLINE_PAUSE_MS = 1000,
};

enum presence {
	PRESENT,
	ABSENT,
	UNKNOWN,
};

static bool has_sensor(const struct fixture *fixture)
{
	return fixture->job->hooks[HOOK_PRESENT];
}

/* Without a sensor, a unit shows only while it has power; so that is on for each look. */
static enum presence look(struct fixture *fixture, int tries, struct verdict *why)
{
	if (!has_sensor(fixture) && !hooks_power_on(&fixture->hooks, why))
		return UNKNOWN;
	while (!(has_sensor(fixture) ? hooks_sense(&fixture->hooks, why)
				     : port_probe(fixture->port, why))) {
		if (!verdict_is(why, "no-device"))
			return UNKNOWN;
		if (--tries == 0)
			return ABSENT;
		sleep_ms(PROBE_PAUSE_MS);
	}
	return PRESENT;
}

static enum presence settle(struct fixture *fixture, struct verdict *why)
{
	int64_t deadline_ms = monotonic_ms() + fixture->job->settle_ms;
	enum presence presence = PRESENT;

	station_show(fixture->station, fixture->index, FIXTURE_SETTLING);
	while (presence == PRESENT && monotonic_ms() < deadline_ms) {
		sleep_ms(PROBE_PAUSE_MS);
		presence = look(fixture, 1, why);
	}
	return presence;
}

/* Returns false if the run is stopping. */
static bool rest(struct fixture *fixture, int64_t duration_ms)
{
	struct hooks *hooks = &fixture->hooks;
	struct verdict why;

	if (hooks->powered && !hooks_power_off(hooks, &why))
		station_warn(fixture->station, fixture->index, why.message);
	return station_rest(fixture->station, duration_ms);
}

/* Returns the unit's turn, or 0 if the run is stopping. */
static int64_t await_unit(struct fixture *fixture)
{
	struct station *station = fixture->station;
	int64_t pause_ms = 0;

	while (rest(fixture, pause_ms)) {
		struct verdict why;
		enum presence presence =
			hooks_make_safe(&fixture->hooks, &why) ? look(fixture, 1, &why) : UNKNOWN;
		int64_t turn = presence == PRESENT ? station_admit(station) : 0;
		bool held = presence == PRESENT && !turn;

		if (turn) {
			presence = settle(fixture, &why);
			if (presence == PRESENT)
				return turn;
			station_dismiss(station);
		}
		pause_ms = presence == UNKNOWN ? OFFLINE_PAUSE_MS : fixture->job->poll_ms;
		if (presence == UNKNOWN)
			station_show_offline(station, fixture->index, &why);
		else
			station_show(station, fixture->index, held ? FIXTURE_HELD : FIXTURE_EMPTY);
	}
	return 0;
}

static bool can_read(const struct fixture *fixture)
{
	return fixture->hooks.powered || !fixture->job->hooks[HOOK_POWER_ON];
}

/* Hands can be quicker than the polls, and then only the bytes tell that this is another unit. */
static bool was_swapped(struct fixture *fixture)
{
	struct verdict ignored;
	struct edidflash_image *seen = port_read(fixture->port, EDIDFLASH_BLOCK_SIZE, &ignored);
	bool swapped;

	if (!seen)
		return false;
	if (!fixture->last_seen) {
		fixture->last_seen = seen;
		return false;
	}
	swapped = !chip_holds(fixture->last_seen, seen);
	edidflash_image_free(seen);
	return swapped;
}

/* Returns false if the run stops first. The result stays on show until then. */
static bool await_departure(struct fixture *fixture)
{
	for (unsigned int polls = 1; rest(fixture, fixture->job->poll_ms); polls++) {
		struct verdict why;
		enum presence presence = look(fixture, MISSES_FOR_EMPTY, &why);
		bool reads = can_read(fixture);

		if (presence == ABSENT)
			return true;
		if (presence == UNKNOWN) {
			station_show_offline(fixture->station, fixture->index, &why);
			return true;
		}
		/* Looks that switch the power are rare enough to read each time. */
		if (reads && polls % POLLS_PER_READ != 0 && !fixture->hooks.powered)
			continue;
		if (reads && was_swapped(fixture))
			return true;
		station_sight_unit(fixture->station, fixture->index);
	}
	return false;
}

/* Returns false if no scan came while the unit was there. */
static bool await_scan(struct fixture *fixture, char scan[SCAN_SIZE])
{
	enum scan_outcome outcome;
	struct verdict why;

	station_show(fixture->station, fixture->index, FIXTURE_SCAN);
	scan_join(fixture->station, fixture->index);
	do
		outcome = scan_wait(fixture->station, fixture->index, fixture->job->poll_ms, scan);
	while (outcome == SCAN_PENDING && look(fixture, MISSES_FOR_EMPTY, &why) == PRESENT);
	scan_leave(fixture->station, fixture->index);
	return outcome == SCAN_RECEIVED;
}

/* Returns false, with the turn still open, if there was no scan for the unit. */
static bool take_turn(struct fixture *fixture, int64_t turn)
{
	bool scans = fixture->job->serials.kind == SERIALS_SCANNED;
	char scan[SCAN_SIZE];

	/* Under --once, every unit gets a result. */
	if (scans && !await_scan(fixture, scan) && !fixture->job->once)
		return false;
	unit_program(fixture, turn, scans ? scan : NULL);
	return true;
}

static void serve_continuously(struct fixture *fixture)
{
	int64_t turn;

	while ((turn = await_unit(fixture))) {
		if (!take_turn(fixture, turn))
			station_dismiss(fixture->station);
		else if (!await_departure(fixture))
			break;
		station_unseat_unit(fixture->station, fixture->index);
	}
}

static void serve_once(struct fixture *fixture)
{
	struct station *station = fixture->station;
	struct verdict why;
	enum presence presence = hooks_make_safe(&fixture->hooks, &why)
					 ? look(fixture, MISSES_FOR_EMPTY, &why)
					 : UNKNOWN;
	int64_t turn;

	if (presence == ABSENT) {
		station_show(station, fixture->index, FIXTURE_EMPTY);
		station_warn(station, fixture->index, "No unit is attached.");
		return;
	}
	turn = station_admit(station);
	if (presence == PRESENT)
		presence = settle(fixture, &why);
	if (presence == PRESENT && take_turn(fixture, turn))
		return;
	if (presence == ABSENT)
		fail(&why, EDIDFLASH_UNREACHABLE, "unsteady-contact",
		     "The unit came and went, so nothing was written. Clip it in again.");
	unit_reject(fixture, turn, &why);
}

void *fixture_serve(void *argument)
{
	struct fixture *fixture = argument;
	struct verdict why;

	if (fixture->job->once)
		serve_once(fixture);
	else
		serve_continuously(fixture);
	if (!hooks_make_safe(&fixture->hooks, &why)) {
		fail(&why, why.status, why.cause, "Fixture %zu may be left powered or writable. %s",
		     fixture->index + 1, why.message);
		station_fail(fixture->station, &why);
	}
	edidflash_image_free(fixture->last_seen);
	station_close_fixture(fixture->station, fixture->index);
	return NULL;
}
