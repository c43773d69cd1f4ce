/* SPDX-License-Identifier: MIT */
/* The EDID table of a datasheet: a row per byte, printed in hex, binary and decimal. */
#ifndef EF_FORMAT_TABLE_H
#define EF_FORMAT_TABLE_H

#include <stddef.h>
#include <stdio.h>

#include <edidflash/image.h>

/* A table as read: settled bytes, and doubtful ones with their candidates. */
struct ef_table;

/* A place in a text: how many bytes, and how many newlines, come before it. */
struct ef_table_cursor {
	size_t offset, newlines;
};

/*
 * Looks for the next table in UTF-8 @text, from @cursor on, in linear time. Returns EDIDFLASH_OK,
 * with @table NULL if there is none and else with @cursor moved past it.
 */
enum edidflash_status ef_table_find(const char *text, size_t size, struct ef_table_cursor *cursor,
				    struct ef_table **table, struct edidflash_findings *findings);
void ef_table_free(struct ef_table *table);

/* The line of the first row, counted from 1 in the whole text. */
size_t ef_table_line(const struct ef_table *table);

/* The bytes for a listing; doubtful ones are 0. */
const struct edidflash_image *ef_table_preview(const struct ef_table *table);

/* As edidflash_source_take(). */
enum edidflash_status ef_table_take(const struct ef_table *table, const char **settings,
				    size_t *count, struct edidflash_image **image,
				    struct edidflash_findings *findings);

enum edidflash_status ef_table_write(const struct edidflash_image *image, FILE *out,
				     struct edidflash_findings *findings);

#endif
