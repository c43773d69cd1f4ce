/* SPDX-License-Identifier: MIT */
/* Which backup belongs to a chip. A bus says little, as displays come and go; the bytes say more.
 */
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/backup.h"
#include "eeprom/survey.h"
#include "eeprom/torn.h"
#include "eeprom/write.h"

enum {
	IDENTITY_SIZE = EF_VERSION - EF_MANUFACTURER,
	MOST_DAMAGED_BYTES = 8,
};

struct search {
	const struct ef_backup *first, *end;
	char bus[PATH_MAX];
	const struct edidflash_image *found;
};

static void start_search(struct search *search, const struct edidflash_backups *backups,
			 const struct edidflash_bus *bus, const struct edidflash_image *found)
{
	search->first = backups->items;
	search->end = backups->count ? backups->items + backups->count : backups->items;
	search->found = found;
	ef_backup_bus_name(bus, search->bus);
}

static bool is_from_here(const struct search *search, const struct ef_backup *backup)
{
	return !strcmp(backup->view.bus, search->bus);
}

static bool is_torn_by(const struct ef_backup *backup, const struct edidflash_image *image)
{
	return !ef_images_start_alike(image, backup->before) &&
	       !ef_images_start_alike(image, backup->after) &&
	       edidflash_write_could_leave(backup->before, backup->after, image);
}

static bool is_damaged_copy(const struct edidflash_image *image,
			    const struct edidflash_image *original)
{
	size_t differences = 0;

	if (original->size < EF_BLOCK || edidflash_image_validate(image, NULL) == EDIDFLASH_OK ||
	    edidflash_image_validate(original, NULL) != EDIDFLASH_OK ||
	    memcmp(image->data + EF_MANUFACTURER, original->data + EF_MANUFACTURER, IDENTITY_SIZE))
		return false;
	for (size_t i = 0; i < MIN(image->size, original->size); i++)
		differences += image->data[i] != original->data[i];
	return differences <= MOST_DAMAGED_BYTES;
}

/* A write that took up where another was cut off has backed up only the wreck: go further back. */
static const struct ef_backup *origin_of(const struct search *search,
					 const struct ef_backup *backup)
{
	for (const struct ef_backup *older = backup + 1; older != search->end; older++)
		if (!older->ended && !older->view.undo && is_torn_by(older, backup->before))
			backup = older;
	return backup;
}

static const struct ef_backup *find_interrupted(const struct search *search, bool here)
{
	for (const struct ef_backup *backup = search->first; backup != search->end; backup++)
		if (!backup->ended && !backup->view.undo && is_from_here(search, backup) == here &&
		    is_torn_by(backup, search->found))
			return backup;
	return NULL;
}

const struct edidflash_backup *
edidflash_backups_find_interrupted(const struct edidflash_backups *backups,
				   const struct edidflash_bus *bus,
				   const struct edidflash_image *found)
{
	const struct ef_backup *backup;
	struct search search;

	start_search(&search, backups, bus, found);
	backup = find_interrupted(&search, true);
	if (!backup)
		backup = find_interrupted(&search, false);
	return backup ? &origin_of(&search, backup)->view : NULL;
}

static const struct ef_backup *find_last_write(const struct search *search, bool here)
{
	const struct edidflash_image *found = search->found;

	for (const struct ef_backup *backup = search->first; backup != search->end; backup++)
		if (!backup->view.undo && is_from_here(search, backup) == here &&
		    (edidflash_write_could_leave(backup->before, backup->after, found) ||
		     is_damaged_copy(found, backup->after)))
			return backup;
	return NULL;
}

/* Displays that were given the same image on the same bus can no longer be told apart. */
static const struct ef_backup *find_rival(const struct search *search, const struct ef_backup *last)
{
	const struct ef_backup *origin = origin_of(search, last);

	if (!ef_images_start_alike(search->found, last->after))
		return NULL;
	for (const struct ef_backup *older = last + 1; older != search->end; older++) {
		if (!is_from_here(search, older))
			continue;
		/* That image was overwritten since, so whoever had it earlier has it no more. */
		if (ef_images_start_alike(older->before, last->after))
			return NULL;
		if (older->ended && ef_image_equal(older->after, last->after) &&
		    !ef_images_start_alike(origin_of(search, older)->before, origin->before))
			return origin_of(search, older);
	}
	return NULL;
}

static void advise_naming(const struct search *search, struct edidflash_findings *findings)
{
	const struct ef_backup *likely = find_last_write(search, false);

	if (!likely)
		likely = search->first;
	ef_advise(findings,
		  "'edidflash restore --list' shows them; name the right one after the bus. The "
		  "likeliest is %s, made on %s.",
		  origin_of(search, likely)->path, likely->view.bus);
}

static const struct ef_backup *choose(const struct search *search,
				      struct edidflash_findings *findings)
{
	const struct ef_backup *last = find_last_write(search, true), *rival;

	/* A half-written chip is recognisable on any bus; a whole EDID may be a sister unit's. */
	if (!last)
		last = find_interrupted(search, false);
	if (!last) {
		ef_report(findings, EDIDFLASH_ERROR, "no-backup",
			  "None of the backups is known to be this display's; they may be another "
			  "display's. Nothing was written.");
		advise_naming(search, findings);
		return NULL;
	}
	rival = find_rival(search, last);
	if (!rival)
		return origin_of(search, last);
	ef_report(findings, EDIDFLASH_ERROR, "ambiguous-backup",
		  "Several displays were given this same EDID here, and this may be any of them. "
		  "Nothing was written.");
	ef_advise(findings, "Name the backup after the bus: %s is the latest, %s an earlier one.",
		  origin_of(search, last)->path, rival->path);
	return NULL;
}

enum edidflash_status edidflash_restore_prepare(struct edidflash_eeprom *eeprom,
						const struct edidflash_backups *backups,
						struct edidflash_write **write,
						struct edidflash_findings *findings)
{
	enum edidflash_status status = ef_survey_start(eeprom, false, findings);
	struct edidflash_image found = { .data = eeprom->survey.cells };
	const struct ef_backup *backup;
	enum ef_result result;
	struct search search;

	*write = NULL;
	if (status != EDIDFLASH_OK)
		return status;
	result = ef_survey_declared(eeprom, &found.size);
	if (result == EF_DONE && found.size < EF_SEGMENT_SIZE)
		result = ef_survey_distinct(eeprom, EF_SEGMENT_SIZE, &found.size);
	if (result == EF_ABSENT || result == EF_BUS_ERROR)
		return ef_report_unreachable(eeprom, result, findings);
	if (ef_report_memory(eeprom, findings) || ef_report_doubt(eeprom, findings))
		return EDIDFLASH_REFUSED;
	if (backups->count == 0) {
		ef_report(findings, EDIDFLASH_ERROR, "no-backup",
			  "There are no backups in %s. Nothing was written.",
			  *backups->directory ? backups->directory : "any known place");
		ef_advise(findings,
			  "Backups made under sudo are root's. Use --backup-dir, or name a "
			  "file after the bus.");
		return EDIDFLASH_REFUSED;
	}

	start_search(&search, backups, &eeprom->place.bus, &found);
	backup = choose(&search, findings);
	return backup ? ef_write_prepare_undo(eeprom, &backup->view, write, findings)
		      : EDIDFLASH_REFUSED;
}
