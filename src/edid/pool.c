/* SPDX-License-Identifier: MIT */
#include "edid/pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *extend(struct ef_list *list, size_t size)
{
	if (list->count == list->capacity) {
		size_t capacity = list->capacity ? 2 * list->capacity : 16;
		void *items = reallocarray(list->items, capacity, size);

		if (!items)
			return NULL;
		list->items = items;
		list->capacity = capacity;
	}
	return (char *)list->items + size * list->count++;
}

void ef_list_append(struct ef_list *list, const void *item, size_t size, struct ef_pool *pool)
{
	void *slot = extend(list, size);

	if (slot)
		memcpy(slot, item, size);
	else
		pool->failed = true;
}

const char *ef_pool_add(struct ef_pool *pool, const char *string)
{
	char **slot = extend(&pool->strings, sizeof(*slot));

	if (slot && asprintf(slot, "%s", string) >= 0)
		return *slot;
	if (slot)
		*slot = NULL;
	pool->failed = true;
	return "";
}

void ef_pool_clear(struct ef_pool *pool)
{
	char **strings = pool->strings.items;

	for (size_t i = 0; i < pool->strings.count; i++)
		free(strings[i]);
	free(strings);
}
