/* SPDX-License-Identifier: MIT */
/* What keeps a find from being used. */
#ifndef EF_FORMAT_FLAW_H
#define EF_FORMAT_FLAW_H

#include <edidflash/findings.h>

enum ef_flaw_kind {
	EF_NO_FLAW,
	/* @found bytes, where @expected are declared. */
	EF_PARTIAL_BLOCK,
	/* A row of @found bytes among rows of @expected. */
	EF_ODD_ROW,
	/* @word, amid the bytes of a row. */
	EF_NOT_A_BYTE,
	EF_DOUBLED_ROW,
	EF_MINGLED,
	EF_HALF_BYTE,
	EF_UNCOUNTED_REPEAT,
	/* The offset @found, where @expected comes next. */
	EF_OUT_OF_PLACE,
	/* The byte at @found. */
	EF_UNREAD_BYTE,
	EF_UNCLEAR,
	EF_UNKNOWN_BYTE_ORDER,
	EF_CONDITIONAL,
	EF_BAD_RECORD,
	/* @found records, where the file counts @expected. */
	EF_RECORD_COUNT,
};

/* Why the bytes stop where they do. */
struct ef_flaw {
	enum ef_flaw_kind kind;
	/* Readers give @where in the text; it is kept as @line. */
	const char *where;
	size_t line;
	size_t found, expected;
	char word[8];
};

/* @flaw is of the @form that starts on @first_line. */
void ef_flaw_report(const struct ef_flaw *flaw, const char *form, size_t first_line,
		    struct edidflash_findings *findings);

#endif
