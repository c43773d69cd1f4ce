/* SPDX-License-Identifier: MIT */
#include "eeprom/program.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "bus/clock.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/plan.h"
#include "eeprom/vote.h"

/* Twice the slowest write cycle met, for when no NACK tells its end. */
#define BLIND_WAIT (40 * EF_MILLISECOND)
#define BLIND_POLL_INTERVAL (500 * EF_MICROSECOND)

enum {
	/* The least that is read back after a step. */
	WINDOW = 8,
	/* The least that is protected as one: half of a 128-byte chip. */
	REGION = 64,
	MOST_READ_BACKS = 4,
	/*
	 * A step that has no effect earns strikes by how surely the chip got it: one for an error,
	 * two for an ACK, four if a write cycle followed.
	 */
	STRIKES_FOR_A_PAGE = 4,
	STRIKES_FOR_A_BYTE = 8,
};

struct program {
	struct edidflash_eeprom *eeprom;
	struct ef_wire *wire;
	struct ef_plan plan;
	struct ef_outcome outcome;

	uint8_t old[EDIDFLASH_MAX_SIZE], new[EDIDFLASH_MAX_SIZE], chip[EDIDFLASH_MAX_SIZE];
	/* Windows where @chip is only what the cells should be. */
	bool unverified[EDIDFLASH_MAX_SIZE / WINDOW];
	bool writable[EDIDFLASH_MAX_SIZE / REGION];

	/* Since the last read-back: a step has gone unverified; no body step has been taken. */
	bool ran_ahead, read_back;
	unsigned int read_backs, strikes;
	size_t bytes_done, bytes_due;
	/* The cell that changed first, or EF_NOWHERE. */
	size_t landmark;
};

/* What a step did to the cells around it. */
struct effect {
	size_t start, size;
	uint8_t before[EF_MAX_PAGE], expected[EF_MAX_PAGE], seen[EF_MAX_PAGE];
	bool acked, changed, landed;
};

static enum ef_cause fail_at(struct program *program, enum ef_cause cause, size_t offset)
{
	program->outcome.offset = offset;
	program->outcome.error = program->wire->error;
	return cause;
}

static enum ef_cause cause_of(struct program *program, enum ef_result result, size_t offset)
{
	if (result == EF_DONE)
		return EF_NO_FAILURE;
	if (result == EF_UNSTABLE)
		return fail_at(program, EF_UNRELIABLE, offset);
	return fail_at(program, result == EF_BUS_ERROR ? EF_ADAPTER_FAILS : EF_UNPLUGGED, offset);
}

static void mark_unverified(struct program *program, size_t start, size_t size)
{
	memset(program->unverified + start / WINDOW, true, (size + WINDOW - 1) / WINDOW);
}

static bool rolling_back(const struct program *program)
{
	return program->plan.goal == program->old;
}

/* Brings @chip up to date with the first @size cells, and sees that it is still the same chip. */
static enum ef_cause resynchronise(struct program *program, size_t size)
{
	enum ef_cause cause = EF_NO_FAILURE;

	for (size_t start = 0; start < size; start += EF_BLOCK) {
		uint8_t seen[EF_BLOCK], *known = program->chip + start;
		enum ef_result result =
			ef_read_expecting(program->wire, start, seen, EF_BLOCK, known);

		if (result != EF_DONE)
			return cause_of(program, result, start);
		for (size_t i = 0; i < EF_BLOCK && !cause; i++)
			if (seen[i] != known[i] && !program->unverified[(start + i) / WINDOW])
				cause = fail_at(program, EF_OTHER_CHIP, start + i);
		memcpy(known, seen, EF_BLOCK);
		if (size == program->plan.size && !rolling_back(program))
			ef_progress(program->eeprom, "verifying", start + EF_BLOCK, size);
	}
	memset(program->unverified, false, size / WINDOW);
	ef_plan_aim(&program->plan, program->plan.goal);
	return cause;
}

static enum ef_cause read_back(struct program *program)
{
	if (++program->read_backs > MOST_READ_BACKS)
		return fail_at(program, EF_UNRELIABLE, 0);
	program->ran_ahead = false;
	program->read_back = true;
	return resynchronise(program, program->plan.size);
}

/* Reads the window once the write cycle is over. */
static enum ef_result observe(struct ef_wire *wire, struct effect *effect)
{
	for (;;) {
		bool waited = ef_wire_now(wire) - wire->written_ns >= BLIND_WAIT;
		enum ef_result result =
			ef_wire_read(wire, effect->start, effect->seen, effect->size);

		if (result != EF_DONE)
			return result;
		if (waited || wire->seen.nacks_work ||
		    (!memcmp(effect->seen, effect->expected, effect->size) &&
		     !ef_may_be_silence(wire, effect->seen, effect->size)))
			break;
		ef_wire_sleep(wire, BLIND_POLL_INTERVAL);
	}
	return ef_confirm(wire, effect->start, effect->seen, effect->size, effect->expected);
}

/*
 * Reading each page back at once finds a fault while there is least to undo, but costs a sixth
 * of the time. It can wait where there is nothing to lose and nothing left to learn.
 */
static bool may_run_ahead(const struct program *program, const struct ef_step *step,
			  const struct effect *effect)
{
	const struct ef_plan *plan = &program->plan;

	return step->kind == EF_STEP_BODY && program->read_backs == 0 && program->strikes == 0 &&
	       !rolling_back(program) && ef_plan_is_barred(plan) &&
	       program->wire->seen.nacks_work &&
	       (plan->proven_page >= plan->page || step->size == 1) &&
	       plan->careful_page == EF_NOWHERE && program->writable[step->offset / REGION] &&
	       ef_is_blank(program->old + effect->start, effect->size);
}

static void expect(const struct program *program, const struct ef_step *step, struct effect *effect)
{
	effect->size = MAX(WINDOW, program->plan.page);
	effect->start = step->offset / effect->size * effect->size;
	memcpy(effect->before, program->chip + effect->start, effect->size);
	memcpy(effect->expected, effect->before, effect->size);
	ef_step_apply(step, effect->size, effect->expected, effect->start);
}

static int send_step(struct program *program, const struct ef_step *step, struct effect *effect)
{
	int result;

	expect(program, step, effect);
	result = ef_wire_write(program->wire, step->offset, step->data, step->size);
	effect->acked = result == 0;
	mark_unverified(program, effect->start, effect->size);
	/* If the segment was lost on the way, the page went to segment 0. */
	if (program->wire->address_width == 1)
		mark_unverified(program, effect->start % EF_SEGMENT_SIZE, effect->size);
	return result;
}

static bool repeats_every(const uint8_t *data, size_t size, size_t period)
{
	return !memcmp(data, data + period, size - period);
}

/* This chip's own backup repeats as the chip does. An EDID must not count on it for block 2. */
static bool fits_all_the_same(const struct program *program, size_t period)
{
	const uint8_t *image = program->new;

	if (period < EF_BLOCK || !repeats_every(image, program->plan.size, period))
		return false;
	return period == EF_BLOCK || !ef_linux_accepts(image) ||
	       ef_declared_size(image, program->plan.size) <= period;
}

/*
 * Cells that held the same as block 0 may be block 0: on a small chip, or where the segment
 * pointer has no effect. No read can tell, but now that the cell at @changed is different, one can.
 */
static enum ef_cause look_for_aliases(struct program *program, size_t changed)
{
	struct ef_plan *plan = &program->plan;

	for (size_t period = REGION; period < plan->size; period += MIN(period, EF_BLOCK)) {
		size_t twin = period == REGION ? changed ^ REGION : changed + period;
		enum ef_result result;
		uint8_t seen;

		if (!repeats_every(program->old, period + MIN(period, EF_BLOCK), period))
			continue;
		result = ef_read_expecting(program->wire, twin, &seen, 1, program->old + twin);
		if (result != EF_DONE)
			return cause_of(program, result, twin);
		if (seen != program->chip[changed])
			continue;

		if (fits_all_the_same(program, period)) {
			plan->size = plan->top = period;
			return EF_NO_FAILURE;
		}
		plan->size = MAX(period, EF_BLOCK);
		mark_unverified(program, 0, plan->size);
		return fail_at(program, EF_TOO_SMALL, period);
	}
	return EF_NO_FAILURE;
}

/*
 * An adapter that hides NACKs also hides lost reads, so the old content is read once more. If
 * that was wrong, the backup is too: undo the first write and stop.
 */
static enum ef_cause recheck_old_content(struct program *program, const struct effect *first)
{
	enum ef_cause cause = resynchronise(program, program->plan.size);

	if (cause != EF_OTHER_CHIP ||
	    memcmp(program->chip + first->start, first->seen, first->size))
		return cause;
	memcpy(program->old, program->chip, program->plan.size);
	memcpy(program->old + first->start, first->before, first->size);
	return EF_UNRELIABLE;
}

/* A page that reads back right does so on any chip. A cell changed earlier tells if it is ours. */
static enum ef_cause check_landmark(struct program *program)
{
	size_t offset = program->landmark;
	enum ef_result result;
	uint8_t seen;

	if (offset == EF_NOWHERE || program->unverified[offset / WINDOW])
		return EF_NO_FAILURE;
	result = ef_read_expecting(program->wire, offset, &seen, 1, program->chip + offset);
	if (result == EF_DONE && seen != program->chip[offset])
		return fail_at(program, EF_OTHER_CHIP, offset);
	return cause_of(program, result, offset);
}

static enum ef_cause after_first_change(struct program *program, const struct effect *effect)
{
	size_t changed = 0;
	enum ef_cause cause;

	while (effect->seen[changed] == effect->before[changed])
		changed++;
	program->plan.base_first = false;
	program->landmark = effect->start + changed;
	cause = look_for_aliases(program, program->landmark);
	if (cause || program->wire->seen.nacks_work)
		return cause;
	return recheck_old_content(program, effect);
}

/* Looks at what the step just sent has done, and records it. */
static enum ef_cause examine(struct program *program, const struct ef_step *step,
			     struct effect *effect)
{
	enum ef_result result = observe(program->wire, effect);

	if (result != EF_DONE) {
		program->outcome.write_cycles += effect->acked;
		return cause_of(program, result, step->offset);
	}
	effect->changed = memcmp(effect->seen, effect->before, effect->size) != 0;
	effect->landed = !memcmp(effect->seen, effect->expected, effect->size);
	memcpy(program->chip + effect->start, effect->seen, effect->size);
	memset(program->unverified + effect->start / WINDOW, false, effect->size / WINDOW);
	program->outcome.write_cycles +=
		effect->changed || (effect->acked && program->wire->was_busy);
	program->outcome.partly_writable |= effect->changed;
	program->writable[step->offset / REGION] |= effect->changed;
	if (!effect->changed || !program->plan.base_first)
		return check_landmark(program);
	if (!effect->landed && step->size == 1 && program->wire->address_width == 2)
		return fail_at(program, EF_SMALL_CHIP_ADDRESSED_WIDE, step->offset);
	return after_first_change(program, effect);
}

/* Returns the page size that explains what a step did, or 0. */
static size_t explain_by_page_size(const struct ef_plan *plan, const struct ef_step *step,
				   const struct effect *effect)
{
	uint8_t model[EF_MAX_PAGE];

	for (size_t page = plan->page / 2; page >= plan->proven_page; page /= 2) {
		memcpy(model, effect->before, effect->size);
		ef_step_apply(step, page, model, effect->start);
		if (!memcmp(model, effect->seen, effect->size))
			return page;
	}
	/* An adapter that chops pages lands the first byte and fails on the second. */
	return effect->acked || plan->proven_page > 1 ? 0 : 1;
}

static void fall_back(struct program *program, const struct ef_step *step,
		      const struct effect *effect)
{
	struct ef_plan *plan = &program->plan;
	size_t page = effect->changed ? explain_by_page_size(plan, step, effect) : 0;

	program->strikes = 0;
	if (page)
		plan->page = page;
	else if (plan->careful_page == EF_NOWHERE)
		plan->careful_page = step->offset / plan->page * plan->page;
	else
		plan->page = 1;
}

/* A cell will not change. Its neighbour tells a stuck cell from a protected chip. */
static enum ef_cause blame_cell(struct program *program, size_t offset, bool acked)
{
	struct ef_step witness;

	for (int i = 0; i < 3 && !program->writable[offset / REGION]; i++) {
		struct effect effect;
		enum ef_cause cause;

		if (!ef_plan_witness(&program->plan, offset, &witness))
			break;
		send_step(program, &witness, &effect);
		cause = examine(program, &witness, &effect);
		if (cause)
			return cause;
		if (effect.acked && program->wire->seen.nacks_work)
			break;
	}
	if (program->writable[offset / REGION])
		return fail_at(program, EF_STUCK, offset);
	return fail_at(program, acked ? EF_DISCARDED : EF_REJECTED, offset);
}

static size_t first_difference(const struct program *program)
{
	size_t offset = 0;

	while (offset < program->plan.size - 1 && program->old[offset] == program->new[offset])
		offset++;
	return offset;
}

static enum ef_cause after_miss(struct program *program, const struct ef_step *step,
				const struct effect *effect)
{
	struct ef_plan *plan = &program->plan;

	if (effect->changed || step->offset >= EF_SEGMENT_SIZE) {
		enum ef_cause cause = resynchronise(program, MIN(plan->size, EF_SEGMENT_SIZE));

		if (cause)
			return cause;
	}
	program->strikes += !effect->acked ? 1 : program->wire->was_busy ? 4 : 2;
	if (step->size > 1) {
		if (effect->changed || program->strikes >= STRIKES_FOR_A_PAGE)
			fall_back(program, step, effect);
		return EF_NO_FAILURE;
	}
	if (program->strikes < STRIKES_FOR_A_BYTE)
		return EF_NO_FAILURE;
	program->strikes = 0;
	if (step->kind != EF_STEP_AID)
		return blame_cell(program, step->offset, effect->acked);
	if (plan->dead_cell != EF_NOWHERE)
		return fail_at(program, effect->acked ? EF_DISCARDED : EF_REJECTED,
			       first_difference(program));
	plan->dead_cell = step->offset;
	return EF_NO_FAILURE;
}

static void count_progress(struct program *program, const struct ef_step *step)
{
	program->strikes = 0;
	program->bytes_done += step->kind == EF_STEP_AID ? 0 : step->size;
	ef_progress(program->eeprom, rolling_back(program) ? "rolling back" : "writing",
		    program->bytes_done, program->bytes_due);
}

static enum ef_cause take_step(struct program *program, const struct ef_step *step)
{
	struct ef_plan *plan = &program->plan;
	struct effect effect;
	int result = send_step(program, step, &effect);
	enum ef_cause cause;

	program->read_back &= step->kind != EF_STEP_BODY;
	if (ef_is_unsupported(result) && step->size > 1) {
		plan->page /= 2;
		return EF_NO_FAILURE;
	}
	if (result < 0 && !ef_is_nack(result))
		return fail_at(program, EF_ADAPTER_FAILS, step->offset);
	if (effect.acked && may_run_ahead(program, step, &effect)) {
		memcpy(program->chip + effect.start, effect.expected, effect.size);
		program->ran_ahead = true;
		program->outcome.write_cycles++;
		count_progress(program, step);
		return EF_NO_FAILURE;
	}

	cause = examine(program, step, &effect);
	if (cause || !effect.landed)
		return cause ? cause : after_miss(program, step, &effect);

	/* A step's first and last byte both change, so a boundary between them is no page's. */
	while (step->offset / plan->proven_page !=
	       (step->offset + step->size - 1) / plan->proven_page)
		plan->proven_page *= 2;
	count_progress(program, step);
	return EF_NO_FAILURE;
}

static enum ef_cause pursue(struct program *program, const uint8_t *goal)
{
	struct ef_plan *plan = &program->plan;
	enum ef_cause cause = EF_NO_FAILURE;
	size_t steps_left = STRIKES_FOR_A_BYTE * plan->size;

	ef_plan_aim(plan, goal);
	program->bytes_done = program->bytes_due = program->read_backs = program->strikes = 0;
	for (size_t i = 0; i < plan->size; i++) {
		program->bytes_due += program->chip[i] != goal[i];
		plan->wants_bar |= program->chip[i] != goal[i] && i >= EF_SEGMENT_SIZE &&
				   program->wire->address_width == 1;
	}
	while (!cause) {
		struct ef_step step;
		bool more = ef_plan_next(plan, &step);

		/* Block 0 turns valid only over cells that have been seen. */
		if (!program->read_back &&
		    (!more || (program->ran_ahead && step.kind != EF_STEP_BODY)))
			cause = read_back(program);
		else if (!more)
			break;
		else if (steps_left-- == 0)
			cause = fail_at(program, EF_UNRELIABLE, step.offset);
		else
			cause = take_step(program, &step);
	}
	return cause;
}

static bool roll_back(struct program *program, enum ef_cause cause)
{
	struct ef_plan *plan = &program->plan;
	size_t width = program->wire->address_width;
	bool intact;

	/* Whatever answers next may be another unit, which has no use for this one's EDID. */
	if (cause == EF_UNPLUGGED || cause == EF_OTHER_CHIP)
		return false;
	if (cause == EF_SMALL_CHIP_ADDRESSED_WIDE) {
		program->wire->address_width = 1;
		plan->size = EF_BLOCK;
		mark_unverified(program, 0, plan->size);
	}
	plan->goal = program->old;
	plan->wants_bar = plan->base_first = false;
	plan->careful_page = EF_NOWHERE;
	intact = read_back(program) == EF_NO_FAILURE &&
		 pursue(program, program->old) == EF_NO_FAILURE;
	program->wire->address_width = width;
	return intact;
}

static void set_up(struct program *program, const uint8_t *old, const struct edidflash_image *image)
{
	size_t size = (image->size + EF_BLOCK - 1) / EF_BLOCK * EF_BLOCK;

	memcpy(program->old, old, size);
	memcpy(program->chip, old, size);
	memcpy(program->new, old, size);
	memcpy(program->new, image->data, image->size);

	program->landmark = EF_NOWHERE;
	program->plan = (struct ef_plan){
		.size = size,
		.old = program->old,
		.new = program->new,
		.image_size = image->size,
		.chip = program->chip,
		.page = program->eeprom->page_size,
		.proven_page = 1,
		.careful_page = EF_NOWHERE,
		.dead_cell = EF_NOWHERE,
		.gate = EF_NOWHERE,
		/*
		 * The bar also makes the first write to a blank chip a single byte. A blank chip
		 * with two-byte addresses takes that for an address, and stores nothing.
		 */
		.wants_bar = ef_is_blank(old, EF_BLOCK),
		.base_first = true,
	};
}

struct ef_outcome ef_program(struct edidflash_eeprom *eeprom, const uint8_t *old,
			     const struct edidflash_image *image)
{
	struct program *program = calloc(1, sizeof(*program));
	struct ef_outcome outcome;
	enum ef_cause cause;

	if (!program)
		return (struct ef_outcome){ .cause = EF_OUT_OF_MEMORY, .intact = true };
	program->eeprom = eeprom;
	program->wire = &eeprom->wire;
	set_up(program, old, image);

	cause = pursue(program, program->new);
	outcome = program->outcome;
	outcome.cause = cause;
	if (cause) {
		program->read_backs = 0;
		outcome.intact = roll_back(program, cause);
		outcome.write_cycles = program->outcome.write_cycles;
	}
	free(program);
	return outcome;
}
