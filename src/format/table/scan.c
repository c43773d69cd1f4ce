/* SPDX-License-Identifier: MIT */
#include "format/table/scan.h"

#include <string.h>

#include "base/ascii.h"
#include "base/macros.h"
#include "format/table/listing.h"

enum {
	/* Rows that make a header, and the most lines from one of them to the next. */
	HEADER_ROWS = 3,
	HEADER_ROW_PITCH = 5,
	LAST_HEADER_ADDRESS = 7,
	FF_ROWS = 6,
	BITS = 8,
	/* Numbered lines in a row that are worth a closer look. */
	RUN_ROWS = 6,
	/* Rows whose addresses are illegible may come before those. */
	LINES_BEFORE_RUN = 64,
	MAX_TABLE_LINES = 2048,
	MAX_ROW_LENGTH = 1024,
};

struct scanner {
	struct ef_stretch rest;
	/* The starts of the latest lines, by their count modulo the size. */
	const char *starts[LINES_BEFORE_RUN];
	size_t lines;
	/* Lines with 0xff whose addresses ascend. */
	size_t header_rows, header_first, header_last;
	int header_address;
	/* Lines with 0xff, side by side. */
	size_t ff_rows;
	/* Lines that start with consecutive numbers. */
	size_t run_rows;
	int run_address;
};

static bool is_figure(char c)
{
	return c >= '0' && c <= '9';
}

static bool is_alphanumeric(char c)
{
	return is_figure(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* Whether the word around the doubled character at @at spells 0xff. */
static bool is_ff_at(struct ef_stretch line, const char *at)
{
	const char *start = at, *end = at;

	while (start > line.start && at - start <= BITS && (start[-1] | 0x20) == (*at | 0x20))
		start--;
	while (end < line.end && end - at <= BITS && (*end | 0x20) == (*at | 0x20))
		end++;
	if (*at == '1' && end - start == BITS / 2)
		return line.end - end > BITS / 2 && !memcmp(end + 1, start, BITS / 2);
	if (end - start != (*at == '1' ? BITS : 2))
		return false;
	if (*at == '5' && (start == line.start || *--start != '2'))
		return false;
	if (start > line.start && is_alphanumeric(start[-1]) && (start[-1] | 0x20) != 'x' &&
	    start[-1] != 'b')
		return false;
	return end == line.end || !is_alphanumeric(*end) || (*end | 0x20) == 'h' || *end == 'b';
}

/* Every spelling doubles a character, so it is enough to look at every other one. */
static bool has_ff(struct ef_stretch line)
{
	static const bool doubled[256] = { ['F'] = true, ['f'] = true, ['5'] = true, ['1'] = true };
	size_t length = line.end - line.start;

	for (size_t i = 1; i < length; i += 2) {
		const char *at = line.start + i;

		if (doubled[(unsigned char)*at] &&
		    (at[-1] == *at || (i + 1 < length && at[1] == *at)) && is_ff_at(line, at))
			return true;
	}
	return false;
}

/* Reads the first word from @at on as hex, which counts well enough in decimal too. */
static int first_word_number(const char *at, const char *end)
{
	int number = 0, length = 0;

	while (at < end && !is_alphanumeric(*at))
		at++;
	if (end - at > 2 && at[0] == '0' && (at[1] | 0x20) == 'x')
		at += 2;
	for (; at < end && is_alphanumeric(*at) && (*at | 0x20) != 'h'; at++) {
		int digit = ef_hex_value(*at);

		if (digit < 0 || ++length > 4)
			return EF_NO_NUMBER;
		number = number * 16 + digit;
	}
	return length ? number : EF_NO_NUMBER;
}

static int first_figures(struct ef_stretch line)
{
	const char *at = line.start;

	while (at < line.end && (!is_figure(*at) || (at > line.start && is_alphanumeric(at[-1]))))
		at++;
	return first_word_number(at, line.end);
}

static const char *line_start(const struct scanner *scanner, size_t back)
{
	back = MIN(back, MIN(scanner->lines, LINES_BEFORE_RUN) - 1);
	return scanner->starts[(scanner->lines - 1 - back) % LINES_BEFORE_RUN];
}

static void split_earlier_line(const struct scanner *scanner, size_t back, struct ef_words *words)
{
	struct ef_stretch text = { line_start(scanner, back), scanner->rest.end }, line;

	words->count = 0;
	if (ef_cut_line(&text, &line))
		ef_split_words(line, ',', words);
}

/* Whether the line @back lines up prints @byte twice, and no other number before it. */
static bool is_bare_row(const struct scanner *scanner, size_t back, int byte)
{
	struct ef_words words;

	split_earlier_line(scanner, back, &words);
	for (size_t i = 0; i < words.count; i++)
		for (enum ef_radix radix = 0; radix < EF_RADIXES; radix++)
			if (ef_word_byte(&words.word[i], radix) == byte)
				return ef_byte_printed_twice(&words, i) == byte;
			else if (radix == EF_DEC && words.word[i].number[EF_HEX] != EF_NO_NUMBER)
				return false;
	return false;
}

static bool ends_bare_header(struct scanner *scanner, bool ff, size_t *back)
{
	size_t rows = scanner->ff_rows, bare = 0;

	scanner->ff_rows = ff ? rows + 1 : 0;
	if (ff || rows < FF_ROWS - 2 || rows > FF_ROWS + 1)
		return false;
	if (!is_bare_row(scanner, 0, 0) && !is_bare_row(scanner, rows + 1, 0))
		return false;
	for (size_t i = 1; i <= rows; i++)
		bare += is_bare_row(scanner, i, UINT8_MAX);
	*back = rows + 1;
	return bare >= HEADER_ROWS;
}

/* True once for each header, at its third row of 0xff. */
static bool shows_numbered_header(struct scanner *scanner, struct ef_stretch line, size_t *back)
{
	int address = first_figures(line);

	if (address < 1 || address > LAST_HEADER_ADDRESS)
		return false;
	if (scanner->header_rows >= HEADER_ROWS &&
	    scanner->lines - scanner->header_first <= LAST_HEADER_ADDRESS)
		return false;
	if (!scanner->header_rows || address < scanner->header_address ||
	    (scanner->lines - scanner->header_last > HEADER_ROW_PITCH &&
	     (scanner->header_rows < HEADER_ROWS || address == scanner->header_address))) {
		scanner->header_rows = 0;
		scanner->header_first = scanner->lines;
	} else if (address == scanner->header_address) {
		return false;
	}
	scanner->header_address = address;
	scanner->header_last = scanner->lines;
	*back = scanner->lines - scanner->header_first + 1;
	return ++scanner->header_rows == HEADER_ROWS;
}

static bool ends_run(struct scanner *scanner, struct ef_stretch line)
{
	int address = first_word_number(line.start, line.end);
	struct ef_words words;

	if (address == EF_NO_NUMBER)
		return false;
	scanner->run_rows = address == scanner->run_address + 1 ? scanner->run_rows + 1 : 1;
	scanner->run_address = address;
	/* Until then, a header may still show; later, too little of a table is left. */
	if (scanner->run_rows % RUN_ROWS || address < LAST_HEADER_ADDRESS || address > 0x99)
		return false;
	for (size_t back = 0; back < 2; back++) {
		split_earlier_line(scanner, back, &words);
		if (ef_byte_printed_twice(&words, 1) == EF_NO_NUMBER)
			return false;
	}
	return true;
}

/* Reads on to the next sign, for at most @limit lines; EF_SIGN_ROWS counts only if @headless. */
static bool scan(struct scanner *scanner, size_t limit, bool headless, struct ef_sighting *found)
{
	struct ef_stretch line;

	while (limit-- && ef_cut_line(&scanner->rest, &line)) {
		size_t back = 0;
		bool ff;

		if (line.end - line.start > MAX_ROW_LENGTH)
			continue;
		scanner->starts[scanner->lines++ % LINES_BEFORE_RUN] = line.start;
		ff = has_ff(line);
		if (ef_listing_size(line)) {
			found->sign = EF_SIGN_TITLE;
		} else if (ends_bare_header(scanner, ff, &back)) {
			found->sign = EF_SIGN_BARE_HEADER;
		} else if (ff && shows_numbered_header(scanner, line, &back)) {
			found->sign = EF_SIGN_NUMBERED_HEADER;
		} else if (headless && ends_run(scanner, line)) {
			found->sign = EF_SIGN_ROWS;
			back = 2 * (size_t)scanner->run_address;
		} else {
			continue;
		}
		found->text.start = line_start(scanner, back);
		return true;
	}
	return false;
}

bool ef_sight_table(struct ef_stretch text, struct ef_sighting *sighting)
{
	struct scanner scanner = { .rest = text };
	struct ef_sighting next;
	const char *seen;

	if (!scan(&scanner, SIZE_MAX, true, sighting))
		return false;
	seen = scanner.rest.start;
	if (sighting->sign == EF_SIGN_TITLE)
		sighting->text.end = text.end;
	else if (scan(&scanner, MAX_TABLE_LINES, false, &next))
		sighting->text.end = MAX(next.text.start, seen);
	else
		sighting->text.end = scanner.rest.start;
	return true;
}
