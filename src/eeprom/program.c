/* SPDX-License-Identifier: MIT */
#include "eeprom/program.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/watch.h"

enum {
	MOST_READ_BACKS = 4,
	WITNESS_TRIES = 3,
	/* A step that has no effect earns strikes by how surely the chip got it. */
	STRIKES_FOR_ERROR = 1,
	STRIKES_FOR_ACK = 2,
	STRIKES_FOR_WRITE_CYCLE = 4,
	/* When to give up on a page and go byte by byte, and when on a byte. */
	PAGE_STRIKE_LIMIT = 4,
	BYTE_STRIKE_LIMIT = 8,
};

static enum ef_cause read_back(struct ef_program *program)
{
	if (++program->read_backs > MOST_READ_BACKS)
		return ef_fail_at(program, EF_UNRELIABLE, 0);
	program->ran_ahead = false;
	program->read_back = true;
	return ef_resynchronise(program, program->plan.size);
}

/*
 * Reading each page back at once finds a fault while there is least to undo, but costs a sixth
 * of the time. It can wait where there is nothing to lose and nothing left to learn.
 */
static bool may_run_ahead(const struct ef_program *program, const struct ef_step *step,
			  const struct ef_effect *effect)
{
	const struct ef_plan *plan = &program->plan;

	return step->kind == EF_STEP_BODY && program->read_backs == 0 && program->strikes == 0 &&
	       !ef_rolling_back(program) && ef_plan_is_barred(plan) &&
	       program->wire->seen.nacks_work &&
	       (plan->proven_page >= plan->page || step->size == 1) &&
	       plan->careful_page == EF_NOWHERE && program->writable[step->offset / EF_REGION] &&
	       ef_is_blank(program->old + effect->start, effect->size);
}

/* Returns the page size that explains what a step did, or 0. */
static size_t explain_by_page_size(const struct ef_plan *plan, const struct ef_step *step,
				   const struct ef_effect *effect)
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

static void fall_back(struct ef_program *program, const struct ef_step *step,
		      const struct ef_effect *effect)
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
static enum ef_cause blame_cell(struct ef_program *program, size_t offset, bool acked)
{
	struct ef_step witness;

	for (int i = 0; i < WITNESS_TRIES && !program->writable[offset / EF_REGION]; i++) {
		struct ef_effect effect;
		enum ef_cause cause;

		if (!ef_plan_witness(&program->plan, offset, &witness))
			break;
		ef_send_step(program, &witness, &effect);
		cause = ef_examine(program, &witness, &effect);
		if (cause)
			return cause;
		if (effect.acked && program->wire->seen.nacks_work)
			break;
	}
	if (program->writable[offset / EF_REGION])
		return ef_fail_at(program, EF_STUCK, offset);
	return ef_fail_at(program, acked ? EF_DISCARDED : EF_REJECTED, offset);
}

static size_t first_difference(const struct ef_program *program)
{
	size_t offset = 0;

	while (offset < program->plan.size - 1 && program->old[offset] == program->new[offset])
		offset++;
	return offset;
}

static enum ef_cause after_miss(struct ef_program *program, const struct ef_step *step,
				const struct ef_effect *effect)
{
	struct ef_plan *plan = &program->plan;

	if (effect->changed || step->offset >= EF_SEGMENT_SIZE) {
		enum ef_cause cause = ef_resynchronise(program, MIN(plan->size, EF_SEGMENT_SIZE));

		if (cause)
			return cause;
	}
	if (!effect->acked)
		program->strikes += STRIKES_FOR_ERROR;
	else
		program->strikes +=
			program->wire->was_busy ? STRIKES_FOR_WRITE_CYCLE : STRIKES_FOR_ACK;
	if (step->size > 1) {
		if (effect->changed || program->strikes >= PAGE_STRIKE_LIMIT)
			fall_back(program, step, effect);
		return EF_NO_FAILURE;
	}
	if (program->strikes < BYTE_STRIKE_LIMIT)
		return EF_NO_FAILURE;
	program->strikes = 0;
	if (step->kind != EF_STEP_AID)
		return blame_cell(program, step->offset, effect->acked);
	if (plan->dead_cell != EF_NOWHERE)
		return ef_fail_at(program, effect->acked ? EF_DISCARDED : EF_REJECTED,
				  first_difference(program));
	plan->dead_cell = step->offset;
	return EF_NO_FAILURE;
}

static void count_progress(struct ef_program *program, const struct ef_step *step)
{
	program->strikes = 0;
	program->bytes_done += step->kind == EF_STEP_AID ? 0 : step->size;
	ef_progress(program->eeprom, ef_rolling_back(program) ? "rolling back" : "writing",
		    program->bytes_done, program->bytes_due);
}

static enum ef_cause take_step(struct ef_program *program, const struct ef_step *step)
{
	struct ef_plan *plan = &program->plan;
	struct ef_effect effect;
	int result = ef_send_step(program, step, &effect);
	enum ef_cause cause;

	program->read_back &= step->kind != EF_STEP_BODY;
	if (ef_is_unsupported(result) && step->size > 1) {
		plan->page /= 2;
		return EF_NO_FAILURE;
	}
	if (result < 0 && !ef_is_nack(result))
		return ef_fail_at(program, EF_ADAPTER_FAILS, step->offset);
	if (effect.acked && may_run_ahead(program, step, &effect)) {
		memcpy(program->chip + effect.start, effect.expected, effect.size);
		program->ran_ahead = true;
		program->outcome.write_cycles++;
		count_progress(program, step);
		return EF_NO_FAILURE;
	}

	cause = ef_examine(program, step, &effect);
	if (cause || !effect.landed)
		return cause ? cause : after_miss(program, step, &effect);

	/* A step's first and last byte both change, so a boundary between them is no page's. */
	while (step->offset / plan->proven_page !=
	       (step->offset + step->size - 1) / plan->proven_page)
		plan->proven_page *= 2;
	count_progress(program, step);
	return EF_NO_FAILURE;
}

static enum ef_cause pursue(struct ef_program *program, const uint8_t *goal)
{
	struct ef_plan *plan = &program->plan;
	enum ef_cause cause = EF_NO_FAILURE;
	size_t steps_left = BYTE_STRIKE_LIMIT * plan->size;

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
			cause = ef_fail_at(program, EF_UNRELIABLE, step.offset);
		else
			cause = take_step(program, &step);
	}
	return cause;
}

static bool roll_back(struct ef_program *program, enum ef_cause cause)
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
		ef_mark_unverified(program, 0, plan->size);
	}
	plan->goal = program->old;
	plan->wants_bar = plan->base_first = false;
	plan->careful_page = EF_NOWHERE;
	intact = read_back(program) == EF_NO_FAILURE &&
		 pursue(program, program->old) == EF_NO_FAILURE;
	program->wire->address_width = width;
	return intact;
}

static void set_up(struct ef_program *program, const uint8_t *old,
		   const struct edidflash_image *image)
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

struct ef_outcome ef_program_chip(struct edidflash_eeprom *eeprom, const uint8_t *old,
				  const struct edidflash_image *image)
{
	struct ef_program *program = calloc(1, sizeof(*program));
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
