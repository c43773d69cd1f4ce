/* SPDX-License-Identifier: MIT */
#include "format/token.h"

#include <string.h>

#define DIGIT(c) [c] = (EF_HEX_DIGIT | ((c) - '0'))
#define HEX_LETTER(c)                            \
	[c] = (EF_HEX_DIGIT | ((c) - 'a' + 10)), \
	[(c) - 'a' + 'A'] = (EF_HEX_DIGIT | ((c) - 'a' + 10))

const uint8_t ef_classes[UINT8_MAX + 1] = {
	DIGIT('0'),
	DIGIT('1'),
	DIGIT('2'),
	DIGIT('3'),
	DIGIT('4'),
	DIGIT('5'),
	DIGIT('6'),
	DIGIT('7'),
	DIGIT('8'),
	DIGIT('9'),
	HEX_LETTER('a'),
	HEX_LETTER('b'),
	HEX_LETTER('c'),
	HEX_LETTER('d'),
	HEX_LETTER('e'),
	HEX_LETTER('f'),
	['g' ... 'z'] = EF_LETTER,
	['G' ... 'Z'] = EF_LETTER,
	[0x80 ... UINT8_MAX] = EF_NOT_ASCII,
};

static const char *skip_hex(const char *p)
{
	while (ef_is_hex(*p))
		p++;
	return p;
}

/* The type of an integer literal in C or Rust. */
static const char *skip_suffix(const char *p)
{
	if (ef_starts_with(p, "u8"))
		return p + 2;
	p += ef_lower(*p) == 'u';
	return p + (ef_lower(*p) == 'l');
}

/* Takes the digits at @digits as @token's if the word ends with them. */
static bool take_digits(struct ef_token *token, const char *digits, unsigned int radix)
{
	const char *last = skip_hex(digits), *end = skip_suffix(last);

	if (last == digits || ef_is_alphanumeric(*end))
		return false;
	*token = (struct ef_token){ token->start, end, digits, (size_t)(last - digits), radix };
	return true;
}

static unsigned int verilog_radix(char letter)
{
	switch (ef_lower(letter)) {
	case 'h':
		return 16;
	case 'd':
		return 10;
	case 'b':
		return 2;
	default:
		return 0;
	}
}

/* @token holds the hex digits, if any, that the word starts with. */
static bool read_mark(struct ef_token *token)
{
	const char *p = token->end;
	int mark = ef_lower(*p);

	if (mark == 'x' && token->length == 0)
		return take_digits(token, p + 1 + (p[1] == '"'), 16);
	if (mark == 'x')
		return token->length == 1 && *token->start == '0' && take_digits(token, p + 1, 16);
	if (mark == 'h' && token->length == 0)
		return take_digits(token, p + 1, 16);
	if (mark == 'h' && !ef_is_alphanumeric(p[1])) {
		token->end++;
		token->radix = 16;
		return true;
	}
	if (mark == '\'' && token->length && verilog_radix(p[1]))
		return take_digits(token, p + 2, verilog_radix(p[1]));
	return false;
}

void ef_token_read(const char *p, struct ef_token *token)
{
	const char *end = skip_hex(p);
	unsigned int word_class =
		ef_class(*p) == EF_NOT_ASCII ? EF_NOT_ASCII : EF_HEX_DIGIT | EF_LETTER;

	*token = (struct ef_token){ p, end, p, (size_t)(end - p), 0 };
	if (token->length == strlen("0b00000000") && ef_starts_with(p, "0b") &&
	    strspn(p + 2, "01") == 8) {
		take_digits(token, p + 2, 2);
		return;
	}
	/* Data frames print whole numbers as 12.0. */
	if (token->length && ef_starts_with(end, ".0") && !ef_class(end[2]) && end[2] != '.')
		token->end += 2;
	if ((!ef_class(*end) && *end != '\'') || read_mark(token))
		return;
	while (ef_class(*token->end) & word_class)
		token->end++;
	if (token->end != end)
		token->length = 0;
}

bool ef_token_next(const char *p, const char *end, struct ef_token *token)
{
	while (p < end && !ef_class(*p))
		p++;
	if (p >= end)
		return false;
	ef_token_read(p, token);
	return true;
}

bool ef_token_is(const struct ef_token *token, const char *word)
{
	return ef_starts_with(token->start, word) && token->start + strlen(word) == token->end;
}

bool ef_token_value(const struct ef_token *token, unsigned int radix, uint64_t *value)
{
	/* Enough for 64 bits in hex, and too few to overflow them in any radix. */
	enum {
		MOST_DIGITS = 16
	};

	if (token->length == 0 || token->length > MOST_DIGITS)
		return false;
	if (token->radix)
		radix = token->radix;
	*value = 0;
	for (size_t i = 0; i < token->length; i++) {
		unsigned int digit = ef_digit(token->digits[i]);

		if (digit >= radix)
			return false;
		*value = *value * radix + digit;
	}
	return true;
}

const char *ef_skip_spaces(const char *p)
{
	while (ef_is_space(*p))
		p++;
	return p;
}
