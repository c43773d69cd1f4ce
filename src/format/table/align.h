/* SPDX-License-Identifier: MIT */
/* Which row is which byte. */
#ifndef EF_FORMAT_TABLE_ALIGN_H
#define EF_FORMAT_TABLE_ALIGN_H

#include "format/table/rows.h"

/* What a table says of one byte of the image. */
struct ef_slot {
	struct ef_value value;
	/* The row that it is read from, or one of those that it may be; NULL if there is none. */
	const struct ef_row *row;
};

/* Fills the @size zeroed @slots from the renumbered @rows. Returns false if memory ran out. */
bool ef_align_rows(const struct ef_rows *rows, struct ef_slot *slots, size_t size);

#endif
