/* SPDX-License-Identifier: MIT */
/* Finds the rows that go on from a dump's first. */
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/dump.h"

enum {
	/* Enough for the largest image at a byte a line. */
	MOST_ROWS = EDIDFLASH_MAX_SIZE + 1,
	FIRST_ROW_CAPACITY = 32,
	MOST_SKIPPED_LINES = 64,
	/* More than this after a row is not its text column or comment, but more of the document.
	 */
	LONGEST_TAIL = 1024,
	TEXT_COLUMN_FRAME = 12,
	/* With fewer right bytes in its header, a dump is not followed across other lines. */
	PLAUSIBLE_HEADER_SCORE = 4,
};

enum verdict {
	ROW,
	/* Blank, a comment or a ruler. */
	IGNORED,
	FOREIGN,
	END,
};

/* The search for the next row. */
struct search {
	struct ef_dump *dump;
	struct ef_span line;
	struct ef_dump_row row;
	struct ef_run run;
	/* The line starts as the last row's did. */
	bool same_prefix;
	/* The list that held the last row was closed. */
	bool closed;
	size_t skipped_lines;
};

bool ef_dump_spend(struct ef_dump *dump, size_t cost)
{
	bool affordable = cost <= dump->budget;

	dump->budget = affordable ? dump->budget - cost : 0;
	return affordable;
}

unsigned int ef_best_header_score(const uint8_t *data, size_t size, size_t word_size)
{
	uint8_t swapped[EF_HEADER_SIZE];

	if (size < EF_HEADER_SIZE)
		return 0;
	if (word_size != 2 && word_size != 4)
		return ef_header_score(data);
	memcpy(swapped, data, sizeof(swapped));
	ef_swap_groups(swapped, sizeof(swapped), word_size);
	return MAX(ef_header_score(data), ef_header_score(swapped));
}

/* In source code, the list may go on with an expression or a name. */
static bool is_doubtful(const struct ef_dump *dump, const struct ef_run *run, const char *line_end)
{
	const char *next = ef_skip_spaces(run->end);

	if (!dump->notation.marked || dump->bytes.size % EF_BLOCK == 0)
		return run->lost_digit;
	return next < line_end && strchr(",|&^+-*/<>", *next) &&
	       !ef_tail_is_empty((struct ef_span){ next, line_end });
}

static bool add_row(struct ef_dump *dump, const struct ef_dump_row *row, const struct ef_run *run,
		    const char *line_end)
{
	if (dump->row_count == dump->row_capacity) {
		size_t capacity = MAX(FIRST_ROW_CAPACITY, 2 * dump->row_capacity);
		struct ef_dump_row *grown = reallocarray(dump->rows, capacity, sizeof(*grown));

		if (!grown) {
			dump->bytes.out_of_memory = true;
			return false;
		}
		dump->rows = grown;
		dump->row_capacity = capacity;
	}
	dump->rows[dump->row_count++] = *row;
	dump->run = *run;
	dump->line_end = line_end;
	dump->first_unread = MIN(dump->first_unread, run->first_unread);
	if (dump->notation.separator == EF_ANY_SEPARATOR)
		dump->notation.separator = run->numbers > 1 ? run->separator : EF_PLAIN_SEPARATOR;
	return true;
}

bool ef_dump_begin(struct ef_dump *dump, struct ef_span prefix, const char *line_end)
{
	struct ef_dump_row row = { .prefix = prefix };
	struct ef_run run = { 0 };
	struct ef_token first;

	dump->bytes.size = dump->row_count = 0;
	dump->first_unread = SIZE_MAX;
	dump->conditional = NULL;
	ef_run_read(prefix.end, line_end, &dump->notation, &dump->bytes, &run);
	ef_token_read(prefix.end, &first);
	dump->word_size = dump->notation.group ? dump->notation.group : first.length / 2;
	row.size = run.size;
	row.doubtful = is_doubtful(dump, &run, line_end);
	return run.size && add_row(dump, &row, &run, line_end);
}

static const struct ef_dump_row *last_row(const struct ef_dump *dump)
{
	return &dump->rows[dump->row_count - 1];
}

static size_t size_so_far(const struct ef_dump *dump)
{
	return last_row(dump)->start + last_row(dump)->size;
}

static bool is_plausible(const struct ef_dump *dump)
{
	return ef_best_header_score(dump->bytes.data, size_so_far(dump), dump->word_size) >=
		       PLAUSIBLE_HEADER_SCORE ||
	       ef_has_version(dump->bytes.data, size_so_far(dump));
}

/* Only a dump that still lacks bytes may take them from beyond its own unbroken rows. */
static bool is_hungry(const struct ef_dump *dump)
{
	const uint8_t *data = dump->bytes.data;
	size_t size = size_so_far(dump);

	if (!is_plausible(dump))
		return false;
	if (size % EF_BLOCK == 0 &&
	    ef_best_header_score(data, size, dump->word_size) > ef_header_score(data))
		return size / EF_BLOCK <= data[EF_EXTENSION_COUNT ^ (dump->word_size - 1)];
	return ef_wants_more(data, size);
}

/* Whether the first few rows are alike in their prefix and their size. */
static bool is_grid(const struct ef_dump *dump)
{
	for (size_t i = 1; i < MIN(dump->row_count, 3); i++)
		if (ef_prefix_match(dump->rows[0].prefix, dump->rows[i].prefix) == NULL ||
		    (dump->rows[0].size != dump->rows[i].size))
			return false;
	return dump->row_count > 1;
}

static void read_run(struct search *search, const char *p)
{
	struct ef_dump *dump = search->dump;

	search->run = (struct ef_run){
		.expected_size = last_row(dump)->size,
		.has_half_byte = dump->run.has_half_byte,
		.half_byte = dump->run.half_byte,
	};
	dump->bytes.size = size_so_far(dump);
	ef_run_read(p, search->line.end, &dump->notation, &dump->bytes, &search->run);
	search->row.prefix = (struct ef_span){ search->line.start, p };
	search->row.start = size_so_far(dump);
	search->row.size = search->run.size;
	search->row.irregular = false;
	search->row.doubtful = is_doubtful(dump, &search->run, search->line.end);
}

static struct ef_span tail_of(const struct search *search)
{
	return (struct ef_span){ search->run.end, search->line.end };
}

/* Whether a run is a row, and not a sentence that starts with a word like "be" or "10". */
static bool is_row(struct search *search)
{
	const struct ef_run *run = &search->run;
	struct ef_span tail = tail_of(search);
	bool has_text_column = (size_t)(tail.end - tail.start) <=
			       4 * search->dump->rows[0].size + TEXT_COLUMN_FRAME;

	if (!run->numbers)
		return false;
	if (ef_tail_is_empty(tail))
		return true;
	if (!is_plausible(search->dump) && size_so_far(search->dump) >= EF_HEADER_SIZE &&
	    !has_text_column)
		return false;
	if (run->size == run->expected_size ||
	    (run->size > 1 && (search->row.start + run->size) % EF_BLOCK == 0))
		return true;
	search->row.irregular = true;
	return run->size >= 4 || *tail.start == ',' || *tail.start == '\t' ||
	       ef_starts_with(tail.start, is_grid(search->dump) || run->lost_digit ? "  " : " ");
}

/* A dump that is itself commented out has the mark on its first row. */
static bool starts_comment(const struct search *search, const char *p, bool after_prefix)
{
	struct ef_span first = search->dump->rows[0].prefix;
	size_t length = ef_comment_mark(p);

	if (!length || (*p == '#' && search->dump->notation.separator == '#'))
		return false;
	return (after_prefix && search->same_prefix) ||
	       !memmem(first.start, (size_t)(first.end - first.start), p, length);
}

static void note_conditional(struct search *search, const char *p)
{
	const char *word = ef_skip_spaces(p + 1);

	if (*p == '#' && !search->dump->conditional && is_hungry(search->dump) &&
	    (ef_starts_with(word, "ifdef") || ef_starts_with(word, "ifndef") ||
	     (p + 1 == word && (ef_starts_with(word, "if") || ef_starts_with(word, "el")))))
		search->dump->conditional = p;
}

/* Returns where the comment at @p ends, and moves to the line where it does. */
static const char *skip_block_comment(struct search *search, const char *p)
{
	struct ef_dump *dump = search->dump;
	size_t reach = MIN((size_t)(dump->text->end - p - 2), dump->budget);
	const char *close = memmem(p + 2, reach, "*/", 2);

	if (!close) {
		ef_dump_spend(dump, reach);
		return search->line.end;
	}
	if (close > search->line.end)
		search->line = (struct ef_span){ close + 2, ef_line_end(close) };
	return close + 2;
}

/* Returns the first word or value from @p on, or NULL if only punctuation and comments follow. */
static const char *skip_punctuation(struct search *search, const char *p)
{
	const struct ef_notation *notation = &search->dump->notation;
	bool after_prefix = p > search->line.start;

	while (p < search->line.end && !ef_class(*p)) {
		if ((*p == '-' && notation->radix == 10 && ef_is_decimal(p[1])) ||
		    (*p == '\'' && notation->marked && p[1] && p[2] == '\''))
			break;
		if (starts_comment(search, p, after_prefix)) {
			note_conditional(search, p);
			return NULL;
		}
		search->closed |= *p == '}' || *p == ']' || *p == '`';
		search->row.after_repeat |= *p == '*';
		p = p[0] == '/' && p[1] == '*' ? skip_block_comment(search, p) : p + 1;
	}
	return p < search->line.end ? p : NULL;
}

/* As in "version: 01 03" or "<BLOCK1>0203...". */
static bool read_labelled_row(struct search *search)
{
	const char *p = search->line.start;
	const char *end = MIN(search->line.end, p + EF_LONGEST_PREFIX);
	bool starts_block = size_so_far(search->dump) % EF_BLOCK == 0;
	struct ef_token token;

	if (!starts_block && (search->skipped_lines || is_grid(search->dump)))
		return false;
	for (; ef_token_next(p, end, &token); p = MAX(p, search->run.end)) {
		const char *before = token.start;

		p = ef_skip_inf_fields(&token, search->line);
		read_run(search, token.start);
		while (before > search->line.start && ef_is_space(before[-1]))
			before--;
		if (search->run.numbers > 1 && search->run.lost_digit)
			search->run.end = p;
		else if (search->run.size >= EF_HEADER_SIZE ||
			 (search->run.size && !search->run.lost_digit && !starts_block &&
			  before > search->line.start && strchr(":=", before[-1]) &&
			  ef_tail_is_empty(tail_of(search))))
			return true;
	}
	return false;
}

/* A number like a byte before the first row's header is a column only if it counts on. */
static bool has_lost_its_offset(const struct search *search, const char *data)
{
	static const unsigned int radixes[] = { 16, 10, 8 };
	const struct ef_dump *dump = search->dump;
	struct ef_token first, second;
	uint64_t from, to;

	if (!dump->offset_like_byte || dump->row_count > 1 ||
	    !ef_token_next(search->line.start, data, &second) ||
	    ef_token_next(second.end, data, &first) ||
	    !ef_prefix_offset(dump->rows[0].prefix, &first))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(radixes); i++)
		if (ef_token_value(&first, radixes[i], &from) &&
		    ef_token_value(&second, radixes[i], &to) && to > from &&
		    (to == from + 1 || (to - from) % dump->rows[0].size == 0))
			return false;
	return true;
}

static bool has_words(struct ef_span span)
{
	struct ef_token token;

	return ef_token_next(span.start, span.end, &token);
}

static enum verdict read_line(struct search *search)
{
	struct ef_dump *dump = search->dump;
	struct ef_span model = last_row(dump)->prefix;
	const char *data = ef_prefix_match(model, search->line), *word;

	if (search->row.start % EF_BLOCK == 0 && has_words(model) && ef_is_ruler(search->line))
		return IGNORED;
	search->same_prefix = data && !has_lost_its_offset(search, data);
	word = skip_punctuation(search, search->same_prefix ? data : search->line.start);
	if (!word && search->same_prefix && search->row.after_repeat && has_words(model) &&
	    ef_skip_spaces(data) == search->line.end) {
		/* The offset that closes a dump says how far the "*" reaches. */
		read_run(search, data);
		return ROW;
	}
	if (!word)
		return IGNORED;
	read_run(search, word);
	/* "@80" is a memory file's address, and "..80." a text column that was wrapped. */
	if (word > search->line.start && strchr("@.", word[-1]) &&
	    search->run.size < EF_HEADER_SIZE && !(search->same_prefix && has_words(model)))
		return FOREIGN;
	if (is_row(search))
		return ROW;
	if (!is_hungry(dump) || !read_labelled_row(search))
		return FOREIGN;
	search->same_prefix = false;
	search->row.irregular = true;
	return ROW;
}

/* The next EDID, unless it is the first again: a small chip repeats itself when read further. */
static bool starts_another(const struct search *search)
{
	const struct ef_dump *dump = search->dump;
	const struct ef_dump_row *row = &search->row;
	const uint8_t *data = dump->bytes.data + row->start;
	unsigned int score = ef_best_header_score(data, row->size, dump->word_size);
	bool is_apart = row->skipped || row->irregular;

	/* A title such as a date is no first row. */
	if (dump->row_count == 1 && row->start < EF_HEADER_SIZE && row->size >= EF_HEADER_SIZE &&
	    !ef_has_header(dump->bytes.data, EF_HEADER_SIZE))
		return true;
	if (!is_plausible(dump) && row->size > 1 && ef_has_header(data + 1, row->size - 1))
		return true;
	if (score < EF_HEADER_SIZE)
		return is_apart && score >= EF_MENDABLE_HEADER_SCORE &&
		       !ef_is_blank(data, EF_HEADER_SIZE) &&
		       !ef_is_blank(data + 1, row->size - 1) &&
		       !ef_has_header(dump->bytes.data, row->start);
	/* Within an extension it may be a read that wrapped around; splitting will tell. */
	if (row->start % EF_BLOCK)
		return is_apart || row->start < EF_BLOCK || !is_hungry(dump);
	return is_apart || row->start >= EDIDFLASH_MAX_SIZE ||
	       memcmp(data, dump->bytes.data, MIN(row->size, EF_BLOCK)) != 0;
}

/* Labels count on from the first row's. Returns false if this one names another block. */
static bool check_label(struct search *search, struct ef_span text)
{
	int block = (int)(search->row.start / EF_BLOCK), label, first;

	if (search->row.start % EF_BLOCK || (label = ef_prefix_label(text)) == EF_NO_LABEL)
		return true;
	first = ef_prefix_label(search->dump->rows[0].prefix);
	if (first == EF_NO_LABEL)
		first = label > block;
	search->row.announced = label == first + block;
	return search->row.announced;
}

static enum verdict judge_row(struct search *search)
{
	const struct ef_dump *dump = search->dump;
	struct ef_dump_row *row = &search->row;
	bool has_own_prefix = search->same_prefix && has_words(row->prefix);
	bool starts_block = row->start % EF_BLOCK == 0;

	if (search->closed &&
	    !(search->same_prefix && ef_skip_spaces(row->prefix.start) < row->prefix.end))
		row->irregular = true;
	if (row->skipped && (starts_block || !has_own_prefix))
		row->irregular = true;
	if (starts_another(search))
		return END;
	if (!check_label(search, row->prefix))
		return END;
	if (!search->same_prefix &&
	    ((row->skipped && !starts_block) ||
	     (row->size < EF_HEADER_SIZE && has_words(last_row(dump)->prefix) && is_grid(dump))))
		return FOREIGN;
	if (row->announced && row->size >= EF_HEADER_SIZE)
		row->irregular = false;
	if (is_hungry(dump) || !starts_block || row->after_repeat)
		return ROW;
	/* Complete: only more of the same may follow. */
	return !row->irregular && !row->doubtful &&
			       (row->size == dump->rows[0].size || has_own_prefix ||
				*dump->run.end == ',')
		       ? ROW
		       : END;
}

static bool skip_line(struct search *search)
{
	if (!is_hungry(search->dump) || ++search->skipped_lines > MOST_SKIPPED_LINES)
		return false;
	if (!search->row.skipped)
		search->row.skipped = search->line.start;
	search->row.after_repeat = false;
	check_label(search, search->line);
	return true;
}

/* Where line breaks were lost, or never there, the next row follows on the same line. */
static bool read_run_on_row(struct search *search)
{
	size_t size = last_row(search->dump)->size;
	const char *end = MIN(search->line.end, search->line.start + EF_LONGEST_PREFIX);
	struct ef_token token = { .end = search->line.start };

	if (size < EF_HEADER_SIZE || (size_t)(search->line.end - search->line.start) < 2 * size ||
	    (search->dump->notation.marked &&
	     ef_comment_mark(token.end + strspn(token.end, ", \t"))) ||
	    !is_hungry(search->dump))
		return false;
	while (ef_token_next(token.end, end, &token)) {
		read_run(search, token.start);
		search->same_prefix = search->row.irregular = true;
		if (search->row.size == size)
			return true;
		if (search->row.size >= EF_HEADER_SIZE)
			token.end = search->run.end;
	}
	return false;
}

static bool find_row(struct search *search)
{
	struct ef_dump *dump = search->dump;
	struct ef_span tail = { dump->run.end, dump->line_end };

	search->row.start = size_so_far(dump);
	search->closed = ef_tail_closes(tail);
	search->line = tail;
	if (read_run_on_row(search))
		return judge_row(search) == ROW;
	if (tail.end - tail.start > LONGEST_TAIL)
		return false;
	if (dump->notation.marked)
		skip_punctuation(search, tail.start + strspn(tail.start, ")]}"));
	search->row.after_repeat = search->same_prefix = false;
	while (search->line.end < dump->text->end) {
		enum verdict verdict;

		search->line.start = search->line.end + 1;
		search->line.end = ef_line_end(search->line.start);
		verdict = read_line(search);
		if (verdict == ROW)
			verdict = judge_row(search);
		if (verdict == ROW)
			return true;
		if (verdict == END || !dump->budget || (verdict == FOREIGN && !skip_line(search)))
			break;
	}
	ef_dump_spend(dump, (size_t)(search->line.end - tail.end));
	return false;
}

void ef_dump_follow(struct ef_dump *dump, size_t size)
{
	while (size_so_far(dump) < size && dump->row_count < MOST_ROWS) {
		struct search search = { .dump = dump };
		const char *conditional = dump->conditional;

		if (!find_row(&search) ||
		    !add_row(dump, &search.row, &search.run, search.line.end)) {
			dump->conditional = conditional;
			break;
		}
	}
	dump->bytes.size = size_so_far(dump);
}
