/* SPDX-License-Identifier: MIT */
/* Lines of a table, their words, and the numbers that each word could be. */
#ifndef EF_FORMAT_TABLE_WORDS_H
#define EF_FORMAT_TABLE_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum ef_radix {
	EF_HEX,
	EF_BIN,
	EF_DEC,
	EF_RADIXES
};

/* How much a printed number counts for a value. */
enum {
	EF_HALF_VOTE = 1,
	EF_FULL_VOTE = 2
};

enum {
	EF_MAX_WORDS = 64,
	EF_NO_NUMBER = -1
};

/* A stretch of the text; a line has no terminator. */
struct ef_stretch {
	const char *start, *end;
};

/* Where a word stands in its line: in characters, or by its cell if the line has delimiters. */
struct ef_place {
	unsigned int first, last;
};

struct ef_word {
	const char *start;
	/* Without affixes, with look-alikes replaced, and '?' for what is no hex digit. */
	char digits[10];
	/* Of @digits; 0 if the word is too long for a number. */
	uint8_t length;
	/* It is made of look-alikes and letters alone, so it may well be no number. */
	bool dubious;
	/* It has "0x" or "h". */
	bool marked;
	int number[EF_RADIXES];
	struct ef_place place;
};

struct ef_column {
	enum ef_radix radix;
	/* It has leading zeros; it has "0x" or "h". */
	bool padded, marked;
	/* No text stands between the value column before it and this one. */
	bool adjacent;
};

struct ef_words {
	struct ef_word word[EF_MAX_WORDS];
	size_t count;
};

/* Cuts the next line that is not blank off @text; returns false at the end. */
bool ef_cut_line(struct ef_stretch *text, struct ef_stretch *line);

/* Splits @line, whose cells end at @delimiter unless that is 0. */
void ef_split_all_words(struct ef_stretch line, char delimiter, struct ef_words *words);

/* The same, up to where a hex dump starts. */
void ef_split_words(struct ef_stretch line, char delimiter, struct ef_words *words);

/* The byte that @word is in @radix, or EF_NO_NUMBER. */
int ef_word_byte(const struct ef_word *word, enum ef_radix radix);

/* The byte that two words from @first on print in different radixes, or EF_NO_NUMBER. */
int ef_byte_printed_twice(const struct ef_words *words, size_t first);

/* Whether @word is eight binary digits but for one too many, one too few or two illegible. */
bool ef_word_is_marred_binary(const struct ef_word *word);

unsigned int ef_word_vote(const struct ef_word *word, const struct ef_column *column,
			  uint8_t value);

bool ef_places_meet(struct ef_place a, struct ef_place b);

#endif
