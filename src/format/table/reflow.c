/* SPDX-License-Identifier: MIT */
/*
 * Tables that have lost their lines: a cell to a line, a page to a line, or HTML. All are the same
 * stream of words, which is cut into rows where the addresses count up. Values are left to the
 * reader, and only count here in that a row prints its byte twice.
 */
#include <stdlib.h>
#include <string.h>

#include "base/ascii.h"
#include "base/macros.h"
#include "edid/block.h"
#include "format/readers.h"
#include "format/table/bytes.h"

enum {
	/* These bound the work on a file, but for one pass over it. */
	MAX_ATTEMPTS = 16,
	MAX_SOURCE = 2 << 20,
	MAX_TEXT = 1 << 16,
	MAX_WORDS = 1 << 13,
	/* In words: from a row's start to its values, and to the next legible address. */
	ROW_REACH = 24,
	GAP_REACH = 192,
	MAX_STEP = 32,
	HEADER_ROWS = 3,
	ROW_POINTS = 4,
	MIN_POINTS = 16 * ROW_POINTS,
};

/* What follows from taking a word for an address. */
struct link {
	int points;
	/* The next address; 0 if there is none. */
	size_t next;
};

struct flow {
	/* The words with one space between them, and where in the document each character was. */
	char text[MAX_TEXT];
	const char *origin[MAX_TEXT];
	struct ef_word word[MAX_WORDS];
	size_t size, count;
	/* The first word that repeats, in another radix, the byte of one from this index on. */
	size_t repeat[MAX_WORDS + 1];
	struct link links[MAX_WORDS];
	/* Of the addresses: their radix, and the index of the first. */
	enum ef_radix radix;
	size_t first;
	/* The offsets at which the lines start. */
	size_t row[MAX_WORDS], rows;
};

static bool is_space(char c)
{
	return (unsigned char)c <= ' ' || c == '|';
}

/* Skips the tags that ef_document_unwrap() leaves: unknown ones, long ones and wrapped ones. */
static bool cut_token(struct ef_stretch *text, struct ef_stretch *token)
{
	const char *at = text->start;

	for (; at < text->end && (is_space(*at) || *at == '<'); at++) {
		const char *end = at + 1;

		if (*at != '<' || (*end != '/' && ((*end | 0x20) < 'a' || (*end | 0x20) > 'z')))
			continue;
		while (end < text->end && *end != '<' && *end != '>')
			end++;
		if (end < text->end && *end == '>')
			at = end;
	}
	token->start = at;
	while (at < text->end && !is_space(*at) && *at != '<')
		at++;
	text->start = token->end = at;
	return token->start < at;
}

/* The radix in which @token seems to spell 0xff, or EF_RADIXES. */
static enum ef_radix radix_of_ff(struct ef_stretch token)
{
	const char *at = token.start;
	size_t length = token.end - at;

	if (length > 2 && *at == '0' && ef_hex_value(at[1]) < 0) {
		at += 2;
		length -= 2;
	}
	if (length <= 3 && ef_hex_value(at[0]) == 15 && (length == 1 || at[1] == at[0]))
		return EF_HEX;
	if (length == 3 && !memcmp(at, "255", 3))
		return EF_DEC;
	return length >= 4 && !memcmp(at, "1111", 4) ? EF_BIN : EF_RADIXES;
}

/* Moves @text past rows that print 0xff in two radixes. Returns a place before them, or NULL. */
static const char *sight_header(struct ef_stretch *text)
{
	const char *starts[ROW_REACH], *start = NULL;
	size_t seen[EF_RADIXES] = { 0 }, last = 0, columns = 0;
	struct ef_stretch token;

	for (size_t i = 0; columns < 2 && cut_token(text, &token); i++) {
		enum ef_radix radix = radix_of_ff(token);

		starts[i % ROW_REACH] = token.start;
		if (radix == EF_RADIXES)
			continue;
		if (!start || i - last > ROW_REACH) {
			start = starts[i < ROW_REACH ? 0 : (i + 1) % ROW_REACH];
			memset(seen, 0, sizeof(seen));
			columns = 0;
		}
		last = i;
		columns += ++seen[radix] == HEADER_ROWS;
	}
	return columns < 2 ? NULL : start;
}

static bool print_one_byte(const struct flow *flow, size_t a, size_t b)
{
	for (enum ef_radix left = 0; left < EF_RADIXES; left++) {
		int byte = ef_word_byte(&flow->word[a], left);

		for (enum ef_radix right = 0; byte != EF_NO_NUMBER && right < EF_RADIXES; right++)
			if (right != left && ef_word_byte(&flow->word[b], right) == byte)
				return true;
	}
	return false;
}

static void gather_words(struct flow *flow, struct ef_stretch source)
{
	struct ef_stretch token, rest;
	struct ef_words words;

	flow->size = flow->count = 0;
	while (cut_token(&source, &token) &&
	       (size_t)(token.end - token.start) < MAX_TEXT - flow->size) {
		flow->origin[flow->size] = token.start;
		flow->text[flow->size++] = ' ';
		for (const char *at = token.start; at < token.end; at++) {
			flow->origin[flow->size] = at;
			flow->text[flow->size++] = *at;
		}
	}
	rest = (struct ef_stretch){ flow->text, flow->text + flow->size };
	while (flow->count + EF_MAX_WORDS <= MAX_WORDS) {
		size_t taken;

		ef_split_all_words(rest, 0, &words);
		/* The last four may be nibbles whose partners are still to come. */
		taken = words.count > 4 ? words.count - 4 : words.count;
		memcpy(flow->word + flow->count, words.word, taken * sizeof(*words.word));
		flow->count += taken;
		if (taken == words.count)
			break;
		rest.start = words.word[taken].start;
	}
	flow->repeat[flow->count] = flow->count;
	for (size_t i = flow->count; i--;) {
		flow->repeat[i] = flow->repeat[i + 1];
		for (size_t j = i + 1; j < MIN(flow->repeat[i], i + ROW_REACH); j++)
			if (print_one_byte(flow, i, j))
				flow->repeat[i] = j;
	}
}

/* By how much the address @to is ahead of @from, where each block may be numbered anew. */
static int step(const struct flow *flow, size_t from, size_t to)
{
	int a = flow->word[from].number[flow->radix], b = flow->word[to].number[flow->radix];

	if (a == EF_NO_NUMBER || b == EF_NO_NUMBER || b > EF_MAX_TABLE_SIZE ||
	    flow->word[to].dubious)
		return 0;
	return b < a && a <= EF_BLOCK ? b + EF_BLOCK - a : b - a;
}

/* Links the addresses in @radix that enclose the most whole rows; returns their points. */
static int link_addresses(struct flow *flow, enum ef_radix radix)
{
	struct link *links = flow->links;
	int best = 0;

	flow->radix = radix;
	for (size_t i = flow->count; i--;) {
		links[i] = (struct link){ 0 };
		for (size_t j = i + 2; j < MIN(i + GAP_REACH, flow->count); j++) {
			int ahead = step(flow, i, j), points = links[j].points - (ahead > 1);

			if (ahead == 1 && flow->repeat[i + 1] < j)
				points +=
					ROW_POINTS + (flow->word[i].length == flow->word[j].length);
			if (ahead > 0 && ahead <= MAX_STEP && points > links[i].points)
				links[i] = (struct link){ points, j };
		}
		if (i < GAP_REACH && links[i].points >= best) {
			best = links[i].points;
			flow->first = i;
		}
	}
	return best;
}

/* Whether the word at @twin is the address at @at in the other radix; either may count from 1. */
static bool is_twin(const struct flow *flow, size_t at, size_t twin)
{
	enum ef_radix other = flow->radix == EF_HEX ? EF_DEC : EF_HEX;

	return twin < flow->count && flow->word[twin].number[other] != EF_NO_NUMBER &&
	       abs(flow->word[twin].number[other] - flow->word[at].number[flow->radix]) <= 1;
}

/* Where a second address column stands: -1 for the left, 1 for the right, or 0. */
static int side_of_twins(const struct flow *flow)
{
	size_t rows = 0, left = 0, right = 0;

	for (size_t at = flow->links[flow->first].next; at; at = flow->links[at].next, rows++) {
		left += is_twin(flow, at, at - 1);
		right += is_twin(flow, at, at + 1);
	}
	return 2 * left > rows ? -1 : 2 * right > rows;
}

static char *word_start(struct flow *flow, size_t index)
{
	return flow->text +
	       (index < flow->count ? (size_t)(flow->word[index].start - flow->text) : flow->size);
}

/* The index of the twin of the address at @at, or else @at. Up to 9 the two are alike. */
static size_t twin_of(const struct flow *flow, size_t at, int side)
{
	if (!side || is_twin(flow, at, at + side))
		return at + side;
	return is_twin(flow, at, at - side) && flow->word[at - side].number[flow->radix] ==
						       flow->word[at].number[flow->radix]
		       ? at - side
		       : at;
}

/* Small numbers in names and comments, such as "2" and "10", agree by chance. */
static bool holds_two_bytes(const struct flow *flow, size_t from, size_t end)
{
	size_t first = flow->repeat[from], second = first < end ? flow->repeat[first + 1] : end;
	const struct ef_word *word = flow->word + second;

	return second < end && print_one_byte(flow, second - 1, second) &&
	       (MAX(word[-1].length, word->length) > 2 || word->number[EF_HEX] > 0x10) &&
	       !print_one_byte(flow, first, second) && !print_one_byte(flow, first, second - 1);
}

/*
 * Starts a line at each address, and returns the size of them all. Next to an address that is
 * missing or may be a value, nothing shows whose values are whose. The checksum is blind to order,
 * so they are made illegible.
 */
static size_t cut_rows(struct flow *flow)
{
	int side = side_of_twins(flow);
	size_t at = flow->first, end;
	bool opened = true, after_whole_row = true;

	flow->rows = 0;
	do {
		size_t next = flow->links[at].next, twin = twin_of(flow, at, side);
		size_t values = MAX(at, twin) + 1;
		bool closed = next ? step(flow, at, next) == 1
				   : (flow->word[at].number[flow->radix] + 1) % EF_BLOCK <= 1;
		char *start = word_start(flow, MIN(at, twin)), *blot = word_start(flow, values);

		end = next ? MAX(values, MIN(next, twin_of(flow, next, side)))
			   : MIN(MIN(flow->repeat[values] + 2, at + ROW_REACH), flow->count);
		if (side)
			opened &= twin != at;
		else if (!after_whole_row || flow->repeat[values] >= end)
			opened &= flow->repeat[at] == flow->repeat[at + 1] &&
				  !(at && print_one_byte(flow, at - 1, at));
		if (!opened || !closed || holds_two_bytes(flow, values, end))
			memset(blot, '?', word_start(flow, end) - blot);
		start[-1] = '\n';
		flow->row[flow->rows++] = start - flow->text;
		after_whole_row = flow->repeat[values] < end;
		opened = closed;
		at = next;
	} while (at);
	return word_start(flow, end) - flow->text;
}

static size_t line_of_row(const struct flow *flow, struct ef_document *text, size_t row)
{
	return row ? ef_document_line(text, flow->origin[flow->row[row - 1]]) : 0;
}

/* With half its bytes in doubt, the cells were not in the order of rows. */
static bool is_recovered(const struct ef_table *table)
{
	size_t settled = 0;

	for (size_t at = 0; table->bytes && at < EF_BLOCK; at++)
		settled += table->bytes[at].value.certainty >= EF_PREVAILING;
	return settled > EF_BLOCK / 2;
}

/* Returns the end in @text of the last table that was read, or else its start. */
static const char *read_rows(const struct flow *flow, size_t size, struct ef_document *text,
			     struct ef_finds *finds)
{
	struct ef_table_cursor cursor = { flow->row[0], 0 };
	const char *end = text->start;

	for (;;) {
		struct ef_candidate entry = { .public.form = "datasheet table" };
		struct ef_table *table;

		if (ef_table_find(flow->text, size, &cursor, &table, NULL) != EDIDFLASH_OK)
			finds->out_of_memory = true;
		if (!table)
			return end;
		if (!is_recovered(table)) {
			ef_table_free(table);
			continue;
		}
		entry.table = table;
		entry.public.line = table->line = line_of_row(flow, text, table->line);
		for (size_t at = 0; at < table->preview->size; at++)
			table->bytes[at].line = line_of_row(flow, text, table->bytes[at].line);
		ef_finds_add(finds, &entry, table->preview->data, table->preview->size, EF_EDID);
		end = flow->origin[cursor.offset - 1] + 1;
	}
}

void ef_read_reflowed_tables(struct ef_document *text, struct ef_finds *finds)
{
	struct ef_stretch rest = { text->start, text->end };
	struct flow *flow = NULL;
	const char *start, *end;

	for (size_t i = 0; i < MAX_ATTEMPTS && (start = sight_header(&rest)); i++) {
		int in_hex;

		if (!flow && !(flow = calloc(1, sizeof(*flow)))) {
			finds->out_of_memory = true;
			return;
		}
		end = start + MIN(text->end - start, MAX_SOURCE);
		gather_words(flow, (struct ef_stretch){ start, end });
		in_hex = link_addresses(flow, EF_HEX);
		if (link_addresses(flow, EF_DEC) <= MAX(in_hex, MIN_POINTS) &&
		    link_addresses(flow, EF_HEX) <= MIN_POINTS)
			continue;
		end = read_rows(flow, cut_rows(flow), text, finds);
		rest.start = MAX(rest.start, end);
	}
	free(flow);
}
