/* SPDX-License-Identifier: MIT */
/* Mail as it is saved and archived: quoted-printable (RFC 2045, 6.7). */
#include <string.h>

#include "base/prefix.h"
#include "format/document.h"
#include "format/token.h"

static const char declaration[] = "Content-Transfer-Encoding: quoted-printable";

static bool starts_another_part(const char *line)
{
	return ef_has_prefix(line, "From ") || ef_starts_with(line, "content-transfer-encoding:");
}

/*
 * Returns what the escape at @p stands for, with a space for all but ASCII, or 0. Only those that
 * an encoder needs count: some archives decode a mail but keep its declaration, and "=00" is data.
 */
static char plain_character(const char *p)
{
	unsigned int code;

	if (p[0] != '=' || !ef_is_hex(p[1]) || !ef_is_hex(p[2]))
		return '\0';
	code = ef_hex_byte(p + 1);
	if (code == '=')
		return '=';
	return code == '\t' || code == ' ' || code > '~' ? ' ' : '\0';
}

/* The breaks within the line move to its end, so that later lines keep their places and numbers. */
static char *decode_line(char *p)
{
	size_t breaks = 0;
	char *out = p;

	while (*p && *p != '\n') {
		char plain = plain_character(p);

		if (p[0] == '=' && p[1] == '\n') {
			breaks++;
			p += 2;
		} else if (plain) {
			*out++ = plain;
			p += 3;
		} else {
			*out++ = *p++;
		}
	}
	memset(out, ' ', (size_t)(p - out));
	memset(out, '\n', breaks);
	return p + (*p == '\n');
}

void ef_document_decode_mail(struct ef_document *text)
{
	for (char *p = text->start; (p = strstr(p, declaration));)
		do
			p = decode_line(p);
		while (*p && !starts_another_part(p));
}
