/* SPDX-License-Identifier: MIT */
#include <string.h>
#include <sys/stat.h>

#include "cli/chip.h"
#include "cli/commit.h"
#include "cli/identity.h"
#include "cli/input.h"
#include "cli/layout.h"
#include "tool/json.h"
#include "tool/operand.h"
#include "tool/text.h"

static bool was_made_on(const struct edidflash_backup *backup, const struct edidflash_bus *bus)
{
	const char *const names[] = { bus->link, bus->connector, bus->device };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (names[i] && !strcmp(backup->bus, names[i]))
			return true;
	return false;
}

static json_t *backup_json(struct cli *cli, const struct edidflash_backup *backup)
{
	return json_pack("{s:o, s:o, s:o, s:o, s:o}", "path", tool_json_string(backup->path),
			 "time", tool_json_string(backup->time), "bus",
			 tool_json_string(backup->bus), "old", identify(cli, backup->before), "new",
			 identify(cli, backup->after));
}

static void print_backup(const json_t *backup)
{
	print_styled(stdout, TOOL_BOLD, "%s  %s", json_text(backup, "time"),
		     json_text(backup, "bus"));
	putchar('\n');
	print_entry(stdout, "holds", "%s",
		    json_text(json_object_get(backup, "old"), "description"));
	print_entry(stdout, "replaced by", "%s",
		    json_text(json_object_get(backup, "new"), "description"));
	tool_printf(stdout, "  %s\n", json_text(backup, "path"));
}

static enum edidflash_status list_backups(struct cli *cli)
{
	const struct edidflash_backup *backup;
	struct edidflash_eeprom *eeprom = NULL;
	struct edidflash_backups *backups;
	json_t *list = json_array(), *entry;
	enum edidflash_status status =
		edidflash_backups_load(cli->options.backup_dir, &backups, cli->report.findings);

	if (status == EDIDFLASH_OK && cli->options.operand_count)
		status = open_target(cli, &eeprom);
	for (size_t i = 0; status == EDIDFLASH_OK && (backup = edidflash_backups_get(backups, i));
	     i++)
		if (!eeprom || was_made_on(backup, edidflash_eeprom_bus(eeprom)))
			json_array_append_new(list, backup_json(cli, backup));
	if (!cli->report.json)
		for (size_t i = 0; (entry = json_array_get(list, i)); i++)
			print_backup(entry);
	if (status == EDIDFLASH_OK)
		report_conclude(&cli->report, "ok", "%zu backup%s%s.", json_array_size(list),
				PLURAL(json_array_size(list)),
				json_array_size(list) > 1 ? ", newest first" : "");
	report_set(&cli->report, "backups", list);
	edidflash_eeprom_free(eeprom);
	edidflash_backups_free(backups);
	return status;
}

/* Returns the backup that is the file at @path, however that is spelled, or NULL. */
static const struct edidflash_backup *find_backup(const struct edidflash_backups *backups,
						  const char *path)
{
	const struct edidflash_backup *backup;
	struct stat wanted, st;

	if (stat(path, &wanted) < 0)
		return NULL;
	for (size_t i = 0; (backup = edidflash_backups_get(backups, i)); i++)
		if (stat(backup->path, &st) == 0 && st.st_dev == wanted.st_dev &&
		    st.st_ino == wanted.st_ino)
			break;
	return backup;
}

static void announce(struct cli *cli, const struct edidflash_backup *backup)
{
	report_add(&cli->report, EDIDFLASH_NOTE, "backup-chosen", "",
		   "Restoring the backup taken from %s at %s:\n%s", backup->bus, backup->time,
		   backup->path);
}

static void warn_if_foreign(struct cli *cli, const struct edidflash_write_report *plan,
			    const struct edidflash_backup *backup)
{
	static const char *const keys[] = { "manufacturer", "product_code", "serial",
					    "serial_text" };
	json_t *chip, *saved;
	bool same = true;

	if (backup && edidflash_write_could_leave(backup->before, backup->after, plan->before))
		return;
	chip = identify(cli, plan->before);
	saved = identify(cli, plan->after);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		same &= json_equal(json_object_get(chip, keys[i]), json_object_get(saved, keys[i]));
	if (!same && strcmp(json_text(chip, "state"), "blank"))
		report_add(
			&cli->report, EDIDFLASH_WARNING, "other-display", "",
			"This backup seems to be another display's: it holds %s, and the chip %s.",
			json_text(saved, "description"), json_text(chip, "description"));
	json_decref(saved);
	json_decref(chip);
}

static enum edidflash_status prepare_named(struct cli *cli, struct edidflash_eeprom *eeprom,
					   const struct edidflash_backups *backups,
					   struct edidflash_write **write)
{
	const struct tool_operand operand = {
		.name = cli->options.operands[1],
		.pick = cli->options.picks[0],
		.strictness = EDIDFLASH_AS_IS,
	};
	/* A backup may hold anything, and what we saved ourselves needs no recognising. */
	const struct edidflash_backup *backup = find_backup(backups, operand.name);
	struct edidflash_findings *findings = cli->report.findings;
	struct edidflash_image *image = NULL;
	enum edidflash_status status =
		backup ? EDIDFLASH_OK : tool_load_image(&operand, &image, findings);

	if (status == EDIDFLASH_OK)
		status = edidflash_write_prepare(eeprom, backup ? backup->before : image, write,
						 findings);
	edidflash_image_free(image);
	if (status != EDIDFLASH_OK)
		return status;
	if (backup)
		announce(cli, backup);
	report_set(&cli->report, "restored_from", tool_json_string(operand.name));
	warn_if_foreign(cli, edidflash_write_get_report(*write), backup);
	return EDIDFLASH_OK;
}

static enum edidflash_status prepare_latest(struct cli *cli, struct edidflash_eeprom *eeprom,
					    const struct edidflash_backups *backups,
					    struct edidflash_write **write)
{
	enum edidflash_status status =
		edidflash_restore_prepare(eeprom, backups, write, cli->report.findings);
	const struct edidflash_backup *backup;
	const char *path;

	if (status != EDIDFLASH_OK)
		return status;
	path = edidflash_write_get_report(*write)->restored_from;
	backup = find_backup(backups, path);
	if (backup)
		announce(cli, backup);
	report_set(&cli->report, "restored_from", tool_json_string(path));
	return EDIDFLASH_OK;
}

static enum edidflash_status restore_chip(struct cli *cli)
{
	struct edidflash_eeprom *eeprom = NULL;
	struct edidflash_write *write = NULL;
	struct edidflash_backups *backups;
	enum edidflash_status status =
		edidflash_backups_load(cli->options.backup_dir, &backups, cli->report.findings);

	if (status == EDIDFLASH_OK)
		status = open_target(cli, &eeprom);
	if (status == EDIDFLASH_OK && cli->options.operands[1])
		status = prepare_named(cli, eeprom, backups, &write);
	else if (status == EDIDFLASH_OK)
		status = prepare_latest(cli, eeprom, backups, &write);
	if (status == EDIDFLASH_OK)
		status = confirm_and_commit(cli, eeprom, write);
	edidflash_write_free(write);
	edidflash_eeprom_free(eeprom);
	edidflash_backups_free(backups);
	return status;
}

static enum edidflash_status run_restore(struct cli *cli)
{
	bool list = has_option(&cli->options, OPTION_LIST);

	if (list && cli->options.operand_count > 1)
		return report_usage(&cli->report, "--list takes a BUS or nothing, and no BACKUP.");
	if (list)
		return list_backups(cli);
	if (!cli->options.operand_count)
		return report_usage(&cli->report, "Give the BUS to restore, or --list.");
	return run_writer(cli, restore_chip);
}

const struct command restore_command = {
	.name = "restore",
	.operands = "BUS [BACKUP]",
	.most_operands = 2,
	.options = BUS_OPTIONS | WRITE_OPTIONS | OPT(LIST) | OPT(PICK) | OPT(AS_IS),
	.summary = "put back what a chip held before a write",
	.description =
		"Chooses the backup from before this display's last write, shows it and asks. A\n"
		"named BACKUP is written byte for byte, even if it is blank, damaged or another\n"
		"display's. --list prints the backups of BUS, or without a BUS all of them.\n",
	.examples = "edidflash restore eDP-1\n"
		    "edidflash restore --list\n",
	.json_defaults = "{\"write_cycles\": 0, \"backup\": null, \"restored_from\": null}",
	.run = run_restore,
};
