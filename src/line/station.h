/* SPDX-License-Identifier: MIT */
/* What the fixtures of one run share, and what the operator is told. Any thread may call. */
#ifndef LINE_STATION_H
#define LINE_STATION_H

#include "line/ledger/ledger.h"
#include "line/recipe.h"

enum fixture_state {
	FIXTURE_STARTING,
	FIXTURE_EMPTY,
	FIXTURE_SETTLING,
	/* The units in progress would complete the count. */
	FIXTURE_HELD,
	FIXTURE_SCAN,
	FIXTURE_BUSY,
	FIXTURE_PASS,
	FIXTURE_FAIL,
	FIXTURE_OFFLINE,
	FIXTURE_STATE_COUNT,
};

enum {
	/* Longer than any scan that can pass, so that a wrong one is seen to be wrong. */
	SCAN_SIZE = 80,
	NO_FIXTURE = -1,
};

struct fixture_view {
	/* The bus as given, made printable. */
	char name[NAME_SIZE];
	enum fixture_state state;
	char serial[IDENTITY_LABEL_SIZE];
	/* Of the last failure, even if units have passed since. */
	struct verdict error;
	/* The unit in the fixture had passed before. */
	bool returned;
};

/* All that the board shows. */
struct station_view {
	struct fixture_view fixtures[MAX_FIXTURES];
	size_t fixture_count;
	int64_t passed, failed, returned;
	/* The sum over the units that passed. */
	int64_t cycle_total_ms;
	int64_t serials_left;
	/* The latest failure or warning. */
	char notice[1400];
	bool stopping;
};

/* A fixture's part in what the fixtures must agree on. */
struct seat {
	/* Its place in the queue for the scanner; 0 if it is not waiting. */
	int64_t ticket;
	char scan[SCAN_SIZE];
	/* Its first unit has neither asked for a scan nor turned out not to be there. */
	bool undecided;

	/* The unit that it has in, and how often it was seen to be there still. */
	struct identity unit;
	int64_t sightings;
	bool closed;
};

struct station {
	const struct job *job;
	const struct recipe *recipe;
	struct ledger *ledger;
	/* The board takes the place of lines and messages. */
	bool has_board;
	/* An eventfd, readable after any change that the main thread may want to see. */
	int wake_fd;

	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct station_view view;
	struct seat seats[MAX_FIXTURES];
	int64_t turns, tickets, in_progress;
	int64_t first_ticket_ms;
	bool scans_ended;
	/* The notice goes with the next good scan. */
	bool notice_is_of_scan;
	size_t open_count, seat_waiters;
	/* A fixture that is offline now has been usable. */
	bool has_worked;
	/* The exit status so far, and why the run ended if nobody asked it to. */
	enum edidflash_status status;
	struct verdict ending;
};

bool station_init(struct station *station, const struct recipe *recipe, struct verdict *verdict);
void station_release(struct station *station);

/* Wakes all who wait, and unlocks. */
void station_publish(struct station *station);

/* Lets units in progress finish, and begins no more. */
void station_stop(struct station *station);

/* Gives the run a failure to end with, unless it has one. */
void station_fail(struct station *station, const struct verdict *why);

/* Returns false, and at once, if the run is stopping. */
bool station_rest(struct station *station, int64_t duration_ms);

/* A fixture's thread ends with this. */
void station_close_fixture(struct station *station, size_t index);
bool station_is_open(struct station *station);

void station_look(struct station *station, struct station_view *view);
void station_show(struct station *station, size_t index, enum fixture_state state);
void station_show_unit(struct station *station, size_t index, const struct identity *identity);
/* Tells the operator once, and ends the run if no fixture has ever been usable. */
void station_show_offline(struct station *station, size_t index, const struct verdict *why);
void station_warn(struct station *station, size_t index, const char *message);
void station_refuse_scan(struct station *station, const char *message);
void station_set_serials_left(struct station *station, int64_t left);

/*
 * Returns a turn number, or 0 if the run is stopping or one more pass could overshoot the count.
 * Each turn ends with station_report(), or with station_dismiss() if nothing was attempted.
 */
int64_t station_admit(struct station *station);
void station_report(struct station *station, size_t index, const struct attempt *attempt);
void station_dismiss(struct station *station);

/*
 * Notes that the fixture holds the unit @identity. Returns NO_FIXTURE, or another fixture that is
 * sure to hold it too.
 */
int station_seat_unit(struct station *station, size_t index, const struct identity *identity);
void station_sight_unit(struct station *station, size_t index);
void station_unseat_unit(struct station *station, size_t index);

#endif
