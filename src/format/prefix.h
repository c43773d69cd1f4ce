/* SPDX-License-Identifier: MIT */
/* What stands before and after the bytes on a line. */
#ifndef EF_FORMAT_PREFIX_H
#define EF_FORMAT_PREFIX_H

#include "format/token.h"

enum {
	EF_LONGEST_PREFIX = 256,
	EF_NO_LABEL = -1,
};

/* Part of one line. */
struct ef_span {
	const char *start, *end;
};

/*
 * Returns where @line goes on after a prefix like @model, or NULL. Spaces, letter case and
 * numbers may differ, as time stamps and offsets do.
 */
const char *ef_prefix_match(struct ef_span model, struct ef_span line);

/* The number that could be the row's offset: the last one, unless it is a fraction. */
bool ef_prefix_offset(struct ef_span prefix, struct ef_token *offset);

/* The same for the number that has @index others before it. */
bool ef_prefix_number(struct ef_span prefix, size_t index, struct ef_token *number);

/* The block that "BLOCK1", "Block 1", "[01] GOOD" or a registry value "1" names, or EF_NO_LABEL. */
int ef_prefix_label(struct ef_span prefix);

/* Skips the block number and the flags after an INF file's EDID_OVERRIDE, if @word is its end. */
const char *ef_skip_inf_fields(const struct ef_token *word, struct ef_span line);

/* The length of the mark at @p if it makes the rest of a line a comment, or 0. */
size_t ef_comment_mark(const char *p);

/* Whether nothing but punctuation and a comment follows the bytes. */
bool ef_tail_is_empty(struct ef_span tail);

/* Whether @tail is short enough to be the text of @size bytes. */
bool ef_fits_text_column(struct ef_span tail, size_t size);

/* Whether @tail starts by closing a list, a string or a block of code. */
bool ef_tail_closes(struct ef_span tail);

/* Whether @line numbers the columns: 0 1 2 3 ... */
bool ef_is_ruler(struct ef_span line);

#endif
