/* SPDX-License-Identifier: MIT */
/*
 * Lines of bytes: hex dumps, logs, arrays and the like. scan.c finds a first row, follow.c the
 * rows that go on from it, and settle.c decides how far they can be trusted.
 */
#ifndef EF_FORMAT_DUMP_H
#define EF_FORMAT_DUMP_H

#include "format/prefix.h"
#include "format/run.h"
#include "format/split.h"

enum {
	/* The most bytes that are searched for a row that is there twice. */
	EF_LARGEST_MENDED = 8 * EDIDFLASH_BLOCK_SIZE,
};

struct ef_dump_row {
	struct ef_span prefix;
	/* Its bytes among those read, and where they go once repeated rows are spelled out. */
	size_t start, size, place;
	/* The first line since the row before that held something else, or NULL. */
	const char *skipped;
	/* It is laid out unlike the row before, so only offsets or a checksum can vouch for it. */
	bool irregular;
	/* A value may be misread, so only the checksum can. */
	bool doubtful;
	/* A label gives the number of the block that it starts. */
	bool announced;
	/* A "*" stands for copies of the row before. */
	bool after_repeat;
};

struct ef_dump {
	struct ef_document *text;
	/* Work that may yet be spent in vain, in characters. It keeps hostile input linear. */
	size_t budget;

	struct ef_notation notation;
	struct ef_bytes bytes;
	struct ef_dump_row *rows;
	size_t row_count, row_capacity;
	/* The run of the last row, and the end of its line. */
	struct ef_run run;
	const char *line_end;
	/* The bytes in the first number. */
	size_t word_size;
	/* The first row's prefix ends with a number that looks like one of its bytes. */
	bool offset_like_byte;
	size_t first_unread;
	/* The line of an #if or #else between the rows, or NULL. */
	const char *conditional;
	/* The first word that stands for a byte in a row otherwise whole; the bytes before it. */
	struct ef_span typo;
	size_t before_typo;
};

/* Starts over with the run that follows @prefix, in @dump->notation. */
bool ef_dump_begin(struct ef_dump *dump, struct ef_span prefix, const char *line_end);

/* The bytes of @run are already in @dump->bytes. Returns false if memory ran out. */
bool ef_dump_add_row(struct ef_dump *dump, const struct ef_dump_row *row, const struct ef_run *run,
		     const char *line_end);

static inline const struct ef_dump_row *ef_dump_last_row(const struct ef_dump *dump)
{
	return &dump->rows[dump->row_count - 1];
}

/* The bytes in its rows. @dump->bytes may hold more, of a run that is being tried. */
static inline size_t ef_dump_size(const struct ef_dump *dump)
{
	return ef_dump_last_row(dump)->start + ef_dump_last_row(dump)->size;
}

/* Whether it starts at all like an EDID. */
bool ef_dump_is_plausible(const struct ef_dump *dump);

/* Whether it is plausible and lacks bytes. Only then is it followed across other lines. */
bool ef_dump_is_hungry(const struct ef_dump *dump);

/* Whether the first few rows are alike in their prefix and their size. */
bool ef_dump_is_grid(const struct ef_dump *dump);

/* Whether @run, just read, has a byte of one digit, or runs into an expression or a name. */
bool ef_dump_doubts(const struct ef_dump *dump, const struct ef_run *run, const char *line_end);

/* Adds the rows that go on from the last, until there are @size bytes. */
void ef_dump_follow(struct ef_dump *dump, size_t size);

/* Takes @cost from the budget, or empties it and returns false. */
bool ef_dump_spend(struct ef_dump *dump, size_t cost);

/* How many of the header's bytes are right, with words of @word_size bytes in either order. */
unsigned int ef_best_header_score(const uint8_t *data, size_t size, size_t word_size);

/* Returns the row in which a second EDID starts beside or between the first one's rows, or NULL. */
const struct ef_dump_row *ef_dump_find_twin(const struct ef_dump *dump);

/* Checks the rows against their offsets, and hands the bytes to @finds. */
void ef_dump_settle(struct ef_dump *dump, struct ef_finds *finds);

#endif
