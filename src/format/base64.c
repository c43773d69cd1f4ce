/* SPDX-License-Identifier: MIT */
/* Base64 (RFC 4648), alone or within a plist, a script or a mail. */
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/prefix.h"
#include "format/readers.h"

enum {
	/* The header is "AP///////wA"; a damaged one keeps some of the slashes. */
	HEADER_CHARACTERS = 11,
	SHORTEST_LINE = 16,
};

struct decoder {
	struct ef_bytes *bytes;
	uint32_t bits;
	unsigned int bit_count;
};

static bool is_base64(char c)
{
	return ef_is_alphanumeric(c) || c == '+' || c == '/';
}

static const char *skip_base64(const char *p)
{
	while (is_base64(*p))
		p++;
	return p;
}

static unsigned int value_of(char c)
{
	if (c >= 'a')
		return 26 + (c - 'a');
	if (c >= 'A')
		return c - 'A';
	if (c >= '0')
		return 52 + (c - '0');
	return c == '+' ? 62 : 63;
}

/* Returns the end of the characters that it decoded. */
static const char *decode(struct decoder *decoder, const char *p)
{
	for (; is_base64(*p); p++) {
		decoder->bits = decoder->bits << 6 | value_of(*p);
		decoder->bit_count += 6;
		if (decoder->bit_count >= 8) {
			decoder->bit_count -= 8;
			ef_bytes_add(decoder->bytes,
				     (uint8_t)(decoder->bits >> decoder->bit_count));
		}
	}
	return p;
}

/* Returns the characters that go on from those that end at @p, or an empty span. */
static struct ef_span next_part(struct ef_span prefix, const char *p)
{
	const char *start = p + strspn(p, " \t\"',\\");
	struct ef_span line;

	if (ef_starts_with(start, "+\n") || ef_starts_with(start, "+ "))
		start++;
	start += strspn(start, " \t\n\r");
	line = (struct ef_span){ start, skip_base64(start) };
	if (!is_base64(*start) || (*start == '+' && *prefix.start == '+') || *line.end == ' ' ||
	    *line.end == ':') {
		const char *data = ef_prefix_match(prefix, line);

		if (data)
			start = data;
	}
	start += strspn(start, " \t\"'>");
	return (struct ef_span){ start, skip_base64(start) };
}

/* A line goes on if it is as wide as the one before, or if it completes a block that is owed. */
static bool goes_on(const struct decoder *decoder, struct ef_span part, size_t width)
{
	const struct ef_bytes *bytes = decoder->bytes;
	size_t length = (size_t)(part.end - part.start);
	size_t size = bytes->size + (decoder->bit_count + 6 * length) / 8;

	if (!length || (*part.end == ' ' && length < SHORTEST_LINE && size % EF_BLOCK))
		return false;
	if (bytes->size % EF_BLOCK == 0 && ef_starts_with(part.start, "ap///////w"))
		return false;
	if (length == width)
		return true;
	return ef_wants_more(bytes->data, bytes->size) &&
	       (length >= SHORTEST_LINE || size % EF_BLOCK == 0 || *part.end == '=');
}

static struct ef_span prefix_before(const struct ef_document *text, const char *data)
{
	const char *start = data;

	while (start > text->start && data - start < EF_LONGEST_PREFIX && start[-1] != '\n' &&
	       start[-1] != '\r')
		start--;
	return (struct ef_span){ start, data };
}

/* Reads from @start on into @finds->scratch, and describes the result. */
static struct ef_find read_lines(const struct ef_document *text, struct ef_finds *finds,
				 const char *start)
{
	struct decoder decoder = { .bytes = &finds->scratch };
	struct ef_span prefix = prefix_before(text, start), part = { start, NULL };
	struct ef_find find = { .form = "base64", .start = start };
	const char *end;

	finds->scratch.size = 0;
	for (;;) {
		size_t width;

		end = decode(&decoder, part.start);
		width = (size_t)(end - part.start);
		if (*end == '=' || width < SHORTEST_LINE)
			break;
		part = next_part(prefix, end);
		if (!goes_on(&decoder, part, width))
			break;
	}
	find.data = finds->scratch.data;
	find.size = finds->scratch.size;
	find.end = end;
	/* A lost character is no missing checksum: each "=" stands for two bits left over. */
	if (find.size % EF_BLOCK == EF_CHECKSUM && decoder.bit_count != 2 * strspn(end, "="))
		find.flaw = (struct ef_flaw){ .kind = EF_HALF_BYTE, .where = end };
	return find;
}

/* A file of nothing else may hold a blank chip or garbage. Hex, with or without 0x, is hex. */
static bool is_all_base64(const struct ef_document *text, const struct ef_find *find)
{
	if (find->end + strspn(find->end, "= \t\n") != text->end || find->size < EF_BLOCK)
		return false;
	for (const char *p = find->start; p <= find->end; p++)
		if (*p == '=' || *p == '/' || (ef_class(*p) & EF_LETTER && ef_lower(*p) != 'x'))
			return true;
	return false;
}

void ef_read_base64(struct ef_document *text, struct ef_finds *finds)
{
	const char *p = text->start + strspn(text->start, " \t\n");
	struct ef_find find = read_lines(text, finds, p);

	if (is_all_base64(text, &find) && find.size % EF_BLOCK == 0) {
		ef_split_text(finds, text, &find);
		ef_document_erase(text, find.start, find.end);
	}
	while ((p = strstr(p, "////"))) {
		const char *start = p;

		while (start > text->start && p - start < HEADER_CHARACTERS && is_base64(start[-1]))
			start--;
		/* A "+" before the header is a patch's, not a damaged byte. */
		start += ef_starts_with(start, "+ap/");
		p = skip_base64(p);
		if (p - start < SHORTEST_LINE || *start == '/' ||
		    (start > text->start && is_base64(start[-1]) && start[-1] != '+'))
			continue;
		find = read_lines(text, finds, start);
		p = find.end;
		if (!ef_resembles_edid(find.data, find.size))
			continue;
		ef_split_text(finds, text, &find);
		ef_document_erase(text, find.start, find.end);
	}
}
