/* SPDX-License-Identifier: MIT */
/* Tables whose parts are printed side by side: 0x00 to 0x3f on the left, the rest on the right. */
#ifndef EF_FORMAT_TABLE_FOLD_H
#define EF_FORMAT_TABLE_FOLD_H

#include "format/table/layout.h"

enum {
	EF_MAX_PARTS = 4
};

/* By how much the addresses of one part exceed those of the part on its left; 0 if it has none. */
int ef_infer_fold(struct ef_stretch text, const struct ef_layout *layout);

/* Narrows @line to its part number @part, from 0; returns false if it has no such part. */
bool ef_cut_part(const struct ef_layout *layout, size_t part, struct ef_stretch *line);

#endif
