/* SPDX-License-Identifier: MIT */
/* A table as read, before the checksum and the user have had their say. */
#ifndef EF_FORMAT_TABLE_BYTES_H
#define EF_FORMAT_TABLE_BYTES_H

#include "edid/image.h"
#include "format/table/value.h"

struct ef_table_byte {
	struct ef_value value;
	/* Of its row, from 1; 0 if there is none. */
	size_t line;
};

struct ef_table {
	size_t line;
	struct edidflash_image *preview;
	/* One for each byte of @preview, which is whole blocks; NULL if all are sure. */
	struct ef_table_byte *bytes;
};

#endif
