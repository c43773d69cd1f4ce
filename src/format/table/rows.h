/* SPDX-License-Identifier: MIT */
/* The lines of a table that may be rows, each with what it says of its address and value. */
#ifndef EF_FORMAT_TABLE_ROWS_H
#define EF_FORMAT_TABLE_ROWS_H

#include "format/table/value.h"

struct ef_row {
	struct ef_stretch line;
	struct ef_value value;
	/* What each address column says, or EF_NO_NUMBER. */
	int address[EF_MAX_ADDRESS_COLUMNS];
	/* The offset that the name of the field implies, or EF_NO_NUMBER. */
	int landmark;
};

struct ef_rows {
	struct ef_row *row;
	size_t count;
};

/* Returns false if memory ran out. Else the caller frees @rows->row. */
bool ef_read_rows(struct ef_stretch text, const struct ef_layout *layout, struct ef_rows *rows);

#endif
