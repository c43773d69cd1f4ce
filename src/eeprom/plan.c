/* SPDX-License-Identifier: MIT */
#include "eeprom/plan.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "eeprom/content.h"

/* The order of writing. Byte 0x7f is last because writing it locks a 24LCS22A. */
enum rank {
	BODY,
	HEADER,
	LAST_PAGE,
	GATE,
	CHECKSUM,
	RANKS
};

void ef_step_apply(const struct ef_step *step, size_t page, uint8_t *cells, size_t start)
{
	size_t page_start = step->offset / page * page;

	for (size_t i = 0; i < step->size; i++)
		cells[page_start + (step->offset + i) % page - start] = step->data[i];
}

static bool is_whole(const struct ef_plan *plan, const uint8_t *base, const uint8_t *image)
{
	return !memcmp(base, image, EF_BLOCK) &&
	       !memcmp(plan->chip + EF_BLOCK, image + EF_BLOCK, plan->size - EF_BLOCK);
}

/* Whether the chip may be left with @base as its block 0. */
static bool is_allowed(const struct ef_plan *plan, const uint8_t *base)
{
	return !ef_linux_accepts(base) || is_whole(plan, base, plan->old) ||
	       is_whole(plan, base, plan->new);
}

static bool is_allowed_with_any_cell_stuck(const struct ef_plan *plan, const uint8_t *base,
					   uint8_t *outcome)
{
	bool allowed = is_allowed(plan, outcome);

	for (size_t i = 0; allowed && i < EF_BLOCK; i++) {
		uint8_t written = outcome[i];

		if (written == base[i])
			continue;
		outcome[i] = base[i];
		allowed = is_allowed(plan, outcome);
		outcome[i] = written;
	}
	return allowed;
}

/* Whether @step is safe on a chip whose block 0 is @base. */
static bool is_safe(const struct ef_plan *plan, const uint8_t *base, const struct ef_step *step)
{
	uint8_t outcome[EF_BLOCK];

	if (step->offset >= EF_BLOCK)
		return !ef_linux_accepts(base);
	for (size_t page = MIN(plan->proven_page, plan->page); page <= plan->page; page *= 2) {
		memcpy(outcome, base, EF_BLOCK);
		ef_step_apply(step, page, outcome, 0);
		if (!is_allowed_with_any_cell_stuck(plan, base, outcome))
			return false;
	}
	if (plan->proven_page > 1)
		return true;
	/* An adapter that chops pages lands the first byte alone. */
	memcpy(outcome, base, EF_BLOCK);
	outcome[step->offset] = step->data[0];
	return is_allowed(plan, outcome);
}

static enum rank rank_of(const struct ef_plan *plan, size_t offset)
{
	bool gate_shut =
		plan->gate != EF_NOWHERE && plan->chip[plan->gate] != plan->goal[plan->gate];

	if (offset < EF_HEADER_SIZE)
		return HEADER;
	if (offset == plan->gate)
		return GATE;
	if (offset == EF_CHECKSUM && (gate_shut || plan->page > EF_BLOCK / 2))
		return CHECKSUM;
	return offset < EF_BLOCK && offset >= EF_BLOCK - MIN(plan->page, EF_BLOCK / 2) ? LAST_PAGE
										       : BODY;
}

static bool is_due(const struct ef_plan *plan, size_t offset, enum rank rank)
{
	return plan->chip[offset] != plan->goal[offset] && rank_of(plan, offset) == rank;
}

/*
 * Takes the highest page below @end with bytes of @rank to write. Highest first, because where
 * half a chip is protected it is the upper half.
 */
static bool find_step(const struct ef_plan *plan, enum rank rank, size_t end, struct ef_step *step)
{
	size_t first;

	while (end > 0 && !is_due(plan, end - 1, rank))
		end--;
	if (end == 0)
		return false;
	first = (end - 1) / plan->page * plan->page;
	if (first == plan->careful_page) {
		while (!is_due(plan, first, rank))
			first++;
		end = first + 1;
	}
	while (!is_due(plan, first, rank))
		first++;

	step->kind = rank == BODY ? EF_STEP_BODY : EF_STEP_CLOSING;
	step->offset = first;
	step->size = end - first;
	for (size_t i = first; i < end; i++)
		step->data[i - first] = is_due(plan, i, rank) ? plan->goal[i] : plan->chip[i];
	return true;
}

static void make_aid(struct ef_step *step, size_t offset, uint8_t value)
{
	*step = (struct ef_step){
		.kind = EF_STEP_AID, .offset = offset, .size = 1, .data = { value }
	};
}

bool ef_plan_is_barred(const struct ef_plan *plan)
{
	return ef_header_score(plan->chip) < EF_MENDABLE_HEADER_SCORE &&
	       memchr(plan->chip, EF_BAR_MARK, EF_HEADER_SIZE);
}

static bool find_bar_step(const struct ef_plan *plan, struct ef_step *step)
{
	if (!plan->wants_bar || ef_plan_is_barred(plan) || !find_step(plan, BODY, plan->top, step))
		return false;
	for (size_t offset = 1; offset < EF_HEADER_SIZE; offset++) {
		if (plan->chip[offset] != EF_BAR_MARK && offset != plan->dead_cell) {
			make_aid(step, offset, EF_BAR_MARK);
			return true;
		}
	}
	return false;
}

static bool find_wanted_step(const struct ef_plan *plan, struct ef_step *step)
{
	if (find_bar_step(plan, step))
		return true;
	for (enum rank rank = BODY; rank < RANKS; rank++)
		if (find_step(plan, rank, plan->top, step))
			return true;
	return false;
}

static bool may_take(const struct ef_plan *plan, const struct ef_step *step)
{
	return !(plan->base_first && step->offset >= EF_BLOCK) && is_safe(plan, plan->chip, step);
}

/* Replaces @step by a write to the gate that makes it safe. */
static bool find_gate_step(const struct ef_plan *plan, struct ef_step *step)
{
	uint8_t base[EF_BLOCK];

	memcpy(base, plan->chip, EF_BLOCK);
	while (++base[plan->gate] != plan->chip[plan->gate]) {
		if (!ef_linux_accepts(base) && is_safe(plan, base, step)) {
			make_aid(step, plan->gate, base[plan->gate]);
			return true;
		}
	}
	return false;
}

/* In the standard timings, so that a half-written chip still says whose it is. */
size_t ef_first_gate(size_t image_size)
{
	return image_size < EF_HEADER_SIZE + 2 ? EF_NOWHERE
					       : MIN(EF_STANDARD_TIMINGS, image_size - 2);
}

bool ef_plan_next(struct ef_plan *plan, struct ef_step *step)
{
	size_t first_gate = ef_first_gate(plan->image_size);

	while (plan->top > EF_BLOCK && plan->chip[plan->top - 1] == plan->goal[plan->top - 1])
		plan->top--;
	if (plan->gate == plan->dead_cell)
		plan->gate = EF_NOWHERE;

	while (find_wanted_step(plan, step)) {
		struct ef_step other;

		/* Whatever becomes of a bare header, Linux sees the same EDID or none. */
		if (may_take(plan, step) || first_gate == EF_NOWHERE)
			return true;
		/* Work that is due in block 0 spoils it at no cost. */
		if (step->offset >= EF_BLOCK && find_step(plan, BODY, EF_BLOCK, &other) &&
		    may_take(plan, &other)) {
			*step = other;
			return true;
		}
		if (plan->gate == EF_NOWHERE) {
			plan->gate = first_gate + (plan->dead_cell == first_gate);
			continue;
		}
		/* Opening it is unsafe only if the checksum is due and the goal's is wrong. */
		if (step->offset == plan->gate && find_step(plan, CHECKSUM, EF_BLOCK, step) &&
		    may_take(plan, step))
			return true;
		if (find_gate_step(plan, step))
			return true;
		/* A long step can have an outcome for every sum; a single byte cannot. */
		plan->careful_page = step->offset / plan->page * plan->page;
	}
	return false;
}

void ef_plan_aim(struct ef_plan *plan, const uint8_t *goal)
{
	plan->goal = goal;
	plan->top = plan->size;
}

bool ef_plan_witness(const struct ef_plan *plan, size_t offset, struct ef_step *step)
{
	size_t beside = offset % EF_HEADER_SIZE ? offset - 1 : offset + 1;

	for (uint8_t bits = 1; beside < plan->image_size && bits <= EF_WITNESS_BITS; bits++) {
		make_aid(step, beside, plan->chip[beside] ^ bits);
		if (is_safe(plan, plan->chip, step))
			return true;
	}
	return false;
}
