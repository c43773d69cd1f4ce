/* SPDX-License-Identifier: MIT */
/* String literals, in which bytes are escapes or stand for themselves: b'\x00\xff...L-\n'. */
#include <string.h>

#include "edid/block.h"
#include "format/prefix.h"
#include "format/readers.h"

enum {
	LONGEST_COMMENTS = 1024,
};

static const char *read_number(const char *p, unsigned int radix, int most_digits, uint8_t *byte)
{
	unsigned int value = 0;

	for (; most_digits-- && ef_is_hex(*p) && ef_digit(*p) < radix; p++)
		value = value * radix + ef_digit(*p);
	*byte = (uint8_t)value;
	return p;
}

/* @p follows the backslash. */
static const char *read_escape(const char *p, uint8_t *byte)
{
	static const char letters[] = "abefnrtv", meanings[] = "\a\b\033\f\n\r\t\v";
	const char *letter = strchr(letters, *p);

	if (ef_lower(*p) == 'x')
		return read_number(p + 1, 16, 2, byte);
	if (*p >= '0' && *p <= '7')
		return read_number(p, 8, 3, byte);
	*byte = (uint8_t)(letter ? meanings[letter - letters] : *p);
	return p + 1;
}

/* Returns the closing quote, or the end of the line if there is none. */
static const char *read_content(const char *p, char quote, struct ef_bytes *bytes)
{
	while (*p && *p != quote && *p != '\n') {
		uint8_t byte = (uint8_t)*p++;

		if (byte == '\\' && *p == '\n') {
			p = ef_skip_spaces(p + 1);
			continue;
		}
		if (byte == '\\' && *p)
			p = read_escape(p, &byte);
		ef_bytes_add(bytes, byte);
	}
	return p;
}

/* Returns the end of the comment at @p, or NULL if there is none or it is too long to be a note. */
static const char *skip_comment(const char *p)
{
	const char *close = p[0] == '/' && p[1] == '*' ? "*/" : "\n";
	const char *end;

	if (*p != '#' && (p[0] != '/' || (p[1] != '/' && p[1] != '*')))
		return NULL;
	end = memmem(p, strnlen(p, LONGEST_COMMENTS), close, strlen(close));
	return end ? end + strlen(close) : NULL;
}

/* What comments out or quotes the line on which a literal starts at @p, if anything. */
static struct ef_span margin_of(const struct ef_document *text, const char *p)
{
	const char *start = p;

	while (start > text->start && start[-1] != '\n' && p - start < EF_LONGEST_PREFIX)
		start--;
	for (p = start; p - start < EF_LONGEST_PREFIX && *p && strchr(" \t#/*>;", *p);)
		p++;
	return (struct ef_span){ start, p };
}

/* Returns the opening quote of a literal that is joined to the one that ends at @p, or NULL. */
static const char *next_literal(const char *p, struct ef_span margin)
{
	const char *end = p + strspn(p, " \t\\+.");
	const char *after_margin =
		*end == '\n' ? ef_prefix_match(margin, (struct ef_span){ end + 1, end + 1 }) : NULL;

	if (after_margin)
		p = after_margin;
	for (const char *start = p, *next = p; next && next - start < LONGEST_COMMENTS;) {
		p = next + strspn(next, " \t\n\\+.");
		next = skip_comment(p);
	}
	p += ef_lower(*p) == 'b';
	return *p == '"' || *p == '\'' ? p : NULL;
}

static bool starts_with_header(const char *p)
{
	for (size_t i = 0; i < EF_HEADER_SIZE; i++) {
		uint8_t byte;

		if (p[0] != '\\' || !p[1])
			return false;
		p = read_escape(p + 1, &byte);
		if (byte != ef_header[i])
			return false;
	}
	return true;
}

void ef_read_strings(struct ef_document *text, struct ef_finds *finds)
{
	struct ef_bytes *bytes = &finds->scratch;

	for (const char *p = text->start; (p = strchr(p, '\\')); p++) {
		struct ef_find find = { .form = "string", .start = p };
		struct ef_span margin;

		if (p == text->start || (p[-1] != '"' && p[-1] != '\'') || !starts_with_header(p))
			continue;
		bytes->size = 0;
		margin = margin_of(text, p);
		for (const char *quote = p - 1; quote;) {
			find.end = read_content(quote + 1, *quote, bytes);
			quote = *find.end == *quote ? next_literal(find.end + 1, margin) : NULL;
		}
		find.data = bytes->data;
		find.size = bytes->size;
		ef_split_text(finds, text, &find);
		ef_document_erase(text, find.start, find.end);
	}
}
