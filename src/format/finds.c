/* SPDX-License-Identifier: MIT */
#include "format/finds.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "edid/image.h"

/*
 * A copy that stops early equals the whole. That is an order as long as no key in the tree starts
 * with another, which holds because the longer of two such replaces the shorter.
 */
static int compare_bytes(const void *left, const void *right)
{
	const struct ef_candidate *a = left, *b = right;

	return memcmp(a->image->data, b->image->data, MIN(a->key_size, b->key_size));
}

static int compare_places(const void *left, const void *right)
{
	const struct ef_candidate *a = *(struct ef_candidate *const *)left;
	const struct ef_candidate *b = *(struct ef_candidate *const *)right;

	if (a->public.line != b->public.line)
		return a->public.line < b->public.line ? -1 : 1;
	return (a->order > b->order) - (a->order < b->order);
}

static void release(struct ef_candidate *entry)
{
	edidflash_image_free(entry->image);
	ef_table_free(entry->table);
}

static void free_entry(void *entry)
{
	release(entry);
	free(entry);
}

static void drop_entries(struct ef_finds *finds)
{
	tdestroy(finds->tree, free_entry);
	finds->tree = finds->latest = NULL;
	finds->count = 0;
}

static bool is_certain(const struct ef_candidate *entry)
{
	return !entry->flaw.kind && !entry->table;
}

static bool is_better(const struct ef_candidate *entry, const struct ef_candidate *old)
{
	if (entry->key_size != old->key_size)
		return entry->key_size > old->key_size;
	return is_certain(entry) && !is_certain(old);
}

static bool insert(struct ef_finds *finds, const struct ef_candidate *entry)
{
	struct ef_candidate *copy;

	if (finds->count == EF_MOST_ENTRIES) {
		finds->too_many = true;
		return false;
	}
	copy = malloc(sizeof(*copy));
	if (copy) {
		*copy = *entry;
		copy->order = finds->count;
		copy->earlier = finds->latest;
	}
	if (!copy || !tsearch(copy, &finds->tree, compare_bytes)) {
		free(copy);
		finds->out_of_memory = true;
		return false;
	}
	finds->latest = copy;
	finds->count++;
	return true;
}

/* Returns whether @finds took over what @entry owns. */
static bool keep(struct ef_finds *finds, struct ef_candidate *entry)
{
	struct ef_candidate **same = tfind(entry, &finds->tree, compare_bytes);

	if (!same)
		return insert(finds, entry);
	if (!is_better(entry, *same))
		return false;
	entry->order = (*same)->order;
	entry->earlier = (*same)->earlier;
	release(*same);
	**same = *entry;
	return true;
}

/* Of scraps and fragments the longest is kept, to say what is wrong with the file. */
static bool is_wanted(struct ef_finds *finds, size_t size, enum ef_rank rank)
{
	bool keeps_one = rank == EF_SCRAP || rank == EF_FRAGMENT;

	if (rank < finds->rank || (rank == finds->rank && keeps_one && finds->count &&
				   size <= finds->latest->image->size))
		return false;
	if (rank > finds->rank || keeps_one) {
		drop_entries(finds);
		finds->too_many = false;
	}
	finds->rank = rank;
	return true;
}

void ef_finds_add(struct ef_finds *finds, const struct ef_candidate *entry, const uint8_t *data,
		  size_t size, enum ef_rank rank)
{
	struct ef_candidate candidate = *entry;

	candidate.key_size = size;
	if (ef_resembles_edid(data, size))
		candidate.key_size = MIN(size, ef_declared_size(data, size));
	if (is_wanted(finds, size, rank)) {
		candidate.public.image = candidate.image = edidflash_image_new(data, size);
		finds->out_of_memory |= !candidate.image;
	}
	if (!candidate.image || !keep(finds, &candidate))
		release(&candidate);
}

void ef_finds_finish(struct ef_finds *finds)
{
	finds->entries = calloc(finds->count + 1, sizeof(struct ef_candidate *));
	finds->out_of_memory |= finds->scratch.out_of_memory || !finds->entries;
	free(finds->scratch.data);
	finds->scratch = (struct ef_bytes){ 0 };
	if (!finds->entries)
		return;
	for (struct ef_candidate *entry = finds->latest; entry; entry = entry->earlier)
		finds->entries[entry->order] = entry;
	qsort(finds->entries, finds->count, sizeof(struct ef_candidate *), compare_places);
}

void ef_finds_clear(struct ef_finds *finds)
{
	drop_entries(finds);
	free(finds->entries);
	free(finds->scratch.data);
	*finds = (struct ef_finds){ 0 };
}
