/* SPDX-License-Identifier: MIT */
/* Makes datasheet tables in the styles of several makers, and imports them as a user would. */
#ifndef TESTS_TABLE_SHEET_H
#define TESTS_TABLE_SHEET_H

#include "support/support.h"

enum {
	SHEET_BYTES = 256,
	SHEET_ROWS = 2 * SHEET_BYTES,
	SHEET_COLUMNS = 8,
	CELL_SIZE = 64
};

enum style_flag {
	FROM_ONE = 1 << 0,
	PREFIX_0X = 1 << 1,
	SUFFIX_H = 1 << 2,
	LOWER_CASE = 1 << 3,
	BINARY_NIBBLES = 1 << 4,
	HEX_NIBBLES = 1 << 5,
	NO_LEADING_ZEROS = 1 << 6,
	WIDE_ADDRESSES = 1 << 7,
	RESTART_IN_EACH_BLOCK = 1 << 8,
	PAGES = 1 << 9,
	WRAPPED = 1 << 10,
	CRLF = 1 << 11,
};

struct style {
	const char *name;
	/*
	 * x and i: the address in hex and decimal. h, b and d: the value. g: the label of a group
	 * of rows. n: the field's name. c: a comment.
	 */
	const char *columns;
	/* Between cells; NULL sets them in columns, as pdftotext -layout does. */
	const char *separator;
	unsigned int flags;
};

extern const struct style styles[];
extern const size_t style_count;

struct sheet_row {
	char cell[SHEET_COLUMNS][CELL_SIZE];
};

struct sheet {
	const struct style *style;
	uint8_t data[SHEET_BYTES];
	size_t size;
	struct sheet_row row[SHEET_ROWS];
	size_t rows;
};

const struct style *style_named(const char *name);

/* An EDID as panels have them, with long runs of 00, 01 and 20. The caller frees the sheet. */
struct sheet *new_sheet(const struct style *style, size_t blocks, uint64_t seed);
struct sheet *new_sheet_of(const struct style *style, const uint8_t *data, size_t size);

char *cell_of(struct sheet *sheet, size_t row, char column);
void set_text(struct sheet *sheet, size_t row, char column, const char *text);
/* Prints @value in the cell, in the column's radix. */
void set_value(struct sheet *sheet, size_t row, char column, unsigned int value);
void remove_rows(struct sheet *sheet, size_t row, size_t count);
void insert_row(struct sheet *sheet, size_t row, struct sheet_row content);

/* The table within a document, for the caller to free. */
char *print_sheet(const struct sheet *sheet);

struct import {
	enum edidflash_status status;
	uint8_t data[EDIDFLASH_MAX_SIZE];
	size_t size;
	/* The offsets that the advice asks for. */
	size_t doubt[SHEET_ROWS], doubts;
	/* Of the settings that were no answers. */
	size_t edits;
	bool as_file;
	struct edidflash_findings *findings;
};

/* open_memstream(), or the test fails. */
FILE *open_text(char **text, size_t *size);

size_t count_tables(const char *text);

/* Imports the first table of @text; @settings ends with NULL. Release with free_import(). */
struct import *import_text(const char *text, const char *const *settings);
/* The same by way of all the readers, as a file is. */
struct import *import_file(const char *text);
struct import *import_sheet(const struct sheet *sheet, const char *const *settings);

/* Imports @text again, with the doubts of @first answered from @truth. */
struct import *import_answered(const char *text, const struct import *first, const uint8_t *truth);
void free_import(struct import *import);

bool is_exact(const struct import *import, const uint8_t *data, size_t size);

#endif
