/* SPDX-License-Identifier: MIT */
/* Where results are collected. Both types start as { 0 }. */
#ifndef EF_EDID_POOL_H
#define EF_EDID_POOL_H

#include <stdbool.h>
#include <stddef.h>

struct ef_list {
	void *items;
	size_t count, capacity;
};

/* Strings that are freed together. */
struct ef_pool {
	struct ef_list strings;
	/* Memory ran out; callers go on, and look at this when they are done. */
	bool failed;
};

/* Copies @item to the end of @list, whose items the caller frees. A failure marks @pool. */
void ef_list_append(struct ef_list *list, const void *item, size_t size, struct ef_pool *pool);

/* Returns a copy of @string, or "" on failure. */
const char *ef_pool_add(struct ef_pool *pool, const char *string);
void ef_pool_clear(struct ef_pool *pool);

#endif
