/* SPDX-License-Identifier: MIT */
#include "table/damage.h"

#include <string.h>

static char pick(const char *characters, uint64_t *seed)
{
	return characters[random_below(seed, (uint32_t)strlen(characters))];
}

static char pick_number_column(const struct sheet *sheet, uint64_t *seed)
{
	char column;

	do
		column = pick(sheet->style->columns, seed);
	while (!strchr("xihbd", column));
	return column;
}

static void damage_cell(char *cell, char column, uint64_t *seed)
{
	size_t length = strlen(cell), at = length ? random_below(seed, (uint32_t)length) : 0;

	if (!length || length + 1 == CELL_SIZE)
		return;
	switch (random_below(seed, 6)) {
	case 0:
		*cell = '\0';
		break;
	case 1:
		memmove(cell + at, cell + at + 1, length - at);
		break;
	case 2:
		memmove(cell + at + 1, cell + at, length - at + 1);
		break;
	case 3:
		cell[at] = pick("OQl&%S?", seed);
		break;
	default:
		cell[at] = pick(column == 'b'	       ? "01"
				: strchr("xh", column) ? "0123456789ABCDEF"
						       : "0123456789",
				seed);
	}
}

static void swap_rows(struct sheet *sheet, size_t a, size_t b)
{
	struct sheet_row row = sheet->row[a];

	sheet->row[a] = sheet->row[b];
	sheet->row[b] = row;
}

void damage_sheet(struct sheet *sheet, uint64_t *seed)
{
	size_t row = random_below(seed, (uint32_t)sheet->rows);
	size_t run = 1 + random_below(seed, 6), other = MIN(row + run, sheet->rows - 1);
	char column = pick_number_column(sheet, seed);

	run = MIN(run, sheet->rows - row);
	switch (random_below(seed, 16)) {
	case 0:
		remove_rows(sheet, row, 1);
		break;
	case 1:
		remove_rows(sheet, row, run);
		break;
	case 2:
		insert_row(sheet, row, sheet->row[row]);
		break;
	case 3:
		/* Without addresses nothing can show this, not even the checksum. */
		if (strpbrk(sheet->style->columns, "xi"))
			swap_rows(sheet, row, other);
		break;
	case 4:
		for (size_t i = 0; i < run; i++)
			*cell_of(sheet, row + i, column) = '\0';
		break;
	case 5:
		damage_cell(cell_of(sheet, row, column), column, seed);
		column = pick_number_column(sheet, seed);
		damage_cell(cell_of(sheet, row, column), column, seed);
		break;
	default:
		damage_cell(cell_of(sheet, row, column), column, seed);
	}
}
