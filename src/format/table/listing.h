/* SPDX-License-Identifier: MIT */
/*
 * The table that ef_table_write() prints. Its title gives the size, so that any bytes read back,
 * also those that are no EDID.
 */
#ifndef EF_FORMAT_TABLE_LISTING_H
#define EF_FORMAT_TABLE_LISTING_H

#include "format/table/words.h"

/* The bytes that @line announces, or 0 if it is not the title of a listing. */
size_t ef_listing_size(struct ef_stretch line);

/*
 * Reads @size bytes from the @text after the title into @data, unless that is NULL, and tells
 * where the @rows are. Returns false unless every one is there and agrees with itself.
 */
bool ef_read_listing(struct ef_stretch text, uint8_t *data, size_t size, struct ef_stretch *rows);

#endif
