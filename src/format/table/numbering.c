/* SPDX-License-Identifier: MIT */
#include "format/table/numbering.h"

#include "base/macros.h"
#include "edid/block.h"

enum {
	/* How far from the ends of a block its numbering may be seen to start again. */
	RESTART_REACH = 24,
	LAST_REVISION = 4,
};

static bool is_legible(const struct ef_row *row)
{
	return row->value.certainty >= EF_UNCONFIRMED;
}

static bool follows(const struct ef_row *row, const struct ef_row *before, size_t column)
{
	return before->address[column] != EF_NO_NUMBER &&
	       row->address[column] == before->address[column] + 1;
}

/* Whether @row starts a sequence of three addresses, as misread ones seldom do. */
static bool counts_on(const struct ef_rows *rows, const struct ef_row *row, size_t column)
{
	return rows->row + rows->count - row > 2 && is_legible(row) &&
	       follows(row + 1, row, column) && follows(row + 2, row + 1, column);
}

bool ef_row_is_in_sequence(const struct ef_rows *rows, const struct ef_row *row)
{
	return (row > rows->row && follows(row, row - 1, 0)) ||
	       (row + 1 < rows->row + rows->count && follows(row + 1, row, 0));
}

/* How many rows fit if @column gives the first byte the address @origin. */
static size_t rate_origin(const struct ef_rows *rows, size_t column, int origin)
{
	size_t fits = 0;

	for (const struct ef_row *row = rows->row; row < rows->row + rows->count; row++) {
		int offset = row->address[column] - origin;

		if (offset < 0 || !is_legible(row))
			continue;
		fits += offset == row->landmark;
		fits += offset < EF_HEADER_SIZE && row->value.candidates[0] == ef_header[offset];
		fits += offset == EF_VERSION && row->value.candidates[0] == 1;
		fits += offset == EF_CHECKSUM &&
			(row + 1 == rows->row + rows->count || !follows(row + 1, row, column));
	}
	return fits;
}

static void renumber_column(struct ef_rows *rows, size_t column)
{
	int origin = rate_origin(rows, column, 1) > rate_origin(rows, column, 0);
	int block = 0, reached = 0;

	for (struct ef_row *row = rows->row; row < rows->row + rows->count; row++) {
		int offset = row->address[column] - origin;

		if (counts_on(rows, row, column)) {
			if (offset < RESTART_REACH && reached >= EF_BLOCK - RESTART_REACH)
				block += (reached + EF_BLOCK / 2) / EF_BLOCK * EF_BLOCK;
			reached = offset;
		}
		row->address[column] = offset < 0 ? EF_NO_NUMBER : block + offset;
	}
}

/* Version 1.3 or 1.4 marks its two rows as well as their names would. */
static void mark_version(struct ef_rows *rows)
{
	for (struct ef_row *row = rows->row; row + 1 < rows->row + rows->count; row++) {
		if (is_legible(row) && row[0].value.candidates[0] == 1 && is_legible(row + 1) &&
		    row[1].value.candidates[0] >= LAST_REVISION - 1 &&
		    row[1].value.candidates[0] <= LAST_REVISION &&
		    row[0].landmark == EF_NO_NUMBER && row[1].landmark == EF_NO_NUMBER) {
			row[0].landmark = EF_VERSION;
			row[1].landmark = EF_REVISION;
		}
	}
}

void ef_renumber_rows(struct ef_rows *rows)
{
	mark_version(rows);
	for (size_t column = 0; column < EF_MAX_ADDRESS_COLUMNS; column++)
		renumber_column(rows, column);
}

size_t ef_rows_extent(const struct ef_rows *rows)
{
	size_t in_block[EF_MAX_TABLE_SIZE / EF_BLOCK] = { 0 }, blocks = ARRAY_SIZE(in_block);
	size_t next = 0;

	for (const struct ef_row *row = rows->row; row < rows->row + rows->count; row++) {
		if (counts_on(rows, row, 0))
			next = row->address[0];
		if (row->value.certainty >= EF_PREVAILING && next < EF_MAX_TABLE_SIZE)
			in_block[next++ / EF_BLOCK]++;
	}
	/* Rows are counted, so that a few misread addresses add no block. */
	while (blocks && in_block[blocks - 1] < EF_MIN_ROWS)
		blocks--;
	return blocks * EF_BLOCK;
}

bool ef_rows_look_like_edid(const struct ef_rows *rows)
{
	int first[EF_REVISION + 1];
	size_t right = 0, wrong = 0;

	for (size_t i = 0; i < ARRAY_SIZE(first); i++)
		first[i] = EF_NO_NUMBER;
	for (const struct ef_row *row = rows->row; row < rows->row + rows->count; row++) {
		int offset = row->address[0];

		if (offset >= 0 && offset <= EF_REVISION && first[offset] == EF_NO_NUMBER &&
		    row->value.certainty >= EF_PREVAILING && ef_row_is_in_sequence(rows, row))
			first[offset] = row->value.candidates[0];
	}
	for (size_t i = 0; i < EF_HEADER_SIZE; i++) {
		right += first[i] == ef_header[i];
		wrong += first[i] != ef_header[i] && first[i] != EF_NO_NUMBER;
	}
	if (first[EF_VERSION] == 1 && first[EF_REVISION] <= LAST_REVISION)
		return wrong <= right;
	/* A dump of blank cells has six of the eight right. */
	return right >= 3 && wrong <= 2 && (first[0] == 0 || first[EF_HEADER_SIZE - 1] == 0);
}
