/* SPDX-License-Identifier: MIT */
/* From the addresses that a table prints to offsets in the image. */
#ifndef EF_FORMAT_TABLE_NUMBERING_H
#define EF_FORMAT_TABLE_NUMBERING_H

#include "format/table/rows.h"

/* Fewer rows than this do not make a table, nor a further block. */
enum {
	EF_MIN_ROWS = 16
};

/* Turns the addresses of @rows into offsets: some count from 1, some anew in each block. */
void ef_renumber_rows(struct ef_rows *rows);

/* The bytes that the renumbered @rows span, in whole blocks; 0 if they are too few for a table. */
size_t ef_rows_extent(const struct ef_rows *rows);

/* Whether the renumbered @rows have the header or the version of an EDID. */
bool ef_rows_look_like_edid(const struct ef_rows *rows);

/* Whether @row's address goes on from that of the row before it, or into that of the next. */
bool ef_row_is_in_sequence(const struct ef_rows *rows, const struct ef_row *row);

#endif
