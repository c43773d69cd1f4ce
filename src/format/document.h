/* SPDX-License-Identifier: MIT */
/* A file as the text readers see it. */
#ifndef EF_FORMAT_DOCUMENT_H
#define EF_FORMAT_DOCUMENT_H

#include <stdbool.h>
#include <stddef.h>

/*
 * UTF-8 with a NUL at @end and nowhere else. '\n' ends a line of the file; '\r' ends one that
 * markup spelled out, and so does not count towards line numbers.
 */
struct ef_document {
	char *start, *end;
	/* The last answer of ef_document_line(), from which the next is counted. */
	const char *counted;
	size_t line;
};

/*
 * Decodes UTF-8, UTF-16 or a legacy code page, with any line ends. Drops terminal codes, and folds
 * typographic spaces, dashes, quotes and full-width characters to ASCII. The caller frees
 * @text->start. Returns false if memory ran out.
 */
bool ef_document_decode(struct ef_document *text, const void *data, size_t size);

/* Decodes the parts of a mail that declare themselves quoted-printable. */
void ef_document_decode_mail(struct ef_document *text);

/* Resolves escapes, entities, layout tags and emphasis. Pointers into @text go stale. */
void ef_document_unwrap(struct ef_document *text);

/* Counts from 1. */
size_t ef_document_line(struct ef_document *text, const char *position);

/* Blanks what one reader has taken, so that the next does not read it in another way. */
void ef_document_erase(struct ef_document *text, const char *from, const char *to);

const char *ef_line_end(const char *position);

#endif
