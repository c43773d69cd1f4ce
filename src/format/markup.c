/* SPDX-License-Identifier: MIT */
/* Text that travelled inside JSON, a string literal, a web page or syslog. */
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

/* In HTML's angle brackets, or a forum's square ones. */
static size_t resolve_tag(const char *p, char *plain)
{
	static const struct {
		const char *name;
		char plain;
	} tags[] = {
		{ "br", '\r' },	 { "p", '\r' }, { "div", '\r' }, { "tr", '\r' },  { "li", '\r' },
		{ "pre", '\r' }, { "td", ' ' }, { "th", ' ' },	 { "span", 0 },	  { "font", 0 },
		{ "code", 0 },	 { "tt", 0 },	{ "b", 0 },	 { "strong", 0 }, { "i", 0 },
		{ "u", 0 },	 { "em", 0 },	{ "mark", 0 },	 { "color", 0 },  { "size", 0 },
	};
	const char *name = p + 1 + (p[1] == '/');
	char close = *p == '<' ? '>' : ']';

	if (!ef_is_alphanumeric(*name) || ef_is_decimal(*name))
		return 0;

	for (size_t i = 0; i < ARRAY_SIZE(tags); i++) {
		const char *end;

		if (!ef_starts_with(name, tags[i].name))
			continue;
		end = name + strlen(tags[i].name);
		if (*end != ' ' && *end != '/' && *end != '=' && *end != close)
			continue;
		while (end - p < LONGEST_TAG && *end && *end != *p && *end != close && *end != '\n')
			end++;
		*plain = tags[i].plain;
		return *end == close ? (size_t)(end + 1 - p) : 0;
	}
	return 0;
}

/* Markdown's **bold**, where it touches a number. */
static size_t resolve_emphasis(const char *p, char before)
{
	return p[1] == '*' && before != '/' && p[2] != '/' && (ef_is_hex(before) || ef_is_hex(p[2]))
		       ? 2
		       : 0;
}

/* A syslog daemon writes a tab as #011. What follows must be whole bytes, as "#011d" is hex too. */
static size_t resolve_control(const char *p, char *plain)
{
	const size_t length = strlen("#011");

	if (p[1] != '0' || p[2] != '1' || (p[3] != '1' && p[3] != '2') ||
	    strspn(p + length, "0123456789abcdefABCDEF") % 2)
		return 0;
	*plain = p[3] == '1' ? '\t' : '\r';
	return length;
}

static size_t resolve(const char *p, char before, char *plain)
{
	switch (*p) {
	case '\\':
		/* Not within a C character constant. */
		return before == '\'' && p[1] && p[2] == '\'' ? 0 : resolve_escape(p, plain);
	case '&':
		return resolve_entity(p, plain);
	case '<':
	case '[':
		return resolve_tag(p, plain);
	case '#':
		return resolve_control(p, plain);
	case '*':
		return resolve_emphasis(p, before);
	default:
		return 0;
	}
}

void ef_document_unwrap(struct ef_document *text)
{
	char *out = text->start;
	/* Outside a string, "\n" is more likely two bytes in a dump's text column. */
	bool quoted = false;

	for (const char *p = text->start; p < text->end;) {
		size_t length = strcspn(p, quoted ? "\\&<[*#\n" : "\"'&<[*#");
		char plain = '\0';

		if (out != p)
			memmove(out, p, length);
		out += length;
		p += length;
		if (p == text->end)
			break;
		length = resolve(p, out > text->start ? out[-1] : '\0', &plain);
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
