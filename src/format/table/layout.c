/* SPDX-License-Identifier: MIT */
#include "format/table/layout.h"

#include <string.h>

#include "base/macros.h"

enum {
	SAMPLE_LINES = 256,
	DELIMITER_SAMPLE_LINES = 96,
	/* Fewer rows than this prove nothing about a column. */
	MIN_WITNESSES = 6,
	/* Below this, a byte looks the same in several radixes. */
	TELLING_VALUE = 10,
};

/* Counts of lines. The pairs are by the radix of the left word, then of the right one. */
struct census {
	size_t rows;
	size_t agreeing[EF_RADIXES][EF_RADIXES];
	size_t telling[EF_RADIXES][EF_RADIXES];
	size_t adjacent[EF_RADIXES][EF_RADIXES];
	size_t padded[EF_RADIXES];
	size_t ff[EF_RADIXES];
};

static char infer_delimiter(struct ef_stretch text)
{
	static const char delimiters[] = { '\t', '|', ';', ',' };
	size_t counts[ARRAY_SIZE(delimiters)] = { 0 }, lines = 0;
	struct ef_stretch line;

	for (; lines < DELIMITER_SAMPLE_LINES && ef_cut_line(&text, &line); lines++)
		for (size_t i = 0; i < ARRAY_SIZE(delimiters); i++)
			counts[i] +=
				memchr(line.start, delimiters[i], line.end - line.start) != NULL;
	for (size_t i = 0; i < ARRAY_SIZE(delimiters); i++)
		if (2 * counts[i] > lines)
			return delimiters[i];
	return 0;
}

static bool is_address(const struct ef_word *word)
{
	return word->number[EF_HEX] != EF_NO_NUMBER && !word->dubious;
}

size_t ef_find_address(const struct ef_layout *layout, const struct ef_words *words)
{
	const struct ef_word *word = words->word;
	size_t first = 0;

	if (words->count && word->number[EF_HEX] != EF_NO_NUMBER && word->length == 2)
		return 0;
	while (first < words->count && !is_address(&word[first]))
		first++;
	/* The label of a group of rows may come first, and end in a number. */
	if (first && first + 2 < words->count && word[first].length == 1 &&
	    layout->addresses == EF_MAX_ADDRESS_COLUMNS && is_address(&word[first + 1]) &&
	    word[first + 1].length > 1 && is_address(&word[first + 2]) &&
	    word[first].number[EF_HEX] + 1 < word[first + 1].number[EF_HEX] &&
	    word[first + 1].number[layout->address[0]] -
			    word[first + 2].number[layout->address[1]] <=
		    1)
		return first + 1;
	return first;
}

/* An address column counts up by one; it does so more often in its own radix than in the other. */
static void infer_addresses(struct ef_stretch text, struct ef_layout *layout)
{
	size_t steps[EF_MAX_ADDRESS_COLUMNS][EF_RADIXES] = { 0 };
	struct ef_word before[EF_MAX_ADDRESS_COLUMNS] = { 0 };
	struct ef_stretch line;
	struct ef_words words;
	size_t needed = 2 * MIN_WITNESSES;

	for (size_t lines = 0; lines < SAMPLE_LINES && ef_cut_line(&text, &line); lines++) {
		size_t first;

		ef_split_words(line, layout->delimiter, &words);
		first = ef_find_address(layout, &words);
		for (size_t i = 0; i < EF_MAX_ADDRESS_COLUMNS && first + i < words.count; i++) {
			const struct ef_word *word = &words.word[first + i];

			for (enum ef_radix radix = 0; radix < EF_RADIXES; radix++)
				steps[i][radix] +=
					before[i].number[radix] != EF_NO_NUMBER &&
					word->number[radix] == before[i].number[radix] + 1;
			if (is_address(word) && (!first || word->length > 1))
				before[i] = *word;
		}
	}
	for (size_t i = 0; i < EF_MAX_ADDRESS_COLUMNS; i++) {
		enum ef_radix radix = steps[i][EF_DEC] > steps[i][EF_HEX] ? EF_DEC : EF_HEX;

		if (steps[i][radix] < needed)
			break;
		layout->address[layout->addresses++] = radix;
		needed = MAX(needed, steps[i][radix] / 3);
	}
}

static void count_pair(struct census *census, const struct ef_words *words, size_t first,
		       enum ef_radix left, enum ef_radix right)
{
	bool agreeing = false, telling = false, adjacent = false;

	for (size_t i = first; i < words->count; i++) {
		int byte = ef_word_byte(&words->word[i], left);

		for (size_t j = i + 1; byte != EF_NO_NUMBER && j < words->count; j++) {
			if (ef_word_byte(&words->word[j], right) != byte)
				continue;
			agreeing = true;
			telling |= byte >= TELLING_VALUE;
			adjacent |= byte >= TELLING_VALUE && j == i + 1;
		}
	}
	census->agreeing[left][right] += agreeing;
	census->telling[left][right] += telling;
	census->adjacent[left][right] += adjacent;
}

static void count_line(struct census *census, const struct ef_words *words, size_t first)
{
	bool any = false;

	for (enum ef_radix radix = 0; radix < EF_RADIXES; radix++) {
		bool padded = false, ff = false;

		for (size_t i = first; i < words->count; i++) {
			const struct ef_word *word = &words->word[i];
			int byte = ef_word_byte(word, radix);

			if (byte == EF_NO_NUMBER || word->dubious)
				continue;
			any = true;
			ff |= byte == UINT8_MAX;
			padded |=
				word->digits[0] == '0' && word->length == (radix == EF_BIN ? 8 : 2);
		}
		census->padded[radix] += padded;
		census->ff[radix] += ff;
		for (enum ef_radix right = 0; right < EF_RADIXES; right++)
			if (right != radix)
				count_pair(census, words, first, radix, right);
	}
	census->rows += any;
}

static void take_census(struct ef_stretch text, const struct ef_layout *layout,
			struct census *census)
{
	struct ef_stretch line;
	struct ef_words words;

	for (size_t lines = 0; lines < SAMPLE_LINES && ef_cut_line(&text, &line); lines++) {
		ef_split_words(line, layout->delimiter, &words);
		count_line(census, &words,
			   layout->addresses ? ef_find_address(layout, &words) + layout->addresses
					     : 0);
	}
}

/* Comments repeat a value now and then; a column does so in row after row. */
static bool columns_agree(const struct census *census, enum ef_radix left, enum ef_radix right)
{
	size_t most = 0;

	for (enum ef_radix a = 0; a < EF_RADIXES; a++)
		for (enum ef_radix b = 0; b < EF_RADIXES; b++)
			most = MAX(most, census->telling[a][b]);
	return census->telling[left][right] >= MAX(MIN_WITNESSES, most / 2) &&
	       3 * census->agreeing[left][right] >= census->rows;
}

static void add_column(struct ef_layout *layout, const struct census *census, enum ef_radix radix)
{
	size_t at = layout->values++;

	for (; at; at--) {
		enum ef_radix left = layout->value[at - 1].radix;

		if (census->telling[left][radix] >= census->telling[radix][left])
			break;
		layout->value[at] = layout->value[at - 1];
	}
	layout->value[at] = (struct ef_column){
		.radix = radix,
		.padded = census->padded[radix] >= MAX(MIN_WITNESSES, census->rows / 16),
	};
}

static void infer_values(const struct census *census, struct ef_layout *layout)
{
	for (enum ef_radix radix = 0; radix < EF_RADIXES; radix++) {
		bool confirmed = false;

		for (enum ef_radix other = 0; other < EF_RADIXES; other++)
			confirmed |= columns_agree(census, radix, other) ||
				     columns_agree(census, other, radix);
		if (confirmed)
			add_column(layout, census, radix);
	}
	/* A single column gives itself away by how it spells the header. */
	for (enum ef_radix radix = 0; radix < EF_RADIXES && !layout->values; radix++)
		if (2 * census->ff[radix] >= MIN_WITNESSES)
			add_column(layout, census, radix);
	for (size_t i = 1; i < layout->values; i++) {
		enum ef_radix left = layout->value[i - 1].radix, right = layout->value[i].radix;

		layout->value[i].adjacent =
			10 * census->adjacent[left][right] >= 9 * census->telling[left][right];
	}
}

bool ef_infer_layout(struct ef_stretch text, struct ef_layout *layout)
{
	struct census census = { 0 };

	*layout = (struct ef_layout){ .delimiter = infer_delimiter(text) };
	infer_addresses(text, layout);
	take_census(text, layout, &census);
	infer_values(&census, layout);
	return layout->values && layout->addresses + layout->values >= 2;
}
