/* SPDX-License-Identifier: MIT */
#include "cli/changes.h"
#include "cli/chip.h"
#include "cli/input.h"

static enum edidflash_status judge(struct cli *cli, const struct edidflash_image *found,
				   const struct edidflash_image *image, bool read_is_sure)
{
	enum edidflash_status status;

	if (!read_is_sure && edidflash_image_size(found) >= edidflash_image_size(image)) {
		report_conclude(&cli->report, "unverified",
				"Not verified: what was read cannot be trusted.");
		return EDIDFLASH_FAULTY;
	}
	warn_of_damage(cli, found, "On the chip");
	status = report_differences(cli, found, image, "Differences, chip to image:");
	if (status == EDIDFLASH_OK)
		report_conclude(&cli->report, "equal",
				"Verified: the chip holds these %zu bytes%s.",
				edidflash_image_size(image), ignored_clause(&cli->options));
	return status;
}

static enum edidflash_status run_verify(struct cli *cli)
{
	struct edidflash_image *image, *found = NULL;
	struct edidflash_eeprom *eeprom = NULL;
	enum edidflash_status status = load_for_use(cli, 1, &image);

	if (status == EDIDFLASH_OK)
		status = open_target(cli, &eeprom);
	if (status == EDIDFLASH_OK)
		status = edidflash_eeprom_read(eeprom, edidflash_image_size(image), &found,
					       cli->report.findings);
	edidflash_eeprom_free(eeprom);
	if (found)
		status = judge(cli, found, image, status == EDIDFLASH_OK);
	edidflash_image_free(found);
	edidflash_image_free(image);
	return status;
}

const struct command verify_command = {
	.name = "verify",
	.operands = "BUS IMAGE",
	.least_operands = 2,
	.most_operands = 2,
	.options = IMAGE_OPTIONS | OPT(IGNORE),
	.summary = "compare a chip with an image",
	.description =
		"Reads as many bytes as IMAGE has, and names the fields and offsets that differ.\n"
		"The exit status is 0 only if the chip was read reliably and is equal.\n",
	.examples = "edidflash verify LVDS-1 panel:B156XW04-V6\n"
		    "edidflash verify 7 golden.bin --ignore serial,date\n",
	.json_defaults = CHANGES_JSON_DEFAULTS,
	.run = run_verify,
};
