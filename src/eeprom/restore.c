/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "base/findings.h"
#include "edid/image.h"
#include "eeprom/history.h"
#include "eeprom/survey.h"
#include "eeprom/write.h"

static void report_none(const struct edidflash_backups *backups,
			const struct edidflash_image *found, struct edidflash_findings *findings)
{
	const struct ef_backup *elsewhere = ef_history_last_write(backups, NULL, found).write;

	if (backups->count == 0) {
		ef_report(findings, EDIDFLASH_ERROR, "no-backup",
			  "There are no backups in %s. Nothing was written.",
			  *backups->directory ? backups->directory : "any known place");
		ef_advise(findings,
			  "Backups made under sudo are root's. Use --backup-dir, or name a "
			  "file after the bus.");
		return;
	}
	ef_report(
		findings, EDIDFLASH_ERROR, "no-backup",
		"None of the backups is known to be this display's; they may be another display's. "
		"Nothing was written.");
	if (elsewhere)
		ef_advise(findings,
			  "If this display was on %s at %s, name that backup after the bus: %s",
			  elsewhere->view.bus, elsewhere->view.time,
			  ef_history_origin(backups, elsewhere)->path);
	else
		ef_advise(findings,
			  "'edidflash restore --list' shows them; to use one, name it after "
			  "the bus.");
}

static const struct ef_backup *choose(const struct edidflash_backups *backups,
				      const struct edidflash_bus *bus,
				      const struct edidflash_image *found,
				      struct edidflash_findings *findings)
{
	char name[PATH_MAX];
	struct ef_match match;

	ef_backup_bus_name(bus, name);
	match = ef_history_interrupted(backups, name, found);
	if (!match.write)
		match = ef_history_last_write(backups, name, found);
	if (!match.write)
		report_none(backups, found, findings);
	if (!match.rival)
		return match.write;
	ef_report(
		findings, EDIDFLASH_ERROR, "ambiguous-backup",
		"Several displays were given this same EDID, and this may be any of them. Nothing "
		"was written.");
	ef_advise(findings, "Name the backup after the bus: %s is the latest, %s an earlier one.",
		  ef_history_origin(backups, match.write)->path,
		  ef_history_origin(backups, match.rival)->path);
	return NULL;
}

/* A write that took up an interrupted one may have reached further, and has those bytes. */
static struct edidflash_image *compose(const struct ef_backup *last)
{
	uint8_t cells[EDIDFLASH_MAX_SIZE];
	size_t size = 0;

	for (const struct ef_backup *write = last; write;
	     write = write->undo ? NULL : write->resumes) {
		const struct edidflash_image *part = write->undo ? write->after : write->before;

		memcpy(cells, part->data, part->size);
		size = MAX(size, part->size);
	}
	return edidflash_image_new(cells, size);
}

enum edidflash_status edidflash_restore_prepare(struct edidflash_eeprom *eeprom,
						const struct edidflash_backups *backups,
						struct edidflash_write **write,
						struct edidflash_findings *findings)
{
	enum edidflash_status status = ef_survey_start(eeprom, false, findings);
	struct edidflash_image found = { .data = eeprom->survey.cells }, *image;
	const struct ef_backup *last;
	enum ef_result result;

	*write = NULL;
	if (status != EDIDFLASH_OK)
		return status;
	result = ef_survey_declared(eeprom, &found.size);
	if (result == EF_DONE && found.size < EF_SEGMENT_SIZE)
		result = ef_survey_distinct(eeprom, EF_SEGMENT_SIZE, &found.size);
	if (result == EF_ABSENT || result == EF_BUS_ERROR)
		return ef_report_unreachable(eeprom, result, findings);
	if (ef_report_memory(eeprom, findings) || ef_report_doubt(eeprom, true, findings))
		return EDIDFLASH_REFUSED;

	last = choose(backups, &eeprom->place.bus, &found, findings);
	if (!last)
		return EDIDFLASH_REFUSED;
	image = compose(last);
	if (!image)
		return ef_no_memory(findings);
	status = ef_write_prepare(eeprom, image, ef_history_origin(backups, last)->path, write,
				  findings);
	edidflash_image_free(image);
	return status;
}
