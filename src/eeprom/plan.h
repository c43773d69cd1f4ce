/* SPDX-License-Identifier: MIT */
/*
 * Chooses the next write, without I/O.
 *
 * Between any two transfers the chip must hold the old image, the new one, or one that Linux
 * rejects. Linux judges by block 0 alone, so that block turns invalid first and valid last: each
 * step is tried on paper against all that may become of it (a smaller page, a chopped transfer, a
 * stuck cell) and taken only if none of that is a mix that passes. There are two aids, each made
 * of one-byte writes, which no chip can tear:
 *
 * - The gate is a byte of block 0 that is given a wrong value to spoil the checksum, when no
 *   step that is needed anyway will do.
 * - The bar is a header too wrong for Linux to mend. Behind it the checksum does not matter, so
 *   it is for when the cells are not known exactly: pages that go unverified for a while, and
 *   writes through the segment pointer, which may land in block 0.
 */
#ifndef EF_EEPROM_PLAN_H
#define EF_EEPROM_PLAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "eeprom/wire.h"

#define EF_NOWHERE SIZE_MAX

/* A witness has some of these bits flipped. */
enum {
	EF_WITNESS_BITS = 0x03
};

enum ef_step_kind {
	EF_STEP_AID,
	EF_STEP_BODY,
	/* Part of making block 0 valid again. */
	EF_STEP_CLOSING,
};

struct ef_step {
	enum ef_step_kind kind;
	size_t offset, size;
	uint8_t data[EF_MAX_PAGE];
};

struct ef_plan {
	/* Whole blocks. @goal is @new, or @old in a rollback. */
	size_t size;
	const uint8_t *old, *new, *goal;
	/* No step reaches past the image. */
	size_t image_size;
	/* What the chip holds now. After a change that no step intended, call ef_plan_aim(). */
	const uint8_t *chip;

	/* Steps stay within pages of @page bytes; the chip's are at least @proven_page. */
	size_t page, proven_page;
	/* The start of a page to be written byte by byte, or EF_NOWHERE. */
	size_t careful_page;
	/* A cell that would not serve as an aid, or EF_NOWHERE. */
	size_t dead_cell;
	bool wants_bar;
	/* Nothing may be written past block 0 yet. */
	bool base_first;

	size_t gate;
	/* No byte from here on differs from the goal. */
	size_t top;
};

void ef_plan_aim(struct ef_plan *plan, const uint8_t *goal);

/* Returns false once the chip holds the goal. */
bool ef_plan_next(struct ef_plan *plan, struct ef_step *step);

/* A harmless change to the cell beside @offset, to see if that one is writable. */
bool ef_plan_witness(const struct ef_plan *plan, size_t offset, struct ef_step *step);

/* The first of the two cells that can be the gate, or EF_NOWHERE for a bare header. */
size_t ef_first_gate(size_t image_size);

bool ef_plan_is_barred(const struct ef_plan *plan);

/* Applies @step to @cells, the chip's from @start on, as a chip with pages of @page bytes would. */
void ef_step_apply(const struct ef_step *step, size_t page, uint8_t *cells, size_t start);

#endif
