/* SPDX-License-Identifier: MIT */
/* Keeps track of what a chip holds while it is written, and of whether it is still that chip. */
#ifndef EF_EEPROM_WATCH_H
#define EF_EEPROM_WATCH_H

#include "eeprom/plan.h"
#include "eeprom/program.h"

enum {
	/* The least that is read back after a step. */
	EF_WINDOW = 8,
	/* The least that is protected as one: half of a 128-byte chip. */
	EF_REGION = 64,
};

struct ef_program {
	struct edidflash_eeprom *eeprom;
	struct ef_wire *wire;
	struct ef_plan plan;
	struct ef_outcome outcome;

	uint8_t old[EDIDFLASH_MAX_SIZE], new[EDIDFLASH_MAX_SIZE], chip[EDIDFLASH_MAX_SIZE];
	/* Windows where @chip is only what the cells should be. */
	bool unverified[EDIDFLASH_MAX_SIZE / EF_WINDOW];
	bool writable[EDIDFLASH_MAX_SIZE / EF_REGION];

	/* Since the last read-back: a step has gone unverified; no body step has been taken. */
	bool ran_ahead, read_back;
	unsigned int read_backs, strikes;
	size_t bytes_done, bytes_due;
	/* The cell that changed first, or EF_NOWHERE. */
	size_t landmark;
};

/* What a step did to the cells around it. */
struct ef_effect {
	size_t start, size;
	uint8_t before[EF_MAX_PAGE], expected[EF_MAX_PAGE], seen[EF_MAX_PAGE];
	bool acked, changed, landed;
};

/* Notes where a write failed, and returns @cause. */
enum ef_cause ef_fail_at(struct ef_program *program, enum ef_cause cause, size_t offset);

void ef_mark_unverified(struct ef_program *program, size_t start, size_t size);

bool ef_rolling_back(const struct ef_program *program);

/* Brings @chip up to date with the first @size cells, and sees that it is still the same chip. */
enum ef_cause ef_resynchronise(struct ef_program *program, size_t size);

/* Returns 0 or a negative errno. The cells that @step may reach count as unverified. */
int ef_send_step(struct ef_program *program, const struct ef_step *step, struct ef_effect *effect);

/* Looks at what the step just sent has done, and records it. */
enum ef_cause ef_examine(struct ef_program *program, const struct ef_step *step,
			 struct ef_effect *effect);

#endif
