/* SPDX-License-Identifier: MIT */
#include "eeprom/watch.h"

#include <string.h>

#include "base/macros.h"
#include "bus/clock.h"
#include "edid/block.h"
#include "eeprom/vote.h"

/* Twice the slowest write cycle allowed for, when no NACK tells its end. */
#define BLIND_WAIT (40 * EF_MILLISECOND)
#define BLIND_POLL_INTERVAL (500 * EF_MICROSECOND)

enum ef_cause ef_fail_at(struct ef_program *program, enum ef_cause cause, size_t offset)
{
	program->outcome.offset = offset;
	program->outcome.error = program->wire->error;
	return cause;
}

static enum ef_cause cause_of(struct ef_program *program, enum ef_result result, size_t offset)
{
	if (result == EF_DONE)
		return EF_NO_FAILURE;
	if (result == EF_UNSTABLE)
		return ef_fail_at(program, EF_UNRELIABLE, offset);
	return ef_fail_at(program, result == EF_BUS_ERROR ? EF_ADAPTER_FAILS : EF_UNPLUGGED,
			  offset);
}

void ef_mark_unverified(struct ef_program *program, size_t start, size_t size)
{
	memset(program->unverified + start / EF_WINDOW, true, (size + EF_WINDOW - 1) / EF_WINDOW);
}

bool ef_rolling_back(const struct ef_program *program)
{
	return program->plan.goal == program->old;
}

enum ef_cause ef_resynchronise(struct ef_program *program, size_t size)
{
	enum ef_cause cause = EF_NO_FAILURE;

	for (size_t start = 0; start < size; start += EF_BLOCK) {
		uint8_t seen[EF_BLOCK], *known = program->chip + start;
		enum ef_result result =
			ef_read_expecting(program->wire, start, seen, EF_BLOCK, known);

		if (result != EF_DONE)
			return cause_of(program, result, start);
		for (size_t i = 0; i < EF_BLOCK && !cause; i++)
			if (seen[i] != known[i] && !program->unverified[(start + i) / EF_WINDOW])
				cause = ef_fail_at(program, EF_OTHER_CHIP, start + i);
		memcpy(known, seen, EF_BLOCK);
		if (size == program->plan.size && !ef_rolling_back(program))
			ef_progress(program->eeprom, "verifying", start + EF_BLOCK, size);
	}
	memset(program->unverified, false, size / EF_WINDOW);
	ef_plan_aim(&program->plan, program->plan.goal);
	return cause;
}

/* Reads the window once the write cycle is over. */
static enum ef_result observe(struct ef_wire *wire, struct ef_effect *effect)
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

static void expect(const struct ef_program *program, const struct ef_step *step,
		   struct ef_effect *effect)
{
	effect->size = MAX(EF_WINDOW, program->plan.page);
	effect->start = step->offset / effect->size * effect->size;
	memcpy(effect->before, program->chip + effect->start, effect->size);
	memcpy(effect->expected, effect->before, effect->size);
	ef_step_apply(step, effect->size, effect->expected, effect->start);
}

int ef_send_step(struct ef_program *program, const struct ef_step *step, struct ef_effect *effect)
{
	int result;

	expect(program, step, effect);
	result = ef_wire_write(program->wire, step->offset, step->data, step->size);
	effect->acked = result == 0;
	ef_mark_unverified(program, effect->start, effect->size);
	/* If the segment was lost on the way, the page went to segment 0. */
	if (program->wire->address_width == 1)
		ef_mark_unverified(program, effect->start % EF_SEGMENT_SIZE, effect->size);
	return result;
}

static bool repeats_every(const uint8_t *data, size_t size, size_t period)
{
	return !memcmp(data, data + period, size - period);
}

/* This chip's own backup repeats as the chip does. An EDID must not count on it for block 2. */
static bool fits_all_the_same(const struct ef_program *program, size_t period)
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
static enum ef_cause look_for_aliases(struct ef_program *program, size_t changed)
{
	struct ef_plan *plan = &program->plan;

	for (size_t period = EF_REGION; period < plan->size; period += MIN(period, EF_BLOCK)) {
		size_t twin = period == EF_REGION ? changed ^ EF_REGION : changed + period;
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
		ef_mark_unverified(program, 0, plan->size);
		return ef_fail_at(program, EF_TOO_SMALL, period);
	}
	return EF_NO_FAILURE;
}

/*
 * An adapter that hides NACKs also hides lost reads, so the old content is read once more. If
 * that was wrong, the backup is too: undo the first write and stop.
 */
static enum ef_cause recheck_old_content(struct ef_program *program, const struct ef_effect *first)
{
	enum ef_cause cause = ef_resynchronise(program, program->plan.size);

	if (cause != EF_OTHER_CHIP ||
	    memcmp(program->chip + first->start, first->seen, first->size))
		return cause;
	memcpy(program->old, program->chip, program->plan.size);
	memcpy(program->old + first->start, first->before, first->size);
	return EF_UNRELIABLE;
}

/* A page that reads back right does so on any chip. A cell changed earlier tells if it is ours. */
static enum ef_cause check_landmark(struct ef_program *program)
{
	size_t offset = program->landmark;
	enum ef_result result;
	uint8_t seen;

	if (offset == EF_NOWHERE || program->unverified[offset / EF_WINDOW])
		return EF_NO_FAILURE;
	result = ef_read_expecting(program->wire, offset, &seen, 1, program->chip + offset);
	if (result == EF_DONE && seen != program->chip[offset])
		return ef_fail_at(program, EF_OTHER_CHIP, offset);
	return cause_of(program, result, offset);
}

static enum ef_cause after_first_change(struct ef_program *program, const struct ef_effect *effect)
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

enum ef_cause ef_examine(struct ef_program *program, const struct ef_step *step,
			 struct ef_effect *effect)
{
	enum ef_result result = observe(program->wire, effect);
	bool *writable = &program->writable[step->offset / EF_REGION];

	if (result != EF_DONE) {
		program->outcome.write_cycles += effect->acked;
		return cause_of(program, result, step->offset);
	}
	effect->changed = memcmp(effect->seen, effect->before, effect->size) != 0;
	effect->landed = !memcmp(effect->seen, effect->expected, effect->size);
	memcpy(program->chip + effect->start, effect->seen, effect->size);
	memset(program->unverified + effect->start / EF_WINDOW, false, effect->size / EF_WINDOW);

	program->outcome.partly_writable |= effect->changed;
	*writable |= effect->changed;
	program->outcome.write_cycles +=
		effect->changed || (effect->acked && (*writable || program->wire->was_busy));
	/* The read-back has just seen the whole chip, and only closing steps follow it. */
	if (effect->landed && program->read_back)
		return EF_NO_FAILURE;
	if (!effect->changed || !program->plan.base_first)
		return check_landmark(program);
	if (!effect->landed && step->size == 1 && program->wire->address_width == 2)
		return ef_fail_at(program, EF_SMALL_CHIP_ADDRESSED_WIDE, step->offset);
	return after_first_change(program, effect);
}
