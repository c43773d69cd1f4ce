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
	TEXT_COLUMN_FRAME = 12,
	WIDEST_RULER = 32,
	SPARE_BUDGET = 1 << 18,
};

/* A line, and what one quick pass tells of it. Most lines need no closer look. */
struct line {
	struct ef_span span;
	/* It has a word that may be the header's 0xff. */
	bool has_ones;
	bool has_many_digits;
	bool has_letters;
};

#define CHARACTERS(a, b, c) ((uint32_t)(a) << 16 | (b) << 8 | (c))

/* Surveys the first line from @p on that is not blank. */
static struct line survey(const char *p)
{
	struct line line;
	unsigned int digits = 0, most_digits = 0, letters = 0, ones = 0;
	uint32_t recent = 0;

	while (ef_is_space(*p) || *p == '\n' || *p == '\r')
		p++;
	line.span = (struct ef_span){ p, ef_line_end(p) };
	for (; p < line.span.end; p++) {
		unsigned int class = ef_class(*p), lower = (uint8_t)*p | 0x20;
		unsigned int is_letter = !!(class & EF_LETTER) & (lower != 'x') & (lower != 'h');

		digits = (digits + !!(class & EF_HEX_DIGIT)) & (is_letter - 1);
		most_digits |= digits;
		letters |= is_letter;
		recent = (recent << 8 | lower) & 0xffffff;
		ones |= ((recent & 0xffff) == CHARACTERS(0, 'f', 'f')) |
			(recent == CHARACTERS('2', '5', '5')) |
			(recent == CHARACTERS('1', '1', '1'));
	}
	line.has_ones = ones;
	line.has_many_digits = most_digits >= FEWEST_ROW_DIGITS;
	line.has_letters = letters;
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
	if (score_after_offset > MAX(score, EF_MENDABLE_HEADER_SCORE - 1) &&
	    (score_after_offset == EF_HEADER_SIZE || run->numbers % 2) &&
	    ef_token_next(token->end, tail.end, &second)) {
		dump->notation = ef_notation_guess(&second, tail.end);
		dump->offset_like_byte = true;
		return begin_at(scan, &second);
	}
	/* With no header and much text after it, this is some identifier in a log's prefix. */
	if (score < EF_MENDABLE_HEADER_SCORE && run->size < EF_BLOCK &&
	    (size_t)(tail.end - tail.start) > 2 * run->size + TEXT_COLUMN_FRAME &&
	    !ef_tail_is_empty(tail))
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
	if (!memcmp(dump->bytes.data, ef_header, MIN(dump->bytes.size, EF_HEADER_SIZE)))
		ef_dump_follow(dump, EF_HEADER_SIZE);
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

	if (dump->line_end != scan->line.span.end)
		go_to_line(scan, survey(dump->rows[dump->row_count - 1].prefix.start));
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
				    !scan.line.has_letters || scan.next.has_ones;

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
