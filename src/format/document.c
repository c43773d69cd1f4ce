/* SPDX-License-Identifier: MIT */
#include "format/document.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

enum {
	ESCAPE = 0x1b,
	NO_BREAK_SPACE = 0xa0,
	MULTIPLICATION_SIGN = 0xd7,
	FIRST_SURROGATE = 0xd800,
	LAST_SURROGATE = 0xdfff,
	FULL_WIDTH_SHIFT = 0xff01 - '!',
	UNKNOWN = '?',
};

enum encoding {
	UTF8,
	UTF16_LITTLE,
	UTF16_BIG,
};

struct input {
	const uint8_t *next, *end;
	enum encoding encoding;
};

/* A byte that is not UTF-8 is from some code page, where only the no-break space matters. */
static uint32_t read_utf8(struct input *in)
{
	uint32_t lead = *in->next++, code;
	size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;

	if (lead < 0x80 || lead == NO_BREAK_SPACE)
		return lead;
	if (lead < 0xc2 || lead > 0xf4 || (size_t)(in->end - in->next) < more)
		return UNKNOWN;
	code = lead & (0x3f >> more);
	for (size_t i = 0; i < more; i++) {
		if ((in->next[i] & 0xc0) != 0x80)
			return UNKNOWN;
		code = code << 6 | (in->next[i] & 0x3f);
	}
	in->next += more;
	return code;
}

static uint32_t read_character(struct input *in)
{
	const uint8_t *unit = in->next;

	if (in->encoding == UTF8 || in->end - unit < 2)
		return read_utf8(in);
	in->next += 2;
	return in->encoding == UTF16_BIG ? unit[0] << 8 | unit[1] : unit[1] << 8 | unit[0];
}

/* Returns 0 for a character that takes no room. */
static uint32_t fold(uint32_t code)
{
	static const struct {
		uint16_t first, last;
		char ascii;
	} ranges[] = {
		{ 0x0001, 0x0008, 0 },	  { 0x000b, 0x000b, ' ' }, { 0x000e, 0x001f, 0 },
		{ 0x0085, 0x0085, '\n' }, { 0x00a0, 0x00a0, ' ' }, { 0x00ad, 0x00ad, 0 },
		{ 0x2000, 0x200a, ' ' },  { 0x200b, 0x200f, 0 },   { 0x2010, 0x2015, '-' },
		{ 0x2018, 0x201b, '\'' }, { 0x201c, 0x201f, '"' }, { 0x2028, 0x2029, '\n' },
		{ 0x202a, 0x202e, 0 },	  { 0x202f, 0x202f, ' ' }, { 0x2060, 0x2069, 0 },
		{ 0x2500, 0x257f, '|' },  { 0x3000, 0x3000, ' ' }, { 0x3001, 0x3001, ',' },
		{ 0xfeff, 0xfeff, 0 },
	};

	if (code >= '!' + FULL_WIDTH_SHIFT && code <= '~' + FULL_WIDTH_SHIFT)
		return code - FULL_WIDTH_SHIFT;
	if (code > UINT16_MAX || (code >= FIRST_SURROGATE && code <= LAST_SURROGATE))
		return UNKNOWN;
	for (size_t i = 0; i < ARRAY_SIZE(ranges) && code >= ranges[i].first; i++)
		if (code <= ranges[i].last)
			return (uint32_t)ranges[i].ascii;
	return code;
}

static char *put_utf8(char *out, uint32_t code)
{
	if (code >= 0x800) {
		*out++ = (char)(0xe0 | code >> 12);
		*out++ = (char)(0x80 | (code >> 6 & 0x3f));
	} else if (code >= 0x80) {
		*out++ = (char)(0xc0 | code >> 6);
	}
	*out++ = (char)(code < 0x80 ? code : 0x80 | (code & 0x3f));
	return out;
}

/* ECMA-48, 5.4: "ESC [", parameters, and a final letter. */
static void skip_control_sequence(struct input *in)
{
	struct input ahead = *in;
	uint32_t code;

	if (ahead.next == ahead.end || read_character(&ahead) != '[')
		return;
	do
		code = ahead.next < ahead.end ? read_character(&ahead) : 0;
	while (code >= ' ' && code < '@');
	if (code >= '@' && code <= '~')
		*in = ahead;
}

static bool is_plain(uint32_t code)
{
	return (code >= ' ' && code < 0x80) || code == '\n';
}

/* Most input is plain ASCII throughout, so test it a word at a time. */
static char *copy_printable_words(struct input *in, char *out)
{
	const uint64_t ones = UINT64_MAX / 0xff;
	uint64_t word;

	while (in->end - in->next >= (ptrdiff_t)sizeof(word)) {
		memcpy(&word, in->next, sizeof(word));
		if ((word | (word - ' ' * ones)) & 0x80 * ones)
			break;
		memcpy(out, &word, sizeof(word));
		in->next += sizeof(word);
		out += sizeof(word);
	}
	return out;
}

/* Dropping NULs also decodes UTF-32, and UTF-16 that has no mark or was appended to other text. */
static char *transcode(struct input *in, char *out)
{
	const char *start = out, *after_return = NULL;

	while (in->next < in->end) {
		bool is_ascii = in->encoding == UTF8 && *in->next < 0x80;
		uint32_t code = is_ascii ? *in->next++ : read_character(in);

		if (code == ESCAPE)
			skip_control_sequence(in);
		/* Blogs prettify 0x1f as they do 4x3. */
		if (code == MULTIPLICATION_SIGN && out > start && out[-1] == '0')
			code = 'x';
		if (!is_plain(code))
			code = fold(code);
		if (code == '\r') {
			*out++ = '\n';
			after_return = out;
		} else if (code == '\n' && out == after_return) {
			after_return = NULL;
		} else if (code) {
			out = put_utf8(out, code);
		}
		if (in->encoding == UTF8)
			out = copy_printable_words(in, out);
	}
	return out;
}

bool ef_document_decode(struct ef_document *text, const void *data, size_t size)
{
	struct input in = { data, (const uint8_t *)data + size, UTF8 };
	char *start;

	if (size >= 2 && !memcmp(data, "\xff\xfe", 2))
		in.encoding = UTF16_LITTLE;
	else if (size >= 2 && !memcmp(data, "\xfe\xff", 2))
		in.encoding = UTF16_BIG;
	/* Two bytes of UTF-16 become at most three. */
	start = malloc(size + size / 2 + 1);
	if (!start)
		return false;
	*text = (struct ef_document){ start, transcode(&in, start), start, 1 };
	*text->end = '\0';
	return true;
}

static size_t count_lines(const char *from, const char *to)
{
	size_t count = 0;

	for (; (from = memchr(from, '\n', (size_t)(to - from))); from++)
		count++;
	return count;
}

size_t ef_document_line(struct ef_document *text, const char *position)
{
	if (position >= text->counted)
		text->line += count_lines(text->counted, position);
	else
		text->line -= count_lines(position, text->counted);
	text->counted = position;
	return text->line;
}

void ef_document_erase(struct ef_document *text, const char *from, const char *to)
{
	for (char *p = text->start + (from - text->start); p < to; p++)
		if (*p != '\n')
			*p = ' ';
}

const char *ef_line_end(const char *position)
{
	return position + strcspn(position, "\n\r");
}
