/* SPDX-License-Identifier: MIT */
/* A run: bytes on one line that are written alike and separated alike. */
#ifndef EF_FORMAT_RUN_H
#define EF_FORMAT_RUN_H

#include "format/bytes.h"
#include "format/token.h"

enum {
	/* Spaces, commas and quotes, in any mix. */
	EF_PLAIN_SEPARATOR = 0,
	/* Whatever follows the first number. */
	EF_ANY_SEPARATOR = -1,
};

struct ef_notation {
	/* Of the numbers that carry no mark. */
	unsigned int radix;
	/* The bytes in each number, most significant first; 0 for hex strings of any length. */
	size_t group;
	/* Numbers carry marks, as in source code. */
	bool marked;
	/* Hex bytes have lost their leading zeros. */
	bool short_bytes;
	/* One of the two above, or a punctuation character. */
	int separator;
};

struct ef_run {
	/* What the caller knows: the size of the row before, or 0. */
	size_t expected_size;
	/* Stop at a number of another length, as between an offset and its row. */
	bool same_length_only;
	/* A hex string may break between the digits of a byte; the first then waits here. */
	bool has_half_byte;
	uint8_t half_byte;

	size_t size, numbers;
	struct ef_token last;
	const char *end;
	int separator;
	/* A byte had one digit, where the notation has two. */
	bool lost_digit;
	/* The bytes before the first that the dump marks as unread, or SIZE_MAX. */
	size_t first_unread;
};

/* Infers the notation from the number @first and the few that follow it before @end. */
struct ef_notation ef_notation_guess(const struct ef_token *first, const char *end);

/* The same for a dump with a byte on each line, from the first two. */
struct ef_notation ef_notation_of_pair(const struct ef_token *first, const struct ef_token *second);

/* Appends the run that starts at @p to @bytes. It may be empty. */
void ef_run_read(const char *p, const char *line_end, const struct ef_notation *notation,
		 struct ef_bytes *bytes, struct ef_run *run);

#endif
