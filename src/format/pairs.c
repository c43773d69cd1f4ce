/* SPDX-License-Identifier: MIT */
/*
 * Bytes that each come with their address, where these do not make rows: several on a line, as in
 * "e[0] = 0x00; e[1] = 0xff;", or one for a range, as in a memory file's "[1..6] : FF;".
 */
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/prefix.h"
#include "format/readers.h"

enum {
	/* From one pair to the next, with any comments. */
	LONGEST_GAP = 1024,
	SPARE_BUDGET = 1 << 20,
};

struct pair {
	struct ef_token first, last, value;
};

struct reader {
	const struct ef_document *text;
	struct ef_bytes *bytes;
	/* The bytes that may yet be made; with ranges, a small file could make any number. */
	size_t budget;
	unsigned int value_radix;
	/* How far the search for pairs has come. */
	const char *position;
};

static bool read_pair(const struct ef_token *first, struct pair *pair)
{
	const char *p = ef_skip_spaces(first->end);

	pair->first = pair->last = *first;
	if (ef_starts_with(p, "..")) {
		ef_token_read(ef_skip_spaces(p + 2), &pair->last);
		p = ef_skip_spaces(pair->last.end);
	}
	p = ef_skip_spaces(p + (*p == ']'));
	if (!first->length || !pair->last.length || (*p != ':' && *p != '='))
		return false;
	p = ef_skip_spaces(p + 1 + (p[1] == '>'));
	ef_token_read(p, &pair->value);
	return ef_class(*p);
}

static const char *skip_comment(const char *p, const char *end)
{
	const char *close = p[0] == '/' && p[1] == '*' ? "*/" : "\n";
	const char *found;

	if (*close == '\n' && (*p == ';' || !ef_comment_mark(p)))
		return p + 1;
	found = memmem(p, (size_t)(end - p), close, strlen(close));
	return found ? found + strlen(close) : end;
}

static bool find_pair(struct reader *reader, struct pair *pair)
{
	const char *p = reader->position;
	const char *end = p + MIN(LONGEST_GAP, reader->text->end - p);
	struct ef_token token;
	bool found = false;

	while (p < end && !found) {
		if (!ef_class(*p)) {
			p = skip_comment(p, end);
			continue;
		}
		ef_token_read(p, &token);
		found = read_pair(&token, pair);
		if (!found)
			p = token.end;
	}
	reader->position = p;
	return found;
}

/* The header's 0xff gives it away. Source code has no mark on decimals. Returns 0 if none fits. */
static unsigned int radix_of_ones(const struct ef_token *token)
{
	static const unsigned int radixes[] = { 10, 16, 8, 2 };
	uint64_t value;

	for (size_t i = 0; i < ARRAY_SIZE(radixes); i++)
		if (ef_token_value(token, radixes[i], &value) && value == UINT8_MAX)
			return radixes[i];
	return 0;
}

static bool is_number(const struct ef_token *token, uint64_t number)
{
	uint64_t value;

	return ef_token_value(token, 16, &value) && value == number;
}

/* Whether the header starts at the position, and cannot be left to the reader of rows. */
static bool starts_header(struct reader *reader)
{
	struct pair zero, ones;
	struct ef_token first;

	ef_token_read(reader->position, &first);
	if (!read_pair(&first, &zero))
		return false;
	reader->position = zero.value.end;
	if (!is_number(&zero.value, 0) || !find_pair(reader, &ones) || !is_number(&ones.first, 1))
		return false;
	reader->value_radix = radix_of_ones(&ones.value);
	return reader->value_radix &&
	       (ones.last.start != ones.first.start ||
		!memchr(zero.value.end, '\n', (size_t)(ones.first.start - zero.value.end)));
}

/* Returns where a value ends that is not a plain byte, or NULL. */
static const char *read_value(const struct reader *reader, const struct ef_token *token,
			      uint64_t *value)
{
	const char *next = ef_skip_spaces(token->end);

	if (*next && strchr("|&^+-*/<>(", *next) && !ef_comment_mark(next) &&
	    !ef_starts_with(next, "/*"))
		return next + 1;
	return ef_token_value(token, reader->value_radix, value) && *value <= UINT8_MAX
		       ? NULL
		       : token->end;
}

static struct ef_flaw add_pair(struct reader *reader, const struct pair *pair, unsigned int radix)
{
	struct ef_flaw flaw = { .where = pair->first.start, .expected = reader->bytes->size };
	uint64_t first = 0, last, value;
	const char *end;

	if (!ef_token_value(&pair->first, radix, &first) || first != reader->bytes->size ||
	    !ef_token_value(&pair->last, radix, &last) || last < first) {
		flaw.kind = EF_OUT_OF_PLACE;
		flaw.found = (size_t)first;
	} else if ((end = read_value(reader, &pair->value, &value))) {
		flaw.kind = EF_NOT_A_BYTE;
		memcpy(flaw.word, pair->value.start,
		       MIN((size_t)(end - pair->value.start), sizeof(flaw.word) - 1));
	} else {
		for (; first <= MIN(last, EDIDFLASH_MAX_SIZE - 1) && reader->budget;
		     first++, reader->budget--)
			ef_bytes_add(reader->bytes, (uint8_t)value);
	}
	return flaw;
}

static struct ef_find read_pairs(struct reader *reader, const char *start, unsigned int radix)
{
	struct ef_find find = {
		.form = "list of bytes", .start = start, .end = start, .has_offsets = true
	};
	struct pair pair = { .first.end = start };

	reader->bytes->size = 0;
	for (reader->position = start; find_pair(reader, &pair); reader->position = find.end) {
		find.flaw = add_pair(reader, &pair, radix);
		if (find.flaw.kind)
			break;
		find.end = pair.value.end;
	}
	find.data = reader->bytes->data;
	find.size = reader->bytes->size;
	if (!find.size || ef_wants_more(find.data, find.size))
		return find;
	/* An element that is assigned again spoils the EDID; whatever else follows it does not. */
	if (find.flaw.kind && find.flaw.found && find.flaw.found < find.size &&
	    *pair.first.end == ']')
		find.size = MIN(find.size, EF_CHECKSUM);
	else
		find.flaw.kind = EF_NO_FLAW;
	return find;
}

/* Addresses are in the radix in which more of them follow on. */
static struct ef_find read_in_best_radix(struct reader *reader, const char *start)
{
	struct ef_find find = read_pairs(reader, start, 16);
	const char *end_in_hex = find.end;

	if (!ef_has_header(find.data, find.size))
		return find;
	find = read_pairs(reader, start, 10);
	return find.end >= end_in_hex ? find : read_pairs(reader, start, 16);
}

/* Returns the address 0 that stands before the colon or equals sign at @p, or NULL. */
static const char *zero_before(const char *p, const char *start)
{
	const char *end;

	while (p > start && (ef_is_space(p[-1]) || p[-1] == ']'))
		p--;
	for (end = p; p > start && p[-1] == '0';)
		p--;
	if (p < end && p - start >= 2 && ef_starts_with(p - 2, "0x"))
		p -= 2;
	return p < end && (p == start || !ef_class(p[-1])) ? p : NULL;
}

void ef_read_pairs(struct ef_document *text, struct ef_finds *finds)
{
	struct reader reader = {
		.text = text,
		.bytes = &finds->scratch,
		.budget = (size_t)(text->end - text->start) + SPARE_BUDGET,
	};

	for (const char *p = text->start; reader.budget && (p = strpbrk(p, ":="));) {
		const char *start = zero_before(p++, text->start);
		struct ef_find find;

		if (!start)
			continue;
		reader.position = start;
		if (starts_header(&reader)) {
			find = read_in_best_radix(&reader, start);
			if (ef_has_header(find.data, find.size)) {
				ef_split_text(finds, text, &find);
				ef_document_erase(text, find.start, find.end);
			}
		}
		p = MAX(p, reader.position);
	}
}
