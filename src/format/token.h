/* SPDX-License-Identifier: MIT */
/* Words and numbers, whatever the locale. Text must have a NUL or a line end where it stops. */
#ifndef EF_FORMAT_TOKEN_H
#define EF_FORMAT_TOKEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum ef_character_class {
	EF_DIGIT_VALUE = 0x0f,
	EF_HEX_DIGIT = 0x10,
	/* A letter that is no hex digit. */
	EF_LETTER = 0x20,
	EF_NOT_ASCII = 0x40,
};

extern const uint8_t ef_classes[UINT8_MAX + 1];

static inline unsigned int ef_class(char c)
{
	return ef_classes[(uint8_t)c];
}

static inline bool ef_is_hex(char c)
{
	return ef_class(c) & EF_HEX_DIGIT;
}

static inline unsigned int ef_digit(char c)
{
	return ef_class(c) & EF_DIGIT_VALUE;
}

/* Of the two hex digits at @p. */
static inline uint8_t ef_hex_byte(const char *p)
{
	return (uint8_t)(ef_digit(p[0]) << 4 | ef_digit(p[1]));
}

static inline bool ef_is_decimal(char c)
{
	return c >= '0' && c <= '9';
}

static inline bool ef_is_alphanumeric(char c)
{
	return ef_class(c) & (EF_HEX_DIGIT | EF_LETTER);
}

static inline bool ef_is_space(char c)
{
	return c == ' ' || c == '\t' || c == '\f';
}

static inline int ef_lower(char c)
{
	return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

/* @prefix is in lower case; @text may be in either. */
static inline bool ef_starts_with(const char *text, const char *prefix)
{
	while (*prefix && ef_lower(*text) == *prefix)
		text++, prefix++;
	return !*prefix;
}

struct ef_token {
	const char *start, *end;
	/* A number's digits, without its mark; @length is 0 for any other word. */
	const char *digits;
	size_t length;
	/* What the mark says, as in 0x1f, \x1f, 1fh, &H1f, x"1f", 8'd31 and 0b00011111; else 0. */
	unsigned int radix;
};

/* Reads the word that starts at @p. */
void ef_token_read(const char *p, struct ef_token *token);

/* Reads the first word from @p on, if there is one before @end. */
bool ef_token_next(const char *p, const char *end, struct ef_token *token);

/* Whether @token is @word, which is in lower case. */
bool ef_token_is(const struct ef_token *token, const char *word);

/* The value in the token's own radix or else in @radix; false if it has none or is too great. */
bool ef_token_value(const struct ef_token *token, unsigned int radix, uint64_t *value);

const char *ef_skip_spaces(const char *p);

#endif
