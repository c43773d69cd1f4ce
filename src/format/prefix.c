/* SPDX-License-Identifier: MIT */
#include "format/prefix.h"

#include <string.h>

#include "base/macros.h"

enum {
	SHORTEST_RULER = 8,
	/* In UTF-8. */
	LONGEST_CHARACTER = 3,
	TEXT_COLUMN_FRAME = 8,
};

static bool same_letters(const struct ef_token *a, const struct ef_token *b)
{
	const char *p = a->start, *q = b->start;

	for (;; p++, q++) {
		while (p < a->end && ef_is_decimal(*p))
			p++;
		while (q < b->end && ef_is_decimal(*q))
			q++;
		if (p == a->end || q == b->end)
			return p == a->end && q == b->end;
		if (ef_lower(*p) != ef_lower(*q))
			return false;
	}
}

const char *ef_prefix_match(struct ef_span model, struct ef_span line)
{
	const char *p = line.start;

	for (const char *m = ef_skip_spaces(model.start); m < model.end; m = ef_skip_spaces(m)) {
		struct ef_token wanted, found;

		p = ef_skip_spaces(p);
		if (!ef_class(*m)) {
			if (*m++ != *p++)
				return NULL;
			continue;
		}
		if (!ef_class(*p))
			return NULL;
		ef_token_read(m, &wanted);
		ef_token_read(p, &found);
		if (!(wanted.length && found.length) && !same_letters(&wanted, &found))
			return NULL;
		m = wanted.end;
		p = found.end;
	}
	return p;
}

bool ef_prefix_offset(struct ef_span prefix, struct ef_token *offset)
{
	struct ef_token token = { .end = prefix.start };
	bool found = false;

	while (ef_token_next(token.end, prefix.end, &token))
		if (token.length) {
			*offset = token;
			found = token.start == prefix.start || token.start[-1] != '.';
		}
	return found;
}

bool ef_prefix_number(struct ef_span prefix, size_t index, struct ef_token *number)
{
	number->end = prefix.start;
	while (ef_token_next(number->end, prefix.end, number))
		if (number->length && index-- == 0)
			return number->start == prefix.start || number->start[-1] != '.';
	return false;
}

static int small_number(const char *p)
{
	int number = 0, digits = 0;

	for (; digits < 3 && ef_is_decimal(p[digits]); digits++)
		number = number * 10 + (p[digits] - '0');
	return digits && !ef_is_alphanumeric(p[digits]) ? number : EF_NO_LABEL;
}

static int label_at(const char *p)
{
	if (*p == '[' && ef_is_hex(p[1]) && ef_is_hex(p[2]) &&
	    (ef_starts_with(p + 3, "] good") || ef_starts_with(p + 3, "] bad") ||
	     ef_starts_with(p + 3, "] zero")))
		return ef_hex_byte(p + 1);
	if (ef_starts_with(p, "block"))
		return small_number(p + 5 + strspn(p + 5, " _#"));
	if (ef_starts_with(p, "override"))
		return small_number(p + 8 + strspn(p + 8, " ,\""));
	if (*p == '"' && ef_starts_with(p + 1 + strspn(p + 1, "0123456789"), "\"=hex"))
		return small_number(p + 1);
	return EF_NO_LABEL;
}

int ef_prefix_label(struct ef_span prefix)
{
	for (const char *p = MIN(prefix.end, prefix.start + EF_LONGEST_PREFIX); p > prefix.start;) {
		int label = label_at(--p);

		if (label != EF_NO_LABEL)
			return label;
	}
	return EF_NO_LABEL;
}

const char *ef_skip_inf_fields(const struct ef_token *word, struct ef_span line)
{
	struct ef_token block, flags;

	if (!ef_token_is(word, "override") || word->start == line.start || word->start[-1] != '_' ||
	    word->end[strspn(word->end, "\" \t")] != ',')
		return word->end;
	if (ef_token_next(word->end, line.end, &block) && block.length &&
	    ef_token_next(block.end, line.end, &flags) && flags.length)
		return flags.end;
	return word->end;
}

size_t ef_comment_mark(const char *p)
{
	if ((p[0] == '/' || p[0] == '-') && p[1] == p[0])
		return 2;
	return *p == '#' || *p == ';';
}

bool ef_tail_is_empty(struct ef_span tail)
{
	for (const char *p = tail.start; p < tail.end; p++) {
		if (ef_comment_mark(p) || (p[0] == '/' && p[1] == '*') ||
		    (p[0] == '<' && p[1] == '/'))
			break;
		if (ef_class(*p))
			return ef_starts_with(p, "tobyte");
	}
	return true;
}

bool ef_fits_text_column(struct ef_span tail, size_t size)
{
	return (size_t)(tail.end - tail.start) <= LONGEST_CHARACTER * size + TEXT_COLUMN_FRAME;
}

bool ef_tail_closes(struct ef_span tail)
{
	const char *p = tail.start + strspn(tail.start, " \t,\"'");

	return p < tail.end && (strchr("}]`", *p) || (*p == ';' && p > tail.start && p[-1] == '"'));
}

bool ef_is_ruler(struct ef_span line)
{
	struct ef_token token = { .end = line.start };
	uint64_t next = 0, value;

	line.end = MIN(line.end, line.start + EF_LONGEST_PREFIX);
	while (next < SHORTEST_RULER && ef_token_next(token.end, line.end, &token))
		if (token.length ? !ef_token_value(&token, 16, &value) || value != next++
				 : next > 0)
			return false;
	return next == SHORTEST_RULER;
}
