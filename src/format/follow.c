/* SPDX-License-Identifier: MIT */
/* Finds the rows that go on from a dump's first. */
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/dump.h"

enum {
	/* Enough for the largest image at a byte a line. */
	MOST_ROWS = EDIDFLASH_MAX_SIZE + 1,
	MOST_SKIPPED_LINES = 64,
	/* More than this after a row is no comment, but more of the document. */
	LONGEST_TAIL = 1024,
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

static void read_run(struct search *search, const char *p)
{
	struct ef_dump *dump = search->dump;

	search->run.expected_size = ef_dump_last_row(dump)->size;
	search->run.has_half_byte = dump->run.has_half_byte;
	search->run.half_byte = dump->run.half_byte;
	dump->bytes.size = ef_dump_size(dump);
	ef_run_read(p, search->line.end, &dump->notation, &dump->bytes, &search->run);
	search->row.prefix = (struct ef_span){ search->line.start, p };
	search->row.start = ef_dump_size(dump);
	search->row.size = search->run.size;
	search->row.irregular = false;
	search->row.doubtful = ef_dump_doubts(dump, &search->run, search->line.end);
}

static struct ef_span tail_of(const struct search *search)
{
	return (struct ef_span){ search->run.end, search->line.end };
}

/* With the run just read. Narrow rows cannot be plausible before the header is complete. */
static bool may_be_edid(const struct ef_dump *dump)
{
	if (ef_dump_size(dump) >= EF_HEADER_SIZE)
		return ef_dump_is_plausible(dump);
	return !memcmp(dump->bytes.data, ef_header, MIN(dump->bytes.size, EF_HEADER_SIZE));
}

/* Whether a run is a row, and not a sentence that starts with a word like "be" or "10". */
static bool is_row(struct search *search)
{
	const struct ef_run *run = &search->run;
	struct ef_span tail = tail_of(search);

	if (!run->numbers)
		return false;
	if (ef_tail_is_empty(tail))
		return true;
	if (!may_be_edid(search->dump) && !ef_fits_text_column(tail, search->dump->rows[0].size))
		return false;
	if (run->size == run->expected_size ||
	    (run->size > 1 && (search->row.start + run->size) % EF_BLOCK == 0))
		return true;
	search->row.irregular = true;
	return run->size >= 4 || *tail.start == ',' || *tail.start == '\t' ||
	       ef_starts_with(tail.start,
			      ef_dump_is_grid(search->dump) || run->lost_digit ? "  " : " ");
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

	if (*p == '#' && !search->dump->conditional && ef_dump_is_hungry(search->dump) &&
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

/* Whether the run is all that follows a colon or an equals sign. */
static bool is_whole_value(const struct search *search)
{
	const char *p = search->row.prefix.end;

	while (p > search->line.start && ef_is_space(p[-1]))
		p--;
	return p > search->line.start && strchr(":=", p[-1]) && ef_tail_is_empty(tail_of(search));
}

/* As in "version: 01 03" or "<BLOCK1>0203...". */
static bool read_labelled_row(struct search *search)
{
	const char *p = search->line.start;
	const char *end = MIN(search->line.end, p + EF_LONGEST_PREFIX);
	bool starts_block = ef_dump_size(search->dump) % EF_BLOCK == 0;
	struct ef_token token;

	if (!starts_block && (search->skipped_lines || ef_dump_is_grid(search->dump)))
		return false;
	while (ef_token_next(p, end, &token)) {
		p = ef_skip_inf_fields(&token, search->line);
		/* A lone digit belongs to the label. */
		if (token.end - token.start == 1 && !search->dump->notation.short_bytes)
			continue;
		read_run(search, token.start);
		if (search->run.size >= EF_HEADER_SIZE ||
		    (search->run.size && !starts_block && is_whole_value(search)))
			return true;
		p = MAX(p, search->run.end);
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

/* Notes a word that cuts the run short, if the row would be whole with a byte or two there. */
static void note_typo(const struct search *search)
{
	struct ef_dump *dump = search->dump;
	const struct ef_run *run = &search->run;
	struct ef_token word, next;
	const char *mask = run->end + strspn(run->end, " \t,");
	size_t size = dump->bytes.size, missing = run->expected_size - run->size;

	if (dump->typo.start || run->size >= run->expected_size ||
	    run->expected_size < EF_HEADER_SIZE ||
	    !ef_token_next(run->end, search->line.end, &word) || !ef_dump_is_hungry(dump))
		return;
	/* A mask such as "**" is no word, and the byte after it is not to blame. */
	if (strspn(mask, "*?") >= 2)
		word = (struct ef_token){ .start = mask, .end = mask + strspn(mask, "*?") };
	if (ef_token_next(word.end, search->line.end, &next)) {
		struct ef_run rest = { .expected_size = missing - 1 };

		ef_run_read(next.start, search->line.end, &dump->notation, &dump->bytes, &rest);
		dump->bytes.size = size;
		missing -= rest.size;
	}
	if (missing <= MAX(2, dump->notation.group)) {
		dump->typo = (struct ef_span){ word.start, word.end };
		dump->before_typo = size;
	}
}

static enum verdict read_line(struct search *search)
{
	struct ef_dump *dump = search->dump;
	struct ef_span model = ef_dump_last_row(dump)->prefix;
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
	note_typo(search);
	if (is_row(search))
		return ROW;
	if (!ef_dump_is_hungry(dump) || !read_labelled_row(search))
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
	if (row->size > 1 && ef_has_header(data + 1, row->size - 1) && !ef_dump_is_plausible(dump))
		return true;
	/* The first byte of a dump without offsets can pass for one. */
	if (row->size >= EF_HEADER_SIZE - 1 && row->size != dump->rows[0].size &&
	    has_words(row->prefix) && !memcmp(data, ef_header + 1, EF_HEADER_SIZE - 1))
		return true;
	if (score < EF_HEADER_SIZE)
		return is_apart && score >= EF_MENDABLE_HEADER_SCORE &&
		       !ef_is_blank(data, EF_HEADER_SIZE) &&
		       !ef_is_blank(data + 1, row->size - 1) &&
		       !ef_has_header(dump->bytes.data, row->start);
	/* Within a block it may be a read or a write that wrapped around; splitting will tell. */
	if (row->start % EF_BLOCK)
		return is_apart || row->prefix.start != dump->line_end + 1 ||
		       row->size != dump->rows[0].size || !ef_dump_is_hungry(dump);
	return is_apart || row->start >= EDIDFLASH_MAX_SIZE ||
	       memcmp(data, dump->bytes.data, MIN(row->size, EF_BLOCK)) != 0;
}

/* Whether the row just read is what a row that is there twice has pushed out of the last block. */
static bool was_pushed_out(const struct search *search)
{
	const struct ef_dump *dump = search->dump;
	const uint8_t *end = dump->bytes.data + search->row.start;
	size_t size = search->row.size;
	uint8_t excess;

	if (!search->same_prefix || !size || search->row.start > EF_LARGEST_MENDED ||
	    ef_sum(end - EF_BLOCK, EF_BLOCK) == 0)
		return false;
	excess = ef_sum(dump->bytes.data, search->row.start + size);
	for (const uint8_t *row = dump->bytes.data; row + 2 * size <= end; row += size)
		if (!memcmp(row, row + size, size) && ef_sum(row, size) == excess)
			return true;
	return false;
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
	if (starts_another(search) || !(check_label(search, row->prefix) || was_pushed_out(search)))
		return END;
	if (!search->same_prefix &&
	    ((row->skipped && !starts_block) ||
	     (row->size < EF_HEADER_SIZE && has_words(ef_dump_last_row(dump)->prefix) &&
	      ef_dump_is_grid(dump))))
		return FOREIGN;
	if (row->announced && row->size >= EF_HEADER_SIZE)
		row->irregular = false;
	if (!starts_block || row->after_repeat || ef_dump_is_hungry(dump))
		return ROW;
	/* Complete: only more of the same may follow. */
	if (row->irregular || row->doubtful)
		return END;
	return row->size == dump->rows[0].size || has_own_prefix || *dump->run.end == ',' ? ROW
											  : END;
}

static bool skip_line(struct search *search)
{
	if (!ef_dump_is_hungry(search->dump) || ++search->skipped_lines > MOST_SKIPPED_LINES)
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
	size_t size = ef_dump_last_row(search->dump)->size;
	const char *end = MIN(search->line.end, search->line.start + EF_LONGEST_PREFIX);
	struct ef_token token = { .end = search->line.start };

	if (size < EF_HEADER_SIZE || (size_t)(search->line.end - search->line.start) < 2 * size ||
	    (search->dump->notation.marked &&
	     ef_comment_mark(token.end + strspn(token.end, ", \t"))) ||
	    !ef_dump_is_hungry(search->dump))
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

	search->row = (struct ef_dump_row){ .start = ef_dump_size(dump) };
	search->skipped_lines = 0;
	search->closed = tail.start < tail.end && ef_tail_closes(tail);
	search->line = tail;
	if (read_run_on_row(search))
		return judge_row(search) == ROW;
	if (tail.end - tail.start > LONGEST_TAIL)
		return false;
	if (dump->notation.marked && tail.start < tail.end)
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
	struct search search = { .dump = dump };

	while (ef_dump_size(dump) < size && dump->row_count < MOST_ROWS) {
		const char *conditional = dump->conditional;

		if (!find_row(&search) ||
		    !ef_dump_add_row(dump, &search.row, &search.run, search.line.end)) {
			dump->conditional = conditional;
			break;
		}
	}
	dump->bytes.size = ef_dump_size(dump);
}
