/* SPDX-License-Identifier: MIT */
#include "format/run.h"

#include <string.h>

#include "base/macros.h"
#include "format/prefix.h"

enum {
	NUMBERS_PEEKED = 3,
	HALF_ROW = 8,
	/* A shorter string of odd length is an offset or a serial, not a wrapped line. */
	SHORTEST_WRAPPED_STRING = 17,
};

/* The punctuation between two numbers. */
struct gap {
	const char *end;
	size_t spaces;
	bool has_comma;
	int separator;
};

/* The header's 0xff gives the radix away. */
static bool notation_of_ones(const struct ef_token *token, struct ef_notation *notation)
{
	static const struct {
		const char *spelling;
		unsigned int radix, group;
	} ones[] = {
		{ "255", 10, 1 },   { "377", 8, 1 },	{ "11111111", 2, 1 },
		{ "65535", 10, 2 }, { "177777", 8, 2 },
	};

	if (token->length < 3)
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(ones); i++)
		if (token->length == strlen(ones[i].spelling) && !token->radix &&
		    ef_starts_with(token->digits, ones[i].spelling)) {
			notation->radix = ones[i].radix;
			notation->group = ones[i].group;
			return true;
		}
	return false;
}

/* What printf() makes of a signed char from 0x80 up. */
static bool is_sign_extended(const struct ef_token *token)
{
	return token->length == 8 && ef_starts_with(token->digits, "ffffff") &&
	       ef_digit(token->digits[6]) >= 8;
}

static size_t marked_group(const struct ef_token *token)
{
	uint64_t value;

	/* Assemblers write 0FFh. */
	if (token->radix != 16 || token->length <= 3)
		return 1;
	if (ef_token_value(token, 16, &value) && value == 0xff)
		return 1;
	return token->length == 4 || token->length == 8 ? token->length / 2 : 0;
}

struct ef_notation ef_notation_guess(const struct ef_token *first, const char *end)
{
	struct ef_notation notation = {
		.radix = 16,
		.group = first->length <= 2,
		.short_bytes = first->length == 1,
		.separator = EF_ANY_SEPARATOR,
	};
	struct ef_token token = *first;

	for (int i = 0; i < NUMBERS_PEEKED; i++) {
		const char *gap = token.end;
		bool more = ef_token_next(gap, end, &token) && token.length;

		if (first->radix || (more && token.radix && *gap == ',')) {
			notation.marked = true;
			notation.radix = 10;
			notation.group = marked_group(more && token.radix ? &token : first);
			if (more && first->length <= 2 && is_sign_extended(&token))
				notation.group = 1;
			/* One mark for a string in groups: 0x00ffffff ffffff00 or 64'h00_ff. */
			if (more && !token.radix && token.length == first->length &&
			    token.start - gap == 1 && (*gap == ' ' || *gap == '_'))
				notation.group = 0;
			break;
		}
		if (!more || notation_of_ones(&token, &notation))
			break;
		/* Java's bytes are signed. */
		if (notation.short_bytes && token.start[-1] == '-' && token.start - gap > 1 &&
		    ef_token_is(&token, "1")) {
			notation.radix = 10;
			break;
		}
	}
	return notation;
}

struct ef_notation ef_notation_of_pair(const struct ef_token *first, const struct ef_token *second)
{
	struct ef_notation notation = ef_notation_guess(second, second->end);

	notation_of_ones(second, &notation);
	notation.short_bytes = first->length == 1;
	return notation;
}

static bool is_filler(const struct ef_token *token)
{
	static const char *const words[] = { "byte", "tobyte", "char", "unsigned",
					     "u8",   "uint8",  "t",    "ack" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (ef_token_is(token, words[i]))
			return true;
	return false;
}

/* Returns the length of a C character constant such as 'A' or '\n', or 0. */
static size_t character_constant(const char *p, uint8_t *value)
{
	if (p[0] != '\'' || (uint8_t)p[1] < ' ')
		return 0;
	*value = (uint8_t)p[1];
	if (p[1] != '\\')
		return p[2] == '\'' ? 3 : 0;
	*value = p[2] == 'n' ? '\n' : 0;
	return (p[2] == 'n' || p[2] == '0') && p[3] == '\'' ? 4 : 0;
}

/* Gives up at another opening, or a line full of them would be searched once for each. */
static const char *skip_comment(const char *p, const char *line_end)
{
	for (p += 2; p < line_end && (p[0] != '/' || p[1] != '*'); p++)
		if (p[0] == '*' && p[1] == '/')
			return p + 2;
	return NULL;
}

/* A character constant or a minus sign is part of a value. */
static bool starts_value(const char *p, const struct ef_notation *notation, const struct gap *gap)
{
	uint8_t character;

	if (*p == '-')
		return notation->radix == 10 && ef_is_decimal(p[1]) &&
		       (gap->spaces || gap->has_comma) && !gap->separator;
	return notation->marked && gap->has_comma && character_constant(p, &character);
}

static void read_gap(const char *p, const char *line_end, const struct ef_notation *notation,
		     struct gap *gap)
{
	bool has_bracket = false;

	*gap = (struct gap){ 0 };
	for (; p < line_end && !ef_class(*p); p++) {
		const char *after;

		if (ef_is_space(*p)) {
			gap->spaces++;
		} else if (*p == ',') {
			gap->has_comma = true;
		} else if (starts_value(p, notation, gap)) {
			break;
		} else if (p[0] == '/' && p[1] == '*' && (after = skip_comment(p, line_end))) {
			p = after - 1;
		} else if (strchr("(){}[]", *p)) {
			has_bracket = true;
		} else if (!gap->separator && !strchr("\"'`+\\$%", *p)) {
			gap->separator = (uint8_t)*p;
			if (p[0] == '/' && p[1] == '*')
				break;
		}
	}
	/* Brackets end a run, except between the lists within a list. */
	if (has_bracket && !gap->has_comma && !gap->separator)
		gap->separator = ')';
	gap->end = p;
}

/* Whether the rest of the line shows the letters and digits among @size bytes, and no others. */
static bool renders(const char *p, const char *line_end, const uint8_t *data, size_t size)
{
	if (!ef_fits_text_column((struct ef_span){ p, line_end }, size))
		return false;
	for (size_t i = 0; i <= size; i++) {
		if (i < size && !ef_is_alphanumeric((char)data[i]))
			continue;
		while (p < line_end && !ef_is_alphanumeric(*p))
			p++;
		if (i == size || p == line_end)
			return i == size && p == line_end;
		if (ef_lower(*p++) != ef_lower((char)data[i]))
			break;
	}
	return false;
}

/* A text column can start like a byte. Any two of three signs tell them apart. */
static bool starts_text_column(const struct gap *gap, const struct gap *usual, const char *line_end,
			       const struct ef_bytes *bytes, const struct ef_run *run)
{
	bool is_full = run->size == run->expected_size;
	bool is_apart = gap->spaces > usual->spaces;

	if ((gap->has_comma && usual->has_comma) || !(is_full || is_apart) || bytes->out_of_memory)
		return false;
	if (is_full && is_apart && run->size > HALF_ROW)
		return true;
	return renders(gap->end, line_end, bytes->data + bytes->size - run->size, run->size);
}

/* As in DOS debug's "00 ff ff ff ff ff ff 00-06 af ...". */
static bool halves_row(const struct gap *gap, const char *line_end, const struct ef_run *run)
{
	return run->numbers == HALF_ROW && run->size == HALF_ROW &&
	       run->separator == EF_PLAIN_SEPARATOR && strchr("-|:", gap->separator) &&
	       line_end - gap->end >= 3 * HALF_ROW - 1;
}

static bool add_hex_string(const struct ef_token *token, const struct ef_notation *notation,
			   struct ef_bytes *bytes, struct ef_run *run)
{
	bool is_odd = (token->length + run->has_half_byte) % 2;

	if (!token->length || (token->radix && (token->radix != 16 || !notation->marked)) ||
	    (is_odd && token->length < SHORTEST_WRAPPED_STRING))
		return false;
	for (size_t i = 0; i < token->length; i++) {
		unsigned int digit = ef_digit(token->digits[i]);

		if (run->has_half_byte)
			ef_bytes_add(bytes, (uint8_t)(run->half_byte << 4 | digit));
		run->half_byte = (uint8_t)digit;
		run->has_half_byte = !run->has_half_byte;
	}
	return true;
}

static bool is_written_in(const struct ef_notation *notation, const struct ef_token *token,
			  bool after_comma)
{
	if (token->radix)
		return notation->marked;
	/* Source code may mix in decimals, but a leading zero would make them octal. */
	if (notation->marked)
		return (after_comma || *token->end == ',') &&
		       (token->length == 1 || *token->digits != '0');
	if (notation->radix == 2)
		return token->length == 8;
	return token->length <= (notation->radix == 16 ? 2 : 3 * notation->group);
}

static bool add_number(const struct ef_token *token, bool negative, bool after_comma,
		       const struct ef_notation *notation, struct ef_bytes *bytes,
		       struct ef_run *run)
{
	bool is_bare_hex = notation->radix == 16;
	uint64_t value;

	if (notation->group == 0)
		return add_hex_string(token, notation, bytes, run);
	if (is_bare_hex && !token->length && ef_token_is(token, "xx")) {
		run->first_unread = MIN(run->first_unread, bytes->size);
		ef_bytes_add(bytes, 0);
		return true;
	}
	if (notation->group == 1 && is_sign_extended(token) &&
	    (token->radix ? notation->marked : is_bare_hex)) {
		ef_bytes_add(bytes, ef_hex_byte(token->digits + 6));
		return true;
	}
	if (!ef_token_value(token, notation->radix, &value) || value >> 8 * notation->group ||
	    !is_written_in(notation, token, after_comma))
		return false;
	run->lost_digit |= is_bare_hex && token->length == 1 && !notation->short_bytes;
	if (negative)
		value = -value;
	for (size_t i = notation->group; i-- > 0;)
		ef_bytes_add(bytes, (uint8_t)(value >> 8 * i));
	return true;
}

/* Adds the value at @p, and makes it the last of @run. */
static bool add_value(const char *p, bool after_comma, const struct ef_notation *notation,
		      struct ef_bytes *bytes, struct ef_run *run)
{
	bool negative = *p == '-' && notation->radix == 10;
	size_t size = bytes->size, length;
	struct ef_token token;
	uint8_t character;

	if (notation->marked && notation->group == 1 &&
	    (length = character_constant(p, &character))) {
		token = (struct ef_token){ .start = p, .end = p + length };
		ef_bytes_add(bytes, character);
	} else {
		if (!ef_class(p[negative]))
			return false;
		ef_token_read(p + negative, &token);
		if (run->same_length_only && run->numbers && !notation->group &&
		    token.length != run->last.length)
			return false;
		if (!add_number(&token, negative, after_comma, notation, bytes, run))
			return false;
	}
	run->size += bytes->size - size;
	run->numbers++;
	run->last = token;
	run->end = token.end + (token.length && token.digits > p && token.digits[-1] == '"' &&
				*token.end == '"');
	return true;
}

/* Moves @gap over casts such as "(byte)", and a bus analyser's "ACK". */
static void skip_fillers(const char *line_end, const struct ef_notation *notation, struct gap *gap)
{
	struct ef_token word;

	while (ef_class(*gap->end) && !ef_is_decimal(*gap->end) &&
	       (gap->separator == 0 || strchr("._)", gap->separator))) {
		struct gap rest;

		ef_token_read(gap->end, &word);
		if (!is_filler(&word))
			return;
		read_gap(word.end, line_end, notation, &rest);
		gap->end = rest.end;
		gap->has_comma |= rest.has_comma;
		gap->separator = rest.separator == ')' ? 0 : rest.separator;
	}
}

/* The bulk of most dumps is " 5a" over and over. Takes those that cannot be a text column. */
static void add_spaced_bytes(struct ef_bytes *bytes, struct ef_run *run)
{
	for (const char *p = run->end; p[0] == ' ' && ef_is_hex(p[1]) && ef_is_hex(p[2]) &&
				       p[3] == ' ' && run->size != run->expected_size;
	     p = run->end) {
		ef_bytes_add(bytes, ef_hex_byte(p + 1));
		run->last = (struct ef_token){ p + 1, p + 3, p + 1, 2, 0 };
		run->end = p + 3;
		run->size++;
		run->numbers++;
	}
}

void ef_run_read(const char *p, const char *line_end, const struct ef_notation *notation,
		 struct ef_bytes *bytes, struct ef_run *run)
{
	struct gap gap = { .end = p }, usual = { 0 };

	run->size = run->numbers = 0;
	run->end = p;
	run->separator = notation->separator;
	run->lost_digit = false;
	run->first_unread = SIZE_MAX;
	for (;;) {
		if (notation->radix == 10)
			skip_fillers(line_end, notation, &gap);
		if (run->numbers == 1) {
			usual = gap;
			/* A string as long as a row needs no separator but space. */
			if (run->separator == EF_ANY_SEPARATOR)
				run->separator =
					run->size > HALF_ROW ? EF_PLAIN_SEPARATOR : gap.separator;
		}
		if (run->numbers && gap.separator != run->separator &&
		    !halves_row(&gap, line_end, run))
			break;
		if (run->numbers && !notation->marked &&
		    starts_text_column(&gap, &usual, line_end, bytes, run))
			break;
		if (!add_value(gap.end, gap.has_comma, notation, bytes, run))
			break;
		if (notation->radix == 16 && notation->group == 1 && run->numbers > 1 &&
		    run->separator == EF_PLAIN_SEPARATOR && usual.spaces)
			add_spaced_bytes(bytes, run);
		read_gap(run->end, line_end, notation, &gap);
	}
	if (run->numbers < 2)
		run->separator = notation->separator;
}
