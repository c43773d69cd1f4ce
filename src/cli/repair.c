/* SPDX-License-Identifier: MIT */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/chip.h"
#include "cli/commit.h"
#include "cli/identity.h"
#include "cli/input.h"

PRINTF_LIKE(4, 5)
static enum edidflash_status offer(struct cli *cli, struct edidflash_repair *repair,
				   const struct edidflash_image *candidate, const char *format, ...)
{
	enum edidflash_status status;
	va_list args;
	char *origin;
	int length;

	va_start(args, format);
	length = vasprintf(&origin, format, args);
	va_end(args);
	if (length < 0)
		return report_no_memory(&cli->report);
	status = edidflash_repair_offer(repair, candidate, origin, cli->report.findings);
	free(origin);
	return status;
}

static enum edidflash_status offer_panels(struct cli *cli, struct edidflash_repair *repair)
{
	enum edidflash_status status = known_panels(cli) ? EDIDFLASH_OK : EDIDFLASH_HOST_ERROR;
	const struct edidflash_panel *panel;

	for (size_t i = 0; status == EDIDFLASH_OK && (panel = edidflash_panels_get(cli->panels, i));
	     i++)
		status = offer(cli, repair, panel->edid, "panel:%s", panel->name);
	return status;
}

static enum edidflash_status offer_backups(struct cli *cli, struct edidflash_repair *repair,
					   const struct edidflash_backups *backups)
{
	enum edidflash_status status = EDIDFLASH_OK;
	const struct edidflash_backup *backup;

	for (size_t i = 0; status == EDIDFLASH_OK && (backup = edidflash_backups_get(backups, i));
	     i++) {
		status = offer(cli, repair, backup->before, "The backup %s", backup->path);
		if (status == EDIDFLASH_OK)
			status = offer(cli, repair, backup->after,
				       "The image written at %s and recorded in %.*s.info",
				       backup->time, (int)(strlen(backup->path) - strlen(".bin")),
				       backup->path);
	}
	return status;
}

static enum edidflash_status find_original(struct cli *cli, const struct edidflash_image *damaged,
					   const struct edidflash_backups *backups,
					   struct edidflash_image **original)
{
	struct edidflash_repair *repair = edidflash_repair_new(damaged);
	struct report *report = &cli->report;
	enum edidflash_status status =
		repair ? offer_panels(cli, repair) : report_no_memory(report);

	if (status == EDIDFLASH_OK)
		status = offer_backups(cli, repair, backups);
	for (size_t i = 0; status == EDIDFLASH_OK && i < cli->options.library_count; i++) {
		progress_draw(&report->progress, "searching the library", 0, 0);
		status = edidflash_repair_search(repair, cli->options.libraries[i],
						 report->findings);
	}
	if (status == EDIDFLASH_OK)
		status = edidflash_repair_decide(repair, original, report->findings);
	edidflash_repair_free(repair);
	return status;
}

/* Such a chip was made invalid on purpose. Mending it could make a mix of two images pass. */
static enum edidflash_status refuse_if_interrupted(struct cli *cli, const struct edidflash_bus *bus,
						   const struct edidflash_backups *backups,
						   const struct edidflash_image *found)
{
	const struct edidflash_backup *backup =
		edidflash_backups_find_interrupted(backups, bus, found);

	if (!backup)
		return EDIDFLASH_OK;
	return report_fail(
		&cli->report, EDIDFLASH_REFUSED, "interrupted-write",
		"Run that write again to finish it, or undo it with 'edidflash restore'.",
		"This is not damage to repair: the write of %s was cut off. Nothing was written.",
		backup->time);
}

static enum edidflash_status mend(struct cli *cli, struct edidflash_eeprom *eeprom,
				  const struct edidflash_image *found)
{
	struct edidflash_image *original = NULL;
	struct edidflash_backups *backups;
	enum edidflash_status status;

	if (warn_of_damage(cli, found, "On the chip")) {
		report_conclude(&cli->report, "already-sound",
				"The EDID is sound, so it is left alone. Nothing was written.");
		return EDIDFLASH_OK;
	}
	status = edidflash_backups_load(cli->options.backup_dir, &backups, cli->report.findings);
	if (status == EDIDFLASH_OK)
		status = refuse_if_interrupted(cli, edidflash_eeprom_bus(eeprom), backups, found);
	if (status == EDIDFLASH_OK)
		status = find_original(cli, found, backups, &original);
	edidflash_backups_free(backups);
	if (status == EDIDFLASH_OK)
		status = write_image(cli, eeprom, original);
	edidflash_image_free(original);
	return status;
}

static enum edidflash_status repair_chip(struct cli *cli)
{
	struct edidflash_image *found = NULL;
	struct edidflash_eeprom *eeprom;
	enum edidflash_status status = open_target(cli, &eeprom);

	if (status == EDIDFLASH_OK)
		status = read_to_rewrite(cli, eeprom, 0, &found);
	if (status == EDIDFLASH_OK)
		status = mend(cli, eeprom, found);
	edidflash_image_free(found);
	edidflash_eeprom_free(eeprom);
	return status;
}

static enum edidflash_status run_repair(struct cli *cli)
{
	return run_writer(cli, repair_chip);
}

const struct command repair_command = {
	.name = "repair",
	.operands = "BUS",
	.least_operands = 1,
	.most_operands = 1,
	.options = BUS_OPTIONS | WRITE_OPTIONS | OPT(LIBRARY),
	.summary = "mend a damaged EDID, on evidence",
	.description =
		"Restores a damaged header where the checksum then comes right, or finds the\n"
		"original among the panel profiles, earlier backups and --library. Shows the\n"
		"evidence, asks, and writes as 'write' does. Without evidence it refuses.\n",
	.examples = "edidflash repair eDP-1 --dry-run\n"
		    "edidflash repair 7 --library ~/linuxhw-EDID\n",
	.json_defaults = WRITE_JSON_DEFAULTS,
	.run = run_repair,
};
