/* SPDX-License-Identifier: MIT */
/* The quick pass over every text input, for places where a table may be. */
#ifndef EF_FORMAT_TABLE_SCAN_H
#define EF_FORMAT_TABLE_SCAN_H

#include "format/table/words.h"

enum ef_sign {
	/* The title that ef_table_write() prints. */
	EF_SIGN_TITLE,
	/* Rows of 0xff that are numbered like those of an EDID header. */
	EF_SIGN_NUMBERED_HEADER,
	/* Rows without addresses that print 0xff twice, between two rows of 0x00. */
	EF_SIGN_BARE_HEADER,
	/* Numbered rows that print a byte twice: a table that may have lost its head. */
	EF_SIGN_ROWS,
};

struct ef_sighting {
	enum ef_sign sign;
	/* From the first row, as far as it can be told, to where the next table starts. */
	struct ef_stretch text;
};

/* Finds the first sign of a table in @text. */
bool ef_sight_table(struct ef_stretch text, struct ef_sighting *sighting);

#endif
