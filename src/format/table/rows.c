/* SPDX-License-Identifier: MIT */
#include "format/table/rows.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/table/fold.h"
#include "format/table/landmark.h"

enum {
	/* After this many lines without a clean row, the table has ended. */
	MAX_GAP_LINES = 160,
	/* Lines that the cells of one row may be spread over, after that of its address. */
	MAX_SPILLED_LINES = 4,
	/* The same where the next address shows where the row ends. */
	MAX_CONTINUATIONS = 12,
	/* How far the next row may be. */
	NEIGHBOUR_LINES = 3,
	/* In fewer, a number in the name may just happen to fit. */
	MIN_LABELLED_ROWS = 3,
};

struct line {
	struct ef_stretch text;
	struct ef_reading reading;
	int address[EF_MAX_ADDRESS_COLUMNS];
	/* The line starts with its address, and the values follow at once; they end it. */
	bool starts_with_address, lead, trail;
	/* It has nothing but an address. */
	bool bare;
};

struct reader {
	const struct ef_layout *layout;
	struct line *lines;
	size_t count;
	/* The columns keep their places from row to row. */
	bool aligned;
	/* No row has words before its address. */
	bool flush;
	struct ef_guide guide;
	struct ef_rows *rows;
};

static bool stands_among_values(const struct reader *reader, const struct ef_word *word)
{
	for (size_t i = 0; i < reader->layout->values; i++)
		if (ef_guide_expects(&reader->guide, i, word))
			return true;
	return false;
}

/* Returns the index of the first word after the addresses. */
static size_t read_addresses(const struct reader *reader, const struct ef_words *words,
			     struct line *line)
{
	const struct ef_layout *layout = reader->layout;
	size_t at = ef_find_address(layout, words), first = at;

	if (first && reader->flush)
		return 0;
	for (size_t i = 0; i < layout->addresses && at < words->count; i++, at++) {
		const struct ef_word *word = &words->word[at];

		if (word->number[EF_HEX] == EF_NO_NUMBER || stands_among_values(reader, word))
			break;
		line->address[i] = word->number[layout->address[i]];
	}
	line->starts_with_address = at > first && !first;
	return at > first ? at : 0;
}

static void forget_addresses(struct line *line)
{
	for (size_t i = 0; i < EF_MAX_ADDRESS_COLUMNS; i++)
		line->address[i] = EF_NO_NUMBER;
	line->starts_with_address = false;
}

static void read_words(const struct reader *reader, const struct ef_words *words, struct line *line)
{
	struct ef_reading whole;
	size_t first;

	forget_addresses(line);
	first = read_addresses(reader, words, line);
	ef_read_value(reader->layout, &reader->guide, words, first, &line->reading);
	if (first && !line->reading.clean && reader->layout->values > 1) {
		/* Where the address is lost, the first value was taken for it. */
		ef_read_value(reader->layout, &reader->guide, words, 0, &whole);
		if (whole.votes > line->reading.votes && whole.first_word + 1 >= first &&
		    whole.first_word < first && whole.last_word >= first &&
		    whole.last_word - whole.first_word < reader->layout->values) {
			line->reading = whole;
			if (whole.first_word == ef_find_address(reader->layout, words))
				forget_addresses(line);
		}
	}
	line->bare = first == words->count;
	line->lead = line->reading.first_word == first;
	line->trail = line->reading.last_word + 1 == words->count;
}

static bool has_neighbour(const struct reader *reader, const struct line *line)
{
	size_t index = line - reader->lines, end = MIN(index + NEIGHBOUR_LINES + 1, reader->count);

	for (size_t i = index - MIN(index, NEIGHBOUR_LINES); i < end; i++) {
		int other = reader->lines[i].address[0];

		if (i != index && MIN(other, line->address[0]) != EF_NO_NUMBER &&
		    other == line->address[0] + (i < index ? -1 : 1))
			return true;
	}
	return false;
}

static bool is_settled(const struct line *line)
{
	return line->reading.value.certainty >= EF_PREVAILING;
}

/* Whether @line is so plainly a row that others can be read by it. */
static bool is_model(const struct reader *reader, const struct line *line)
{
	return line->reading.clean && (reader->layout->values > 1 || has_neighbour(reader, line));
}

/* The first pass knows nothing of where the values stand. */
static void read_lines(struct reader *reader, struct ef_stretch text, size_t part)
{
	struct ef_stretch next;
	struct ef_words words;
	size_t gap = 0;

	while (gap < MAX_GAP_LINES && ef_cut_line(&text, &next)) {
		struct line *line = &reader->lines[reader->count];

		if (!ef_cut_part(reader->layout, part, &next))
			continue;
		reader->count++;
		line->text = next;
		ef_split_words(next, reader->layout->delimiter, &words);
		read_words(reader, &words, line);
		gap = is_model(reader, line) ? 0 : gap + 1;
	}
}

static void learn_habits(struct reader *reader)
{
	size_t models = 0, aligned = 0, leads = 0, trails = 0, labelled = 0;
	const struct line *above = NULL;

	for (const struct line *line = reader->lines; line < reader->lines + reader->count;
	     line++) {
		if (!is_model(reader, line))
			continue;
		models++;
		aligned +=
			above && ef_places_meet(above->reading.places[0], line->reading.places[0]);
		labelled += !line->starts_with_address && has_neighbour(reader, line);
		leads += line->lead;
		trails += line->trail;
		above = line;
	}
	/* Text that is not set in columns lines up by chance, where names repeat. */
	reader->aligned = 100 * (aligned + 1) >= 85 * models;
	reader->flush = labelled < MIN_LABELLED_ROWS;
	reader->guide.lead = 100 * leads >= 90 * models;
	reader->guide.trail = 100 * trails >= 90 * models;
}

static void add_row(struct reader *reader, const struct line *line)
{
	struct ef_row *row = &reader->rows->row[reader->rows->count];

	*row = (struct ef_row){
		.line = line->text,
		.value = line->reading.value,
		.landmark = ef_landmark(line->text),
	};
	memcpy(row->address, line->address, sizeof(row->address));
	if (row->value.count || line->starts_with_address || row->landmark != EF_NO_NUMBER)
		reader->rows->count++;
}

/*
 * Two rows that ran together have two words in each cell: "18 19 | Name | 02 0B | 2 11". Adds both,
 * if @line is such a pair.
 */
static bool add_merged_rows(struct reader *reader, const struct ef_words *words,
			    const struct line *line)
{
	const struct ef_layout *layout = reader->layout;
	struct line halves[2] = { *line, *line };
	struct ef_words half;

	if (!layout->delimiter || layout->addresses != 1 || layout->values < 2 ||
	    words->count < 2 || !line->starts_with_address ||
	    !ef_places_meet(words->word[0].place, words->word[1].place) ||
	    words->word[1].number[layout->address[0]] != line->address[0] + 1)
		return false;
	for (size_t turn = 0; turn < 2; turn++) {
		half.count = 0;
		for (size_t i = 2; i + 1 < words->count; i++)
			if (ef_places_meet(words->word[i].place, words->word[i + 1].place) &&
			    stands_among_values(reader, &words->word[i]))
				half.word[half.count++] = words->word[i++ + turn];
		if (!half.count)
			return false;
		ef_read_value(layout, &reader->guide, &half, 0, &halves[turn].reading);
		halves[turn].address[0] += (int)turn;
	}
	add_row(reader, &halves[0]);
	add_row(reader, &halves[1]);
	return true;
}

/* How many lines lie between @line and the row with the next address; 0 if that is not near. */
static size_t count_continuations(const struct reader *reader, const struct line *line)
{
	size_t left = MIN((size_t)(reader->lines + reader->count - line - 1), MAX_CONTINUATIONS);
	bool last = ef_landmark(line->text) == EF_CHECKSUM;

	for (size_t i = 1; i <= left; i++) {
		int step = line[i].address[0] - line->address[0];

		if (!line[i].starts_with_address)
			continue;
		if (step == 1)
			return i - 1;
		/* Another row, out of order or in the next block. */
		if (is_model(reader, &line[i]) &&
		    (last || has_neighbour(reader, &line[i]) || abs(step) < MAX_CONTINUATIONS))
			return 0;
	}
	return last ? MIN(left, MAX_SPILLED_LINES) : 0;
}

/* The same for an address that is alone on its line: its cells follow, up to the next such. */
static size_t count_spilled(const struct reader *reader, const struct line *line)
{
	size_t left = MIN((size_t)(reader->lines + reader->count - line - 1), MAX_SPILLED_LINES);

	for (size_t i = 1; i <= left; i++)
		if (line[i].starts_with_address && (line[i].bare || is_settled(&line[i])))
			return i - 1;
	return left;
}

/* A single value on a line of its own may be the row's, or a page number. */
static void hear_lone_number(const struct ef_words *words, const struct reader *reader,
			     struct line *line)
{
	const struct ef_column *column = reader->layout->value;
	struct ef_value *value = &line->reading.value;
	int byte = words->count == 1 ? ef_word_byte(words->word, column->radix) : EF_NO_NUMBER;

	if (byte == EF_NO_NUMBER || ef_word_vote(words->word, column, (uint8_t)byte) < EF_FULL_VOTE)
		return;
	ef_add_candidate(value, (uint8_t)byte);
	value->certainty = value->count == 1 ? EF_SURE : EF_DOUBTFUL;
}

/*
 * The values of a tall row may come lines after its address, where its name ends. Reads the
 * @count lines after @line as part of it; returns how many it has taken.
 */
static size_t gather(const struct reader *reader, struct line *line, size_t count)
{
	const struct ef_guide unguided = { 0 };
	struct ef_words words = { .count = 0 }, more;
	struct ef_reading reading;

	for (size_t taken = 1; taken <= count; taken++) {
		size_t kept = MIN(words.count, EF_RADIXES);

		ef_split_words(line[taken].text, reader->layout->delimiter, &more);
		if (reader->layout->values == 1) {
			hear_lone_number(&more, reader, line);
			continue;
		}
		memmove(words.word, words.word + words.count - kept, kept * sizeof(*words.word));
		words.count = MIN(kept + more.count, EF_MAX_WORDS);
		memcpy(words.word + kept, more.word, (words.count - kept) * sizeof(*more.word));
		ef_read_value(reader->layout, &unguided, &words, 0, &reading);
		if (reading.value.certainty >= EF_PREVAILING) {
			line->reading.value = reading.value;
			line->text.end = line[taken].text.end;
			return taken;
		}
	}
	return 0;
}

static size_t complete_row(const struct reader *reader, struct line *line)
{
	size_t count;

	if (!line->starts_with_address ||
	    (is_settled(line) && (reader->aligned || reader->layout->values > 1)))
		return 0;
	count = count_continuations(reader, line);
	if (!count && line->bare && reader->layout->values > 1)
		count = count_spilled(reader, line);
	return gather(reader, line, count);
}

/* The second pass reads each line by the clean rows around it. */
static void make_rows(struct reader *reader)
{
	const struct line *end = reader->lines + reader->count, *below = reader->lines;
	const struct ef_layout *layout = reader->layout;
	struct ef_words words;

	for (struct line *line = reader->lines; line < end; line++) {
		size_t spilled;

		while (below < end && (below <= line || !is_model(reader, below)))
			below++;
		reader->guide.below = reader->aligned && below < end ? below->reading.places : NULL;
		ef_split_words(line->text, layout->delimiter, &words);
		read_words(reader, &words, line);
		if (add_merged_rows(reader, &words, line))
			continue;
		spilled = complete_row(reader, line);
		if (reader->aligned && is_model(reader, line))
			reader->guide.above = line->reading.places;
		add_row(reader, line);
		line += spilled;
	}
}

bool ef_read_rows(struct ef_stretch text, const struct ef_layout *layout, struct ef_rows *rows)
{
	struct reader reader = { .layout = layout, .rows = rows };
	struct ef_stretch rest = text, line;
	size_t parts = layout->fold ? EF_MAX_PARTS : 1, lines = 1;

	while (ef_cut_line(&rest, &line))
		lines += parts;
	reader.lines = calloc(lines, sizeof(*reader.lines));
	*rows = (struct ef_rows){ .row = calloc(2 * lines, sizeof(*rows->row)) };
	if (!reader.lines || !rows->row) {
		free(reader.lines);
		free(rows->row);
		return false;
	}
	for (size_t part = 0; part < parts; part++)
		read_lines(&reader, text, part);
	learn_habits(&reader);
	make_rows(&reader);
	free(reader.lines);
	return true;
}
