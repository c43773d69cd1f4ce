/* SPDX-License-Identifier: MIT */
/* What the readers have found in a file, with each EDID kept once. */
#ifndef EF_FORMAT_FINDS_H
#define EF_FORMAT_FINDS_H

#include <edidflash/format.h>

#include "format/bytes.h"
#include "format/flaw.h"
#include "format/table/table.h"

enum {
	EF_MOST_ENTRIES = 1 << 15,
};

/* Only the finds of the highest rank in a file count. */
enum ef_rank {
	EF_SCRAP,
	/* Whole blocks of something: a blank chip, or garbage. */
	EF_BLOCKS,
	/* The start of an EDID. */
	EF_FRAGMENT,
	EF_EDID,
};

struct ef_candidate {
	struct edidflash_source_entry public;
	struct edidflash_image *image;
	/* If set, @image is its preview. ef_finds_add() takes it over. */
	struct ef_table *table;
	struct ef_flaw flaw;
	/* Bytes of the find before this EDID that belong to no other. */
	size_t bytes_before;
	/* Stray or unreadable bytes after it were left out. */
	bool trimmed;
	/* It lies within the first entry, which is a whole chip, and is only taken when picked. */
	bool optional;
	/* How many bytes tell it from another: padding and mirrors do not. */
	size_t key_size;
	/* Its place among those kept, and the one kept before it. */
	size_t order;
	struct ef_candidate *earlier;
};

/* Starts zeroed. */
struct ef_finds {
	struct ef_candidate *latest;
	/* In the file's order, once it is finished. */
	struct ef_candidate **entries;
	size_t count;
	enum ef_rank rank;
	/* A search tree by their bytes, which owns them. */
	void *tree;
	/* For the reader that is at work. */
	struct ef_bytes scratch;
	bool too_many, out_of_memory;
};

/* Keeps @entry, with a copy of its @size bytes, unless a better find makes it redundant. */
void ef_finds_add(struct ef_finds *finds, const struct ef_candidate *entry, const uint8_t *data,
		  size_t size, enum ef_rank rank);

void ef_finds_finish(struct ef_finds *finds);

/* Leaves @finds empty. */
void ef_finds_clear(struct ef_finds *finds);

#endif
