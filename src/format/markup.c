/* SPDX-License-Identifier: MIT */
/* Text that travelled inside JSON, a string literal or a web page. */
#include <string.h>

#include "base/macros.h"
#include "format/document.h"
#include "format/token.h"

enum {
	LONGEST_TAG = 200,
	LONGEST_ENTITY = 8,
};

/* Each resolver returns how many characters it replaces with @plain, or 0. */

static char plain_character(unsigned int code)
{
	if (code == '\n' || code == '\r')
		return '\r';
	return code > ' ' && code <= '~' ? (char)code : ' ';
}

static size_t resolve_escape(const char *p, char *plain)
{
	/* Each further layer of quoting doubles the backslash. */
	size_t length = p[1] == '\\' ? 2 : 1;
	unsigned int code = 0;

	/* A C character constant. */
	if (p[-1] == '\'' && p[1] && p[2] == '\'')
		return 0;
	switch (p[length++]) {
	case 'n':
	case 'r':
		*plain = '\r';
		return length;
	case 't':
		*plain = '\t';
		return length;
	case '"':
	case '/':
		*plain = p[length - 1];
		return length;
	case 'u':
		for (int i = 0; i < 4; i++, length++) {
			if (!ef_is_hex(p[length]))
				return 0;
			code = code << 4 | ef_digit(p[length]);
		}
		*plain = plain_character(code);
		return length;
	default:
		return 0;
	}
}

static size_t resolve_entity(const char *p, char *plain)
{
	static const struct {
		const char *name;
		char plain;
	} entities[] = {
		{ "&nbsp;", ' ' }, { "&quot;", '"' }, { "&apos;", '\'' },
		{ "&lt;", '<' },   { "&gt;", '>' },   { "&amp;", '&' },
	};
	unsigned int code = 0, radix;
	size_t length;

	if (p[1] != '#') {
		for (size_t i = 0; i < ARRAY_SIZE(entities); i++)
			if (ef_starts_with(p, entities[i].name)) {
				*plain = entities[i].plain;
				return strlen(entities[i].name);
			}
		return 0;
	}
	radix = ef_lower(p[2]) == 'x' ? 16 : 10;
	for (length = radix == 16 ? 3 : 2; length < LONGEST_ENTITY && ef_is_hex(p[length]);
	     length++)
		code = code * radix + ef_digit(p[length]);
	*plain = plain_character(code);
	return p[length] == ';' ? length + 1 : 0;
}

static size_t resolve_tag(const char *p, char *plain)
{
	static const struct {
		const char *name;
		char plain;
	} tags[] = {
		{ "br", '\r' },	 { "p", '\r' }, { "div", '\r' }, { "tr", '\r' },  { "li", '\r' },
		{ "pre", '\r' }, { "td", ' ' }, { "th", ' ' },	 { "span", 0 },	  { "font", 0 },
		{ "code", 0 },	 { "tt", 0 },	{ "b", 0 },	 { "strong", 0 },
	};
	const char *name = p + 1 + (p[1] == '/');

	for (size_t i = 0; i < ARRAY_SIZE(tags); i++) {
		const char *end;

		if (!ef_starts_with(name, tags[i].name))
			continue;
		end = name + strlen(tags[i].name);
		if (*end != ' ' && *end != '/' && *end != '>')
			continue;
		while (end - p < LONGEST_TAG && !strchr("<>\n", *end))
			end++;
		*plain = tags[i].plain;
		return *end == '>' ? (size_t)(end + 1 - p) : 0;
	}
	return 0;
}

void ef_document_unwrap(struct ef_document *text)
{
	char *out = text->start;
	/* Outside a string, "\n" is more likely two bytes in a dump's text column. */
	bool quoted = false;

	for (const char *p = text->start; p < text->end;) {
		size_t length = strcspn(p, quoted ? "\\&<\n" : "\"'&<");
		char plain = '\0';

		if (out != p)
			memmove(out, p, length);
		out += length;
		p += length;
		if (p == text->end)
			break;
		length = *p == '\\'  ? resolve_escape(p, &plain)
			 : *p == '&' ? resolve_entity(p, &plain)
			 : *p == '<' ? resolve_tag(p, &plain)
				     : 0;
		if (!length) {
			plain = *p;
			length = 1;
			quoted = plain == '"' || plain == '\'' || (quoted && plain != '\n');
		}
		if (plain)
			*out++ = plain;
		p += length;
	}
	*out = '\0';
	*text = (struct ef_document){ text->start, out, text->start, 1 };
}
