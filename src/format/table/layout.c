/* SPDX-License-Identifier: MIT */
#include "format/table/layout.h"

#include <stdlib.h>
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
	/* Start with text, and then have at least so many numbers side by side. */
	size_t after_name[EF_MAX_ADDRESS_COLUMNS + EF_RADIXES + 1];
	size_t agreeing[EF_RADIXES][EF_RADIXES];
	size_t telling[EF_RADIXES][EF_RADIXES];
	size_t adjacent[EF_RADIXES][EF_RADIXES];
	/* With a leading zero; with a number, but none of full length. */
	size_t padded[EF_RADIXES], shortened[EF_RADIXES];
	size_t marked[EF_RADIXES], ff[EF_RADIXES];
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

static size_t count_numbers(const struct ef_words *words, size_t first)
{
	size_t end = first;

	while (end < words->count &&
	       (is_address(&words->word[end]) || words->word[end].number[EF_BIN] != EF_NO_NUMBER))
		end++;
	return end - first;
}

/* Whether @word and the next are the two addresses of one row; either may count from 1. */
static bool is_address_pair(const struct ef_layout *layout, const struct ef_word *word)
{
	int left = word[0].number[layout->address[0]], right = word[1].number[layout->address[1]];

	return left != EF_NO_NUMBER && right != EF_NO_NUMBER && abs(left - right) <= 1;
}

/* A label that is written downwards leaves a letter before a row's two addresses. */
static bool starts_with_stacked_letter(const struct ef_words *words)
{
	const struct ef_word *word = words->word;

	return words->count > 3 && word[0].length == 1 && word[0].number[EF_DEC] == EF_NO_NUMBER &&
	       word[1].number[EF_DEC] != EF_NO_NUMBER &&
	       word[1].number[EF_DEC] != word[0].number[EF_HEX] &&
	       word[1].number[EF_DEC] == word[2].number[EF_HEX] && word[2].length == 2;
}

/* A name or the label of a group of rows may come first, and have numbers of its own. */
size_t ef_find_address(const struct ef_layout *layout, const struct ef_words *words)
{
	size_t columns = layout->addresses + layout->values, first = 0;
	const struct ef_word *word = words->word;

	for (size_t i = 0; layout->name_first && i < words->count; i++)
		if (count_numbers(words, i) == columns)
			return i;
	if (layout->addresses != 1 && starts_with_stacked_letter(words))
		return 1;
	if (words->count && word->number[EF_HEX] != EF_NO_NUMBER && word->length == 2)
		return 0;
	while (first < words->count && !is_address(&word[first]))
		first++;
	if (!first || first == words->count || word[first].length > 1 || layout->name_first)
		return first;
	if (layout->addresses < EF_MAX_ADDRESS_COLUMNS)
		return layout->addresses && word[first].number[EF_HEX] ? words->count : first;
	return first + 2 < words->count && is_address_pair(layout, &word[first + 1]) ? first + 1
										     : first;
}

/* Among the numbers in a name, looks for the one after @before; @first is the fallback. */
static size_t find_successor(const struct ef_words *words, size_t first,
			     const struct ef_word *before)
{
	for (size_t i = first; i < words->count; i++)
		if (is_address(&words->word[i]) && words->word[i].length > 1 &&
		    words->word[i].number[EF_HEX] == before->number[EF_HEX] + 1)
			return i;
	return first;
}

/* Adds to @steps for each radix in which @word is the number after @before; true for any. */
static bool count_step(const struct ef_word *before, const struct ef_word *word, size_t *steps)
{
	bool any = false;

	for (enum ef_radix radix = 0; radix < EF_RADIXES; radix++) {
		if (before->number[radix] == EF_NO_NUMBER ||
		    word->number[radix] != before->number[radix] + 1)
			continue;
		steps[radix]++;
		any = true;
	}
	return any;
}

/* An address column counts up by one; it does so more often in its own radix than in the other. */
static void infer_addresses(struct ef_stretch text, struct ef_layout *layout)
{
	struct ef_word before[EF_MAX_ADDRESS_COLUMNS] = { 0 };
	size_t needed = 2 * MIN_WITNESSES, rows = 0, counted_rows = 0;
	size_t steps[EF_MAX_ADDRESS_COLUMNS][EF_RADIXES] = { 0 };
	struct ef_stretch line;
	struct ef_words words;

	for (size_t lines = 0; lines < SAMPLE_LINES && ef_cut_line(&text, &line); lines++) {
		bool counts = false, is_row;
		size_t first;

		ef_split_words(line, layout->delimiter, &words);
		first = ef_find_address(layout, &words);
		if (first)
			first = find_successor(&words, first, before);
		for (size_t i = 0; i < EF_MAX_ADDRESS_COLUMNS && first + i < words.count; i++) {
			const struct ef_word *word = &words.word[first + i];

			counts |= count_step(&before[i], word, steps[i]);
			if (is_address(word) && (!first || word->length > 1))
				before[i] = *word;
		}
		is_row = ef_byte_printed_twice(&words, 0) >= TELLING_VALUE;
		rows += is_row;
		counted_rows += is_row && counts;
	}
	/* What counts may be a list that follows the table, or a few of its values. */
	if (rows >= 2 * needed && 4 * counted_rows < rows)
		return;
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

/* Returns whether there is a byte in @radix. */
static bool count_radix(struct census *census, const struct ef_words *words, size_t first,
			enum ef_radix radix)
{
	bool any = false, full = false, padded = false, marked = false, ff = false;

	for (const struct ef_word *word = words->word + first; word < words->word + words->count;
	     word++) {
		int byte = ef_word_byte(word, radix);
		bool full_length = word->length == (radix == EF_BIN ? 8 : 2);

		if (byte == EF_NO_NUMBER || word->dubious)
			continue;
		any = true;
		full |= full_length;
		marked |= word->marked;
		padded |= full_length && word->digits[0] == '0';
		ff |= byte == UINT8_MAX;
	}
	census->padded[radix] += padded;
	census->shortened[radix] += any && !full;
	census->marked[radix] += marked;
	census->ff[radix] += ff;
	return any;
}

static void count_line(struct census *census, const struct ef_words *words, size_t first)
{
	bool any = false;

	for (enum ef_radix left = 0; left < EF_RADIXES; left++) {
		any |= count_radix(census, words, first, left);
		for (enum ef_radix right = 0; right < EF_RADIXES; right++)
			if (right != left)
				count_pair(census, words, first, left, right);
	}
	census->rows += any;
}

static void take_census(struct ef_stretch text, const struct ef_layout *layout,
			struct census *census)
{
	struct ef_stretch line;
	struct ef_words words;

	for (size_t lines = 0; lines < SAMPLE_LINES && ef_cut_line(&text, &line); lines++) {
		size_t address, longest = 0;

		ef_split_words(line, layout->delimiter, &words);
		address = layout->addresses ? ef_find_address(layout, &words) : 0;
		count_line(census, &words,
			   address < words.count ? MIN(address + layout->addresses, words.count)
						 : 0);
		for (size_t i = address; address && i < words.count; i++)
			longest = MAX(longest, count_numbers(&words, i));
		for (size_t i = 0; i <= longest && i < ARRAY_SIZE(census->after_name); i++)
			census->after_name[i]++;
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
		.marked = 2 * census->marked[radix] > census->rows,
		.padded = census->padded[radix] > census->shortened[radix] / 2,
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
	layout->name_first =
		2 * census.after_name[layout->addresses + layout->values] > census.rows;
	return layout->values && layout->addresses + layout->values >= 2;
}
