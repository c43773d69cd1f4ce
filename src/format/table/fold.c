/* SPDX-License-Identifier: MIT */
#include "format/table/fold.h"

#include "edid/block.h"

enum {
	SAMPLE_LINES = 48,
	SHORTEST_PART = EF_BLOCK / EF_MAX_PARTS
};

/* The address that @words start with, or EF_NO_NUMBER; @after is where the next part may start. */
static int first_address(const struct ef_layout *layout, const struct ef_words *words,
			 size_t *after)
{
	size_t at = ef_find_address(layout, words);

	*after = at + layout->addresses + layout->values;
	return at < words->count ? words->word[at].number[layout->address[0]] : EF_NO_NUMBER;
}

int ef_infer_fold(struct ef_stretch text, const struct ef_layout *layout)
{
	size_t counts[EF_BLOCK + 1] = { 0 }, rows = 0, after;
	struct ef_stretch line;
	struct ef_words words;

	for (size_t lines = 0; lines < SAMPLE_LINES && ef_cut_line(&text, &line); lines++) {
		int address;

		ef_split_words(line, layout->delimiter, &words);
		address = first_address(layout, &words, &after);
		if (address == EF_NO_NUMBER)
			continue;
		rows++;
		for (size_t i = after; i + layout->values < words.count; i++) {
			int step = words.word[i].number[layout->address[0]] - address;

			if (step >= SHORTEST_PART && step <= EF_BLOCK)
				counts[step]++;
		}
	}
	for (int fold = SHORTEST_PART; fold <= EF_BLOCK; fold++)
		if (2 * counts[fold] > rows && counts[fold] >= SAMPLE_LINES / 4)
			return fold;
	return 0;
}

/* Where the second part of @line starts, or its end. */
static const char *find_second_part(const struct ef_layout *layout, struct ef_stretch line)
{
	enum ef_radix radix = layout->address[0];
	const char *found = line.end;
	struct ef_words words;
	size_t after;
	int address;

	ef_split_words(line, layout->delimiter, &words);
	address = first_address(layout, &words, &after);
	for (size_t i = after; address != EF_NO_NUMBER && i < words.count; i++) {
		const struct ef_word *word = &words.word[i];

		if (word->number[radix] != address + layout->fold ||
		    (i + 1 < words.count && word[1].number[radix] == word->number[radix]))
			continue;
		/* A value that equals the address comes just before it, or after a name. */
		if (word[-1].number[layout->value[layout->values - 1].radix] != EF_NO_NUMBER)
			return word->start;
		if (found == line.end)
			found = word->start;
	}
	return found;
}

bool ef_cut_part(const struct ef_layout *layout, size_t part, struct ef_stretch *line)
{
	if (!layout->fold)
		return !part;
	while (part-- && line->start < line->end)
		line->start = find_second_part(layout, *line);
	line->end = find_second_part(layout, *line);
	return line->start < line->end;
}
