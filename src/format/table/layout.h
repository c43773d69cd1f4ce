/* SPDX-License-Identifier: MIT */
/* Which columns a table has. Headings are often lost, so they are told from the rows. */
#ifndef EF_FORMAT_TABLE_LAYOUT_H
#define EF_FORMAT_TABLE_LAYOUT_H

#include "format/table/words.h"

enum {
	EF_MAX_ADDRESS_COLUMNS = 2,
	/* Four blocks; only a listing of our own may be longer. */
	EF_MAX_TABLE_SIZE = 512,
};

struct ef_layout {
	/* What ends a cell; 0 if only spaces do. */
	char delimiter;
	/* Both from left to right. */
	enum ef_radix address[EF_MAX_ADDRESS_COLUMNS];
	struct ef_column value[EF_RADIXES];
	size_t addresses, values;
	/* The name comes first, and all the numbers after it. */
	bool name_first;
	/* See ef_infer_fold(); the caller sets it. */
	int fold;
};

/* Returns false unless the first lines of @text have a value column and one more to check it. */
bool ef_infer_layout(struct ef_stretch text, struct ef_layout *layout);

/* Returns the index of the word that would be the first address, or the count of @words. */
size_t ef_find_address(const struct ef_layout *layout, const struct ef_words *words);

#endif
