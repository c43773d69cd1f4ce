/* SPDX-License-Identifier: MIT */
/* The readers of text. Each but the last two erases what it has taken. */
#ifndef EF_FORMAT_READERS_H
#define EF_FORMAT_READERS_H

#include "format/split.h"

/* Strings with escapes, in C or Python. Needs the text before it is unwrapped. */
void ef_read_strings(struct ef_document *text, struct ef_finds *finds);

/* Intel HEX and Motorola S-records. */
void ef_read_records(struct ef_document *text, struct ef_finds *finds);

void ef_read_base64(struct ef_document *text, struct ef_finds *finds);

/* Bytes with an address each, unless they make lines of numbers. */
void ef_read_pairs(struct ef_document *text, struct ef_finds *finds);

/* Lines of numbers. */
void ef_read_dumps(struct ef_document *text, struct ef_finds *finds);

/* Datasheet tables that do not have a line for each row. */
void ef_read_reflowed_tables(struct ef_document *text, struct ef_finds *finds);

#endif
