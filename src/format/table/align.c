/* SPDX-License-Identifier: MIT */
/*
 * Rows get lost, doubled and misnumbered, and other lines look like rows. They are matched to the
 * offsets in order, as a diff matches lines. A checksum is blind to order, so a byte is settled
 * only if every matching that is about as good as the best gives it the same value.
 */
#include "format/table/align.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/table/numbering.h"

/* What a row gains in a place. */
enum {
	SETTLED_POINTS = 4,
	LEGIBLE_POINTS = 1,
	ADDRESS_POINTS = 10,
	/* One of two address columns, against the other. */
	DISPUTED_ADDRESS_POINTS = 5,
	/* An address without a value must not push out a value without an address. */
	BARE_ADDRESS_POINTS = 2,
	/* A misread address that ends rightly. */
	LAST_DIGIT_POINTS = 1,
	LANDMARK_POINTS = 3,
	HEADER_POINTS = 3,
	IMPOSSIBLE = -100,
	/* Matchings this close to the best are heard. */
	MARGIN = 1,
};

struct matching {
	const struct ef_rows *rows;
	size_t size;
	/* The most points that the rows and offsets before a pair, and from it on, can make. */
	int16_t *before, *after;
};

static size_t cell(const struct matching *matching, size_t row, size_t offset)
{
	return row * (matching->size + 1) + offset;
}

static bool names(const struct ef_row *row, size_t offset)
{
	return row->address[0] == (int)offset || row->address[1] == (int)offset;
}

static bool has_confirmed_address(const struct ef_row *row)
{
	return row->address[0] != EF_NO_NUMBER && row->address[0] == row->address[1];
}

static bool ends_like(const struct ef_row *row, size_t offset)
{
	return row->address[0] % 16 == (int)offset % 16;
}

static int rate_address(const struct ef_row *row, size_t offset)
{
	if (!names(row, offset) && has_confirmed_address(row))
		return IMPOSSIBLE;
	if (!names(row, offset))
		return row->value.count && ends_like(row, offset) ? LAST_DIGIT_POINTS : 0;
	if (!row->value.count)
		return BARE_ADDRESS_POINTS;
	if (row->address[0] == EF_NO_NUMBER || row->address[1] == EF_NO_NUMBER)
		return ADDRESS_POINTS;
	return has_confirmed_address(row) ? ADDRESS_POINTS : DISPUTED_ADDRESS_POINTS;
}

static int rate(const struct ef_row *row, size_t offset)
{
	int points = rate_address(row, offset);

	if (row->landmark == (int)offset)
		points += row->value.count ? LANDMARK_POINTS : BARE_ADDRESS_POINTS;
	if (!row->value.count)
		return points ? points : IMPOSSIBLE;
	if (offset < EF_HEADER_SIZE)
		points += row->value.candidates[0] == ef_header[offset] ? HEADER_POINTS
									: -HEADER_POINTS;
	return points + (row->value.certainty >= EF_PREVAILING ? SETTLED_POINTS : LEGIBLE_POINTS);
}

static int16_t best_of(int skip_row, int skip_offset, int pair)
{
	return (int16_t)MAX(MAX(skip_row, skip_offset), pair);
}

static void fill(const struct matching *m)
{
	for (size_t row = 0; row < m->rows->count; row++)
		for (size_t at = 0; at < m->size; at++)
			m->before[cell(m, row + 1, at + 1)] = best_of(
				m->before[cell(m, row, at + 1)], m->before[cell(m, row + 1, at)],
				m->before[cell(m, row, at)] + rate(&m->rows->row[row], at));
	for (size_t row = m->rows->count; row--;)
		for (size_t at = m->size; at--;)
			m->after[cell(m, row, at)] = best_of(
				m->after[cell(m, row + 1, at)], m->after[cell(m, row, at + 1)],
				m->after[cell(m, row + 1, at + 1)] + rate(&m->rows->row[row], at));
}

static bool is_heard(const struct matching *m, int points)
{
	return points >= m->after[0] - MARGIN;
}

static bool may_pair(const struct matching *m, size_t row, size_t at)
{
	return is_heard(m, m->before[cell(m, row, at)] + rate(&m->rows->row[row], at) +
				   m->after[cell(m, row + 1, at + 1)]);
}

static bool may_be_lost(const struct matching *m, size_t at)
{
	for (size_t row = 0; row <= m->rows->count; row++)
		if (is_heard(m, m->before[cell(m, row, at)] + m->after[cell(m, row, at + 1)]))
			return true;
	return false;
}

static void limit(struct ef_slot *slot, enum ef_certainty certainty)
{
	slot->value.certainty = MIN(slot->value.certainty, certainty);
}

/* Adds the word of one more row that may be @slot's. */
static void add_row(struct ef_slot *slot, const struct ef_row *row)
{
	if (!slot->value.count) {
		*slot = (struct ef_slot){ row->value, row };
		return;
	}
	limit(slot, MAX(row->value.certainty, EF_DOUBTFUL));
	if (row->value.candidates[0] != slot->value.candidates[0])
		limit(slot, EF_DOUBTFUL);
	for (size_t i = 0; i < row->value.count; i++)
		ef_add_candidate(&slot->value, row->value.candidates[i]);
}

static void fill_slot(const struct matching *m, size_t at, struct ef_slot *slot)
{
	bool named = false, unread = false;

	for (size_t i = 0; i < m->rows->count; i++) {
		const struct ef_row *row = &m->rows->row[i];

		if (!may_pair(m, i, at))
			continue;
		add_row(slot, row);
		unread |= !row->value.count;
		named |= names(row, at);
	}
	if (unread || may_be_lost(m, at))
		limit(slot, EF_DOUBTFUL);
	else if (!named)
		limit(slot, slot->value.certainty >= EF_PREVAILING ? EF_PREVAILING : EF_DOUBTFUL);
}

/* The first offset other than its own address that the row may have, or the size if none. */
static size_t other_place(const struct matching *m, size_t row)
{
	size_t at = 0;

	while (at < m->size && ((int)at == m->rows->row[row].address[0] || !may_pair(m, row, at)))
		at++;
	return at;
}

static void add_rival(struct ef_slot *slot, const struct ef_row *row)
{
	add_row(slot, row);
	limit(slot, EF_DOUBTFUL);
}

static bool is_copy(const struct ef_row *a, const struct ef_row *b)
{
	size_t length = a->line.end - a->line.start;

	return (size_t)(b->line.end - b->line.start) == length &&
	       !memcmp(a->line.start, b->line.start, length);
}

/* Whether nothing stands in for the row at @offset but a chance number. */
static bool is_vacant(const struct ef_slot *slot, size_t offset)
{
	return !slot->row ||
	       (slot->row->value.certainty < EF_PREVAILING && !names(slot->row, offset));
}

/* Rows out of order are no part of a matching, but their addresses still speak. */
static void hear_stray(const struct matching *m, size_t index, struct ef_slot *slots)
{
	const struct ef_row *row = &m->rows->row[index];
	size_t named = (size_t)row->address[0], placed;
	struct ef_slot *slot;

	if (named >= m->size || row->value.certainty < EF_UNCONFIRMED)
		return;
	slot = &slots[named];
	placed = other_place(m, index);
	if (placed < m->size) {
		/* Misnumbered, or moved? Only another row with that address can tell. */
		if (names(row, placed))
			return;
		if (!slot->row || (!names(slot->row, named) && !ends_like(slot->row, named))) {
			add_rival(slot, row);
			limit(&slots[placed], EF_DOUBTFUL);
		} else if (slot->row != row && is_copy(slot->row, row)) {
			limit(&slots[placed], EF_DOUBTFUL);
		}
	} else if (row->value.certainty < EF_PREVAILING) {
		return;
	} else if (is_vacant(slot, named) || slot->row == row) {
		if (has_confirmed_address(row) || ef_row_is_in_sequence(m->rows, row))
			*slot = (struct ef_slot){ row->value, row };
		else if (slot->row != row)
			add_rival(slot, row);
	} else if (slot->value.candidates[0] != row->value.candidates[0]) {
		bool outranked = names(slot->row, named) && !has_confirmed_address(row);

		if (outranked && !ef_row_is_in_sequence(m->rows, row))
			return;
		ef_add_candidate(&slot->value, row->value.candidates[0]);
		limit(slot, outranked ? EF_PREVAILING : EF_DOUBTFUL);
	}
}

bool ef_align_rows(const struct ef_rows *rows, struct ef_slot *slots, size_t size)
{
	size_t cells = (rows->count + 1) * (size + 1);
	struct matching matching = { rows, size, calloc(2 * cells, sizeof(int16_t)), NULL };

	if (!matching.before)
		return false;
	matching.after = matching.before + cells;
	fill(&matching);
	for (size_t at = 0; at < size; at++)
		fill_slot(&matching, at, &slots[at]);
	for (size_t row = 0; row < rows->count; row++)
		hear_stray(&matching, row, slots);
	free(matching.before);
	return true;
}
