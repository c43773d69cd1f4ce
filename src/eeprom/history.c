/* SPDX-License-Identifier: MIT */
#include "eeprom/history.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/torn.h"

enum {
	IDENTITY_SIZE = EF_VERSION - EF_MANUFACTURER,
	MOST_DAMAGED_BYTES = 8,
};

static const struct ef_backup *first_of(const struct edidflash_backups *backups)
{
	return backups->count ? backups->items : NULL;
}

static const struct ef_backup *older_than(const struct edidflash_backups *backups,
					  const struct ef_backup *backup)
{
	return backup + 1 < backups->items + backups->count ? backup + 1 : NULL;
}

static bool is_from(const struct ef_backup *backup, const char *bus)
{
	return !bus || !strcmp(backup->view.bus, bus);
}

const struct ef_backup *ef_history_origin(const struct edidflash_backups *backups,
					  const struct ef_backup *write)
{
	while (write->resumes && !write->undo)
		write = write->resumes;
	if (!write->undo)
		return write;
	/* What a restore was putting back is some earlier backup. */
	for (const struct ef_backup *older = write; older; older = older_than(backups, older))
		if (!older->undo && ef_images_start_alike(older->before, write->after))
			return older;
	return write;
}

static bool are_one_display(const struct edidflash_backups *backups, const struct ef_backup *a,
			    const struct ef_backup *b)
{
	return ef_images_start_alike(ef_history_origin(backups, a)->before,
				     ef_history_origin(backups, b)->before);
}

/* Lower is better, and 0 is no match. Off its own bus, a write must explain every byte exactly. */
static unsigned int rank_as_interrupted(const struct ef_backup *write, const char *bus,
					const struct edidflash_image *found)
{
	enum ef_fit fit;

	if (write->end != EF_END_UNKNOWN || write->taken_up)
		return 0;
	fit = ef_fit(write->before, write->after, found);
	/* A write that took up another and was cut off at once has changed nothing. */
	if (fit == EF_FIT_BEFORE && write->resumes)
		fit = EF_FIT_MIX;
	if (fit < EF_FIT_MIX || (fit == EF_FIT_GARBLED && !is_from(write, bus)))
		return 0;
	return 2 * fit + !is_from(write, bus);
}

static struct ef_match find_interrupted(const struct edidflash_backups *backups,
					const struct ef_backup *newest, const char *bus,
					const struct edidflash_image *found)
{
	struct ef_match match = { NULL, NULL };
	unsigned int best = UINT_MAX;

	if (found->size < EF_BLOCK || ef_linux_accepts(found->data))
		return match;
	for (const struct ef_backup *write = newest; write; write = older_than(backups, write)) {
		unsigned int rank = rank_as_interrupted(write, bus, found);

		if (rank && rank < best) {
			match = (struct ef_match){ write, NULL };
			best = rank;
		} else if (rank == best && !are_one_display(backups, write, match.write)) {
			match.rival = write;
		}
	}
	return match;
}

void ef_history_link(struct edidflash_backups *backups)
{
	for (size_t i = backups->count; i-- > 0;) {
		struct ef_backup *write = &backups->items[i];
		struct ef_match match = find_interrupted(backups, older_than(backups, write),
							 write->view.bus, write->before);

		if (!match.write || match.rival)
			continue;
		write->resumes = match.write;
		backups->items[match.write - backups->items].taken_up = write->end != EF_END_INTACT;
	}
}

struct ef_match ef_history_interrupted(const struct edidflash_backups *backups, const char *bus,
				       const struct edidflash_image *found)
{
	return find_interrupted(backups, first_of(backups), bus, found);
}

const struct edidflash_backup *
edidflash_backups_find_interrupted(const struct edidflash_backups *backups,
				   const struct edidflash_bus *bus,
				   const struct edidflash_image *found)
{
	char name[PATH_MAX];
	struct ef_match match;

	ef_backup_bus_name(bus, name);
	match = ef_history_interrupted(backups, name, found);
	return match.write && !match.rival ? &ef_history_origin(backups, match.write)->view : NULL;
}

static bool is_damaged_copy(const struct edidflash_image *image,
			    const struct edidflash_image *original)
{
	size_t differences = 0;

	if (edidflash_image_validate(image, NULL) == EDIDFLASH_OK ||
	    edidflash_image_validate(original, NULL) != EDIDFLASH_OK ||
	    memcmp(image->data + EF_MANUFACTURER, original->data + EF_MANUFACTURER, IDENTITY_SIZE))
		return false;
	for (size_t i = 0; i < MIN(image->size, original->size); i++)
		differences += image->data[i] != original->data[i];
	return differences <= MOST_DAMAGED_BYTES;
}

/* Displays that were given the same image on the same bus can no longer be told apart. */
static const struct ef_backup *find_rival(const struct edidflash_backups *backups,
					  const struct ef_backup *last)
{
	for (const struct ef_backup *older = last; (older = older_than(backups, older));) {
		if (!is_from(older, last->view.bus))
			continue;
		/* That image was overwritten since, so whoever had it earlier has it no more. */
		if (older->end != EF_END_INTACT &&
		    ef_images_start_alike(older->before, last->after))
			return NULL;
		if (older->end == EF_END_WRITTEN && ef_image_equal(older->after, last->after) &&
		    !are_one_display(backups, older, last))
			return older;
	}
	return NULL;
}

struct ef_match ef_history_last_write(const struct edidflash_backups *backups, const char *bus,
				      const struct edidflash_image *found)
{
	for (const struct ef_backup *write = first_of(backups); write;
	     write = older_than(backups, write)) {
		enum ef_fit fit;

		if (write->undo || !is_from(write, bus))
			continue;
		fit = ef_fit(write->before, write->after, found);
		if (fit == EF_FIT_BEFORE)
			return (struct ef_match){ write, NULL };
		if (write->end != EF_END_INTACT &&
		    (fit == EF_FIT_AFTER || is_damaged_copy(found, write->after)))
			return (struct ef_match){ write, find_rival(backups, write) };
	}
	return (struct ef_match){ NULL, NULL };
}
