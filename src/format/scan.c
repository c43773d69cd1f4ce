/* SPDX-License-Identifier: MIT */
/* Finds the first row of each dump. */
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/dump.h"
#include "format/readers.h"

enum {
	/* What a row of eight bytes takes at least, if it is not the header's. */
	FEWEST_ROW_DIGITS = 16,
	WIDEST_RULER = 32,
	SPARE_BUDGET = 1 << 18,
};

/* A line, and what one quick pass tells of it. Most lines need no closer look. */
struct line {
	struct ef_span span;
	/* It has a word that may be the header's 0xff. */
	bool has_ones;
	bool has_many_digits;
	bool has_prose;
};

enum character_role {
	COUNTS = 1 << 0,
	/* Prose or a fraction. The letters that mark numbers, x and h, are neither. */
	INTERRUPTS = 1 << 1,
	/* Doubled in ff, 255 and 11111111. */
	SPELLS_ONES = 1 << 2,
	ENDS_LINE = 1 << 3,
};

#define BOTH_CASES(first, last, role) \
	[(first)...(last)] = (role), [(first) - 'a' + 'A' ...(last) - 'a' + 'A'] = (role)

static const uint8_t roles[UINT8_MAX + 1] = {
	['\0'] = ENDS_LINE,
	['\n'] = ENDS_LINE,
	['\r'] = ENDS_LINE,
	['.'] = INTERRUPTS,
	['0'] = COUNTS,
	['1'] = COUNTS | SPELLS_ONES,
	['2' ... '4'] = COUNTS,
	['5'] = COUNTS | SPELLS_ONES,
	['6' ... '9'] = COUNTS,
	BOTH_CASES('a', 'e', COUNTS),
	BOTH_CASES('f', 'f', COUNTS | SPELLS_ONES),
	BOTH_CASES('g', 'g', INTERRUPTS),
	BOTH_CASES('i', 'w', INTERRUPTS),
	BOTH_CASES('y', 'z', INTERRUPTS),
};

/* @p is the second of two like characters. */
static bool spells_ones(const char *p, const char *line_start)
{
	if (*p == '1')
		return ef_starts_with(p, "1111111");
	if (*p == '5')
		return p - line_start >= 2 && p[-2] == '2' && !ef_is_decimal(p[1]);
	return !(roles[(uint8_t)p[1]] & INTERRUPTS) || p[1] == '.' || ef_lower(p[1]) == 'u';
}

/* Surveys the first line from @p on that is not blank. */
static struct line survey(const char *p)
{
	unsigned int digits = 0, digits_seen = 0, roles_seen = 0, role;
	struct line line = { 0 };
	char previous = '\0';

	while (ef_is_space(*p) || *p == '\n' || *p == '\r')
		p++;
	line.span.start = p;
	for (; !((role = roles[(uint8_t)*p]) & ENDS_LINE); previous = *p++) {
		digits = role & INTERRUPTS ? 0 : digits + (role & COUNTS);
		digits_seen |= digits;
		roles_seen |= role;
		if ((*p == previous) & !!(role & SPELLS_ONES))
			line.has_ones |= spells_ones(p, line.span.start);
	}
	line.span.end = p;
	line.has_many_digits = digits_seen >= FEWEST_ROW_DIGITS;
	line.has_prose = roles_seen & INTERRUPTS;
	return line;
}

struct scan {
	struct ef_dump dump;
	struct line line, next;
	/* Where the search on the line goes on. */
	const char *position;
};

static struct ef_span prefix_of(const struct scan *scan, const char *data)
{
	const char *start = scan->line.span.start;

	return (struct ef_span){ data - start <= EF_LONGEST_PREFIX ? start : data, data };
}

static bool begin_at(struct scan *scan, const struct ef_token *token)
{
	return ef_dump_begin(&scan->dump, prefix_of(scan, token->start), scan->line.span.end);
}

/* Reads a run for a look at it, without starting a dump. */
static struct ef_run probe(struct scan *scan, const struct ef_token *token)
{
	struct ef_dump *dump = &scan->dump;
	struct ef_run run = { .same_length_only = true };

	dump->bytes.size = 0;
	dump->notation = ef_notation_guess(token, scan->line.span.end);
	ef_run_read(token->start, scan->line.span.end, &dump->notation, &dump->bytes, &run);
	return run;
}

/* Bytes may count up too, but then the next row carries on. */
static bool is_ruler(const struct scan *scan, const struct ef_run *run)
{
	struct ef_token next;
	uint64_t value;

	return run->size <= WIDEST_RULER && ef_is_ruler(scan->line.span) &&
	       !(ef_token_next(scan->next.span.start, scan->next.span.end, &next) &&
		 ef_token_value(&next, 16, &value) && value == run->size);
}

/* A page write names the chip and the offset, and both are written like the bytes that follow. */
static bool is_page_write(const struct ef_dump *dump, const struct ef_run *run)
{
	const size_t lead = 2;

	return run->size == run->numbers && run->size < EF_BLOCK &&
	       run->size % EF_HEADER_SIZE == lead &&
	       ef_has_header(dump->bytes.data + lead, run->size - lead);
}

static bool begin_with_wide_row(struct scan *scan, const struct ef_token *token,
				const struct ef_run *run)
{
	struct ef_dump *dump = &scan->dump;
	const uint8_t *data = dump->bytes.data;
	size_t word = run->size / run->numbers;
	unsigned int score = ef_best_header_score(data, run->size, word);
	unsigned int score_after_offset = ef_best_header_score(data + word, run->size - word, word);
	struct ef_span tail = { run->end, scan->line.span.end };
	struct ef_token second;

	if (is_ruler(scan, run))
		return false;
	if (is_page_write(dump, run) && ef_token_next(token->end, tail.end, &second) &&
	    ef_token_next(second.end, tail.end, &second))
		return begin_at(scan, &second);
	if (score_after_offset > MAX(score, EF_MENDABLE_HEADER_SCORE - 1) &&
	    (score_after_offset == EF_HEADER_SIZE || run->numbers % 2) &&
	    ef_token_next(token->end, tail.end, &second)) {
		dump->notation = ef_notation_guess(&second, tail.end);
		dump->offset_like_byte = true;
		return begin_at(scan, &second);
	}
	/* With no header and a message after it, this is some identifier in a log's prefix. */
	if (score < EF_MENDABLE_HEADER_SCORE && run->size < EF_BLOCK &&
	    (run->numbers == 1 || !ef_fits_text_column(tail, run->size)) && !ef_tail_is_empty(tail))
		return false;
	return begin_at(scan, token);
}

/* Rows narrower than the header, down to a byte a line, prove themselves by spelling it out. */
static bool begin_with_narrow_row(struct scan *scan, const struct ef_token *token,
				  const struct ef_run *run)
{
	struct ef_dump *dump = &scan->dump;
	struct ef_span next = scan->next.span;
	struct ef_token second;
	const char *data;

	if (!scan->next.has_ones || !dump->budget || dump->bytes.data[0] != 0)
		return false;
	if (run->numbers == 1) {
		data = ef_prefix_match(prefix_of(scan, token->start), next);
		if (!ef_token_next(data ? data : next.start, next.end, &second))
			return false;
		dump->notation = ef_notation_of_pair(token, &second);
	}
	if (!begin_at(scan, token))
		return false;
	for (size_t size = 0; size < dump->bytes.size && dump->bytes.size < EF_HEADER_SIZE &&
			      !memcmp(dump->bytes.data, ef_header, dump->bytes.size);) {
		size = dump->bytes.size;
		ef_dump_follow(dump, size + 1);
	}
	if (ef_has_header(dump->bytes.data, dump->bytes.size))
		return true;
	ef_dump_spend(dump,
		      (size_t)(dump->run.end - token->start) + (size_t)(next.end - next.start));
	return false;
}

/* A line with nothing but a few bytes may start a dump whose header is damaged. */
static bool begin_with_bare_row(struct scan *scan, const struct ef_token *token)
{
	scan->dump.notation = ef_notation_guess(token, scan->dump.text->end);
	return begin_at(scan, token);
}

/* The last number of a run can be the first of the next, as in "00: 00 ff", but not "12:00:01". */
static const char *after_run(const struct ef_token *token, const struct ef_run *run)
{
	if (run->numbers < 2)
		return token->end;
	if (run->numbers > 2 && run->separator == ':')
		return run->end;
	return run->last.start;
}

static bool find_first_row(struct scan *scan)
{
	struct ef_span line = scan->line.span;
	bool is_first = scan->position == line.start, is_bare = false;
	struct ef_token token, first;

	scan->dump.offset_like_byte = false;
	for (; ef_token_next(scan->position, line.end, &token); is_first = false) {
		struct ef_run run;

		scan->position = ef_skip_inf_fields(&token, line);
		if (!token.length)
			continue;
		run = probe(scan, &token);
		scan->position = after_run(&token, &run);
		if (run.size >= EF_HEADER_SIZE
			    ? begin_with_wide_row(scan, &token, &run)
			    : run.size && begin_with_narrow_row(scan, &token, &run))
			return true;
		if (is_first && run.size) {
			first = token;
			is_bare = run.size < EF_HEADER_SIZE &&
				  ef_tail_is_empty((struct ef_span){ run.end, line.end });
		}
	}
	return is_bare && begin_with_bare_row(scan, &first);
}

static void go_to_line(struct scan *scan, struct line line)
{
	scan->line = line;
	scan->next = survey(line.span.end);
	scan->position = line.span.start;
}

static void resume_after_dump(struct scan *scan)
{
	const struct ef_dump *dump = &scan->dump;
	bool has_moved = dump->line_end != scan->line.span.end;

	if (has_moved)
		go_to_line(scan, survey(dump->rows[dump->row_count - 1].prefix.start));
	/* A few stray numbers may have swallowed the first 0 of a real dump. */
	if (!has_moved || dump->bytes.size >= EF_BLOCK || dump->run.size != 1 ||
	    dump->bytes.data[dump->bytes.size - 1])
		scan->position = dump->run.end;
}

void ef_read_dumps(struct ef_document *text, struct ef_finds *finds)
{
	struct scan scan = { .dump = { .text = text } };
	struct ef_dump *dump = &scan.dump;

	dump->budget = (size_t)(text->end - text->start) + SPARE_BUDGET;
	go_to_line(&scan, survey(text->start));
	while (scan.line.span.start < text->end && !dump->bytes.out_of_memory) {
		bool is_promising = scan.line.has_ones || scan.line.has_many_digits ||
				    !scan.line.has_prose || scan.next.has_ones;

		if (is_promising && find_first_row(&scan)) {
			ef_dump_follow(dump, SIZE_MAX);
			resume_after_dump(&scan);
			ef_dump_settle(dump, finds);
		} else {
			go_to_line(&scan, scan.next);
		}
	}
	finds->out_of_memory |= dump->bytes.out_of_memory;
	free(dump->bytes.data);
	free(dump->rows);
}
