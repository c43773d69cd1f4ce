/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "base/prefix.h"
#include "cli/chip.h"
#include "cli/commit.h"
#include "cli/input.h"
#include "tool/operand.h"
#include "tool/text.h"

static bool is_sound(const struct edidflash_image *image)
{
	return edidflash_image_validate(image, NULL) == EDIDFLASH_OK;
}

/* If a write was cut off and left @unit, replaces that with what the chip held before. */
static enum edidflash_status undo_interruption(struct cli *cli, const struct edidflash_bus *bus,
					       struct edidflash_image **unit)
{
	const struct edidflash_backup *backup;
	struct edidflash_backups *backups;
	enum edidflash_status status =
		edidflash_backups_load(cli->options.backup_dir, &backups, cli->report.findings);

	if (status != EDIDFLASH_OK)
		return status;
	backup = edidflash_backups_find_interrupted(backups, bus, *unit);
	if (backup) {
		report_add(&cli->report, EDIDFLASH_NOTE, "resumed", "",
			   "The write of %s was cut off. Starting from its backup:\n%s",
			   backup->time, backup->path);
		edidflash_image_free(*unit);
		*unit = tool_copy_image(backup->before);
	}
	edidflash_backups_free(backups);
	return *unit ? EDIDFLASH_OK : report_no_memory(&cli->report);
}

/* Reads the unit's own EDID. The caller frees @unit, on failure too. */
static enum edidflash_status read_unit(struct cli *cli, struct edidflash_eeprom *eeprom,
				       size_t least, struct edidflash_image **unit)
{
	enum edidflash_status status = read_to_rewrite(cli, eeprom, least, unit);

	if (status != EDIDFLASH_OK || is_sound(*unit))
		return status;
	return undo_interruption(cli, edidflash_eeprom_bus(eeprom), unit);
}

/* Settings may mend damage, but their new checksum must not hide it: that is --fix-checksum. */
static enum edidflash_status edit_damaged(struct cli *cli, struct edidflash_image *image)
{
	const struct options *options = &cli->options;
	/* The library's complaints would be about the edited bytes, and advise as for a file. */
	enum edidflash_status status = edidflash_image_edit(
		image, options->settings, options->setting_count, EDIDFLASH_STRICT, NULL);

	if (status == EDIDFLASH_OK)
		return EDIDFLASH_OK;
	/* What is no fault of the chip's, such as a mistyped key, is worth hearing. */
	if (status != EDIDFLASH_BAD_IMAGE)
		return edidflash_image_edit(image, options->settings, options->setting_count,
					    EDIDFLASH_STRICT, cli->report.findings);
	warn_of_damage(cli, image, "On the chip");
	return report_fail(&cli->report, EDIDFLASH_BAD_IMAGE, "damaged-chip",
			   "Try 'edidflash repair', or write a whole image. To put a new "
			   "checksum over damage on purpose, add --fix-checksum.",
			   "The chip holds no sound EDID to edit. Nothing was written.");
}

static bool sets_extension_count(const char *setting)
{
	char *end;

	return ef_has_prefix(setting, "extensions=") ||
	       (strtoul(setting, &end, 16) == EXTENSION_COUNT_OFFSET && *end == '=');
}

/* A raised count takes in blocks that are on the chip already. The library judges the setting. */
static size_t size_once_edited(const struct options *options)
{
	size_t size = 0;

	for (size_t i = 0; i < options->setting_count; i++) {
		const char *setting = options->settings[i];
		uint64_t count;

		if (sets_extension_count(setting) &&
		    tool_parse_number(strchrnul(setting, '=') + 1, 0, UINT8_MAX, &count))
			size = (size_t)(count + 1) * EDIDFLASH_BLOCK_SIZE;
	}
	return size;
}

static enum edidflash_status edit_in_place(struct cli *cli, struct edidflash_eeprom *eeprom,
					   struct edidflash_image **image)
{
	const struct options *options = &cli->options;
	enum edidflash_status status = read_unit(cli, eeprom, size_once_edited(options), image);

	if (status != EDIDFLASH_OK)
		return status;
	if (options->strictness != EDIDFLASH_FIX_CHECKSUMS && !is_sound(*image))
		return edit_damaged(cli, *image);
	return edidflash_image_edit(*image, options->settings, options->setting_count,
				    options->strictness, cli->report.findings);
}

static bool identity_may_be_damaged(const struct edidflash_image *unit)
{
	struct edidflash_image *base = image_head(unit, EDIDFLASH_BLOCK_SIZE);
	struct edidflash_findings *faults = edidflash_findings_new();
	const struct edidflash_finding *fault;
	bool damaged = !base || !faults;

	if (!damaged)
		edidflash_image_validate(base, faults);
	for (size_t i = 0; !damaged && (fault = edidflash_findings_get(faults, i)); i++)
		damaged = !strcmp(fault->code, "bad-checksum");
	edidflash_findings_free(faults);
	edidflash_image_free(base);
	return damaged;
}

static enum edidflash_status keep_identity(struct cli *cli, struct edidflash_eeprom *eeprom,
					   struct edidflash_image *image)
{
	struct edidflash_image *unit = NULL;
	enum edidflash_status status = read_unit(cli, eeprom, 0, &unit);

	if (status == EDIDFLASH_OK && cli->options.strictness != EDIDFLASH_FIX_CHECKSUMS &&
	    identity_may_be_damaged(unit))
		status = report_fail(
			&cli->report, EDIDFLASH_REFUSED, "damaged-chip",
			"Try 'edidflash repair' first, give the values from the unit's label with "
			"--set, or add --fix-checksum to keep them as they read.",
			"The chip's EDID has a bad checksum, so what --keep would "
			"carry over may be damaged. Nothing was written.");
	if (status == EDIDFLASH_OK)
		status = edidflash_image_keep(image, unit, cli->options.keep, cli->report.findings);
	edidflash_image_free(unit);
	return status;
}

static enum edidflash_status check_usage(struct cli *cli)
{
	const struct options *options = &cli->options;
	bool has_image = options->operands[1];

	if (!has_image && options->keep)
		return report_usage(&cli->report,
				    "--keep needs an IMAGE to carry the fields into.");
	if (!has_image && !options->setting_count && options->strictness != EDIDFLASH_FIX_CHECKSUMS)
		return report_usage(
			&cli->report,
			"Give an IMAGE to write, or --set or --fix-checksum to edit in place.");
	if ((options->keep & EDIDFLASH_UNIT_SERIAL &&
	     (has_setting(options, "serial") || has_setting(options, "serial-text"))) ||
	    (options->keep & EDIDFLASH_UNIT_DATE &&
	     (has_setting(options, "week") || has_setting(options, "year"))))
		return report_usage(&cli->report, "--keep and --set name the same field.");
	return EDIDFLASH_OK;
}

/* Whether IMAGE is the very chip that BUS is, by whatever name. Neither is touched. */
static bool image_is_target(const struct options *options)
{
	struct edidflash_eeprom *target, *source;
	bool same;

	if (!tool_is_bus(options->operands[1]))
		return false;
	/* Whatever is wrong with either name is reported when it is used. */
	edidflash_eeprom_new(options->operands[0], &target, NULL);
	edidflash_eeprom_new(options->operands[1], &source, NULL);
	same = target && source &&
	       !strcmp(edidflash_eeprom_bus(target)->device, edidflash_eeprom_bus(source)->device);
	edidflash_eeprom_free(source);
	edidflash_eeprom_free(target);
	return same;
}

static enum edidflash_status write_chip(struct cli *cli)
{
	const struct options *options = &cli->options;
	bool in_place = !options->operands[1] || image_is_target(options);
	struct edidflash_eeprom *eeprom = NULL;
	struct edidflash_image *image = NULL;
	enum edidflash_status status = in_place ? EDIDFLASH_OK : load_for_use(cli, 1, &image);

	if (status == EDIDFLASH_OK)
		status = open_target(cli, &eeprom);
	if (status == EDIDFLASH_OK && in_place)
		status = edit_in_place(cli, eeprom, &image);
	else if (status == EDIDFLASH_OK && options->keep)
		status = keep_identity(cli, eeprom, image);
	if (status == EDIDFLASH_OK) {
		warn_of_damage(cli, image, "Taken as it is");
		status = write_image(cli, eeprom, image);
	}
	edidflash_image_free(image);
	edidflash_eeprom_free(eeprom);
	return status;
}

static enum edidflash_status run_write(struct cli *cli)
{
	enum edidflash_status status = check_usage(cli);

	return status == EDIDFLASH_OK ? run_writer(cli, write_chip) : status;
}

const struct command write_command = {
	.name = "write",
	.operands = "BUS [IMAGE]",
	.least_operands = 1,
	.most_operands = 2,
	.options = IMAGE_OPTIONS | WRITE_OPTIONS | OPT(KEEP),
	.summary = "program a chip: back up, write, verify",
	.description =
		"Shows what is on the chip and what will replace it, and asks. Then saves a\n"
		"backup, writes the pages that differ and reads everything back. Without a\n"
		"terminal it needs --yes. With no IMAGE, the chip's own EDID is edited.\n",
	.examples = "edidflash write mock:chip.bin panel:B156XW04-V6\n"
		    "edidflash write 7 --set serial=1042 --set week=12\n"
		    "edidflash write 7 HDMI-A-1 --keep serial,date\n",
	.json_defaults = WRITE_JSON_DEFAULTS,
	.run = run_write,
};
