/* SPDX-License-Identifier: MIT */
#include "panel/entries.h"

#include <ini.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/ascii.h"

#define BLANKS " \t"
#define KEY_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-"

/*
 * inih's options are fixed when it is built, or are globals that a library must not set. So it is
 * fed through read_line(), which counts lines and makes up for its short buffer.
 */
struct parser {
	const char *origin;
	struct edidflash_findings *findings;
	enum edidflash_status status;
	struct ef_entry *first, *last;

	/* How much of a line inih takes at once. */
	size_t room;
	unsigned int line;
	const char *next_line;
	/* What inih has not yet seen of this line. */
	const char *rest, *end;
	/* What inih is looking at carries on a value: from an earlier line, or from this one. */
	bool indented, folded;
};

static bool is_blank(char c)
{
	return c && strchr(BLANKS, c);
}

static bool starts_entry_or_section(const char *text)
{
	const char *after_key = text + strspn(text, KEY_CHARACTERS);

	return *text == '[' || (after_key > text && after_key[strspn(after_key, BLANKS)] == '=');
}

/* Comments are cut here because inih before r56 keeps those on continuation lines. */
static const char *end_of_content(const char *start, const char *end)
{
	if (*start == '#' || *start == ';')
		return start;
	for (const char *at = start + 1; at < end; at++)
		if (is_blank(at[-1]) && (*at == ';' || (*at == '#' && is_blank(at[1]))))
			return at;
	return end;
}

static void start_line(struct parser *parser)
{
	const char *start = parser->next_line, *end = strchrnul(start, '\n');

	parser->line++;
	parser->next_line = *end ? end + 1 : end;
	parser->rest = start + strspn(start, BLANKS);
	parser->end = end_of_content(parser->rest, end);
	while (parser->end > parser->rest && is_blank(parser->end[-1]))
		parser->end--;
	parser->indented = parser->rest > start && !starts_entry_or_section(parser->rest);
}

/* Cuts where inih will neither trim a blank nor see a comment, so that the pieces join exactly. */
static size_t piece_length(const char *text, size_t length, size_t room)
{
	if (length <= room)
		return length;
	for (size_t cut = room; cut > 0; cut--)
		if (!is_blank(text[cut - 1]) && !strchr(BLANKS "#;", text[cut]))
			return cut;
	return room;
}

/* Steps over the next piece, which ends at the new @rest, and returns its length. */
static size_t next_piece(struct parser *parser, size_t room)
{
	size_t length;

	parser->folded = parser->rest < parser->end;
	if (!parser->folded)
		start_line(parser);
	length = piece_length(parser->rest, (size_t)(parser->end - parser->rest), room);
	parser->rest += length;
	return length;
}

static char *read_line(char *buffer, int size, void *stream)
{
	struct parser *parser = stream;
	size_t length;

	if (parser->status != EDIDFLASH_OK || (parser->rest == parser->end && !*parser->next_line))
		return NULL;
	parser->room = (size_t)size - sizeof(" \n");
	length = next_piece(parser, parser->room);
	snprintf(buffer, (size_t)size, "%s%.*s\n", parser->indented || parser->folded ? " " : "",
		 (int)length, parser->rest - length);
	return buffer;
}

static enum edidflash_status extend(struct parser *parser, const char *more)
{
	struct ef_entry *entry = parser->last;
	const char *gap = parser->folded || !*entry->value ? "" : " ";
	char *joined;

	if (asprintf(&joined, "%s%s%s", entry->value, gap, more) < 0)
		return ef_no_memory(parser->findings);
	free(entry->value);
	entry->value = joined;
	return EDIDFLASH_OK;
}

static enum edidflash_status append(struct parser *parser, const char *section, const char *key,
				    const char *value)
{
	const struct ef_entry *earlier = ef_entries_find(parser->first, section, key);
	struct ef_entry *entry;

	if (earlier)
		return ef_bad_profile(parser->findings, parser->origin, parser->line,
				      "'%s' was already given on line %u.", key, earlier->line);
	entry = calloc(1, sizeof(*entry));
	if (!entry)
		return ef_no_memory(parser->findings);
	*(parser->last ? &parser->last->next : &parser->first) = entry;
	parser->last = entry;
	entry->line = parser->line;
	entry->section = strdup(section);
	entry->key = strdup(key);
	entry->value = strdup(value);
	if (!entry->section || !entry->key || !entry->value)
		return ef_no_memory(parser->findings);
	return EDIDFLASH_OK;
}

static char *in_lower_case(const char *text)
{
	char *copy = strdup(text);

	for (char *at = copy; at && *at; at++)
		*at = ef_ascii_lower(*at);
	return copy;
}

static int take_value(void *user, const char *typed_section, const char *typed_key,
		      const char *value)
{
	char *section = in_lower_case(typed_section), *key = in_lower_case(typed_key);
	struct parser *parser = user;
	const struct ef_entry *last = parser->last;

	if (!section || !key)
		parser->status = ef_no_memory(parser->findings);
	else if ((parser->indented || parser->folded) && last && !strcmp(last->section, section) &&
		 !strcmp(last->key, key))
		parser->status = extend(parser, value);
	else
		parser->status = append(parser, section, key, value);
	free(section);
	free(key);
	return true;
}

/* inih counts each piece of a folded line as a line, and does not stop at a fault. */
static unsigned int line_of_piece(const char *text, size_t room, int piece)
{
	struct parser parser = { .next_line = text, .rest = text, .end = text };

	for (int i = 0; i < piece; i++)
		next_piece(&parser, room);
	return parser.line;
}

enum edidflash_status ef_entries_parse(const char *text, const char *origin,
				       struct ef_entry **entries,
				       struct edidflash_findings *findings)
{
	struct parser parser = {
		.origin = origin,
		.findings = findings,
		.next_line = text,
		.rest = text,
		.end = text,
	};
	int bad_piece = ini_parse_stream(read_line, &parser, take_value, &parser);

	if (parser.status == EDIDFLASH_OK && bad_piece < 0)
		parser.status = ef_no_memory(findings);
	if (parser.status == EDIDFLASH_OK && bad_piece > 0)
		parser.status = ef_bad_profile(findings, origin,
					       line_of_piece(text, parser.room, bad_piece),
					       "expected '[section]', 'key = value', or an "
					       "indented line that carries on a value.");
	if (parser.status != EDIDFLASH_OK) {
		ef_entries_free(parser.first);
		parser.first = NULL;
	}
	*entries = parser.first;
	return parser.status;
}

void ef_entries_free(struct ef_entry *entries)
{
	while (entries) {
		struct ef_entry *next = entries->next;

		free(entries->section);
		free(entries->key);
		free(entries->value);
		free(entries);
		entries = next;
	}
}

const struct ef_entry *ef_entries_find(const struct ef_entry *entries, const char *section,
				       const char *key)
{
	while (entries && (strcmp(entries->section, section) || strcmp(entries->key, key)))
		entries = entries->next;
	return entries;
}
