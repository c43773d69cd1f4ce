/* SPDX-License-Identifier: MIT */
/* Makes files in memory, and asserts what the readers make of them. */
#ifndef TESTS_FORMAT_READING_H
#define TESTS_FORMAT_READING_H

#include "support/support.h"

enum {
	BLOCK = EDIDFLASH_BLOCK_SIZE,
	MOST_BLOCKS = 4,
};

struct edid {
	uint8_t data[MOST_BLOCKS * BLOCK];
	size_t size;
};

struct edid sample_edid(size_t blocks, uint64_t seed);

/* Starts zeroed. Each assertion below empties it. */
struct file {
	char *data;
	size_t size;
};

void add(struct file *file, const char *format, ...) PRINTF_LIKE(2, 3);
void add_raw(struct file *file, const void *data, size_t size);
void add_base64(struct file *file, const uint8_t *data, size_t size, size_t width,
		const char *line_break);
void add_rendered(struct file *file, const uint8_t *data, size_t size, const char *format);

/* The first @from becomes @to. */
void replace(struct file *file, const char *from, const char *to);

/* Lines count from 1. */
void remove_line(struct file *file, size_t line);
void swap_with_next_line(struct file *file, size_t line);
void insert_line(struct file *file, size_t line, const char *text);
void discard(struct file *file);

/*
 * How a dump is printed. In @before, "@" and a printf conversion such as "@04x" is the row's
 * offset, "@n" its number, "@b" its block and "@t" a time. NULL is "", but " " for @between,
 * "%02x" for @byte, and 0 is 16 for @width.
 */
struct layout {
	const char *name;
	const char *head, *before, *byte, *between, *after, *foot;
	size_t width;
	/* The bytes in a number, and their order. */
	size_t group;
	bool little_endian;
	/* What opens a column of the bytes as text. */
	const char *text_column;
};

extern const struct layout with_offsets, kernel_log, c_array, swapped_words;

/* Starts a file with the rows of @edid; @layout may be NULL. */
struct file print_dump(const struct edid *edid, const struct layout *layout);
void add_rows(struct file *file, const uint8_t *data, size_t size, const struct layout *layout);
void add_hex(struct file *file, const uint8_t *data, size_t size);

/* Returns what --pick @pick takes, for the caller to free, or NULL. */
struct edidflash_image *take(const struct file *file, size_t pick,
			     struct edidflash_findings *findings);

void assert_picks(const struct file *file, size_t pick, const uint8_t *data, size_t size);
void assert_reads(struct file *file, const uint8_t *data, size_t size);
void assert_reads_with_note(struct file *file, const uint8_t *data, size_t size, const char *code);
void assert_refused(struct file *file, const char *code, const char *text);

#endif
