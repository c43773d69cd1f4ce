/* SPDX-License-Identifier: MIT */
/* From bytes to EDIDs: where each starts and ends, and whether it is whole. */
#ifndef EF_FORMAT_SPLIT_H
#define EF_FORMAT_SPLIT_H

#include "format/document.h"
#include "format/finds.h"

/* Bytes that belong together. They may hold any number of EDIDs. */
struct ef_find {
	const uint8_t *data;
	size_t size;
	const char *form;
	/* Its extent in the text. */
	const char *start, *end;
	struct ef_flaw flaw;
	/* Offsets show that no byte was lost or added. */
	bool has_offsets;
	/* The end is marked too, so that any size is the size that was meant. */
	bool has_end;
};

void ef_split_text(struct ef_finds *finds, struct ef_document *text, const struct ef_find *find);

/* Adds a binary file as one image, whatever it holds, and then each further EDID within it. */
void ef_split_raw(struct ef_finds *finds, const uint8_t *data, size_t size);

/* Adds only the EDIDs that lie within a binary file. */
void ef_split_container(struct ef_finds *finds, const uint8_t *data, size_t size);

#endif
