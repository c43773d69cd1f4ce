/* SPDX-License-Identifier: MIT */
#include "cli/chip.h"
#include "cli/output.h"

static enum edidflash_status run_read(struct cli *cli)
{
	bool all = has_option(&cli->options, OPTION_ALL);
	struct edidflash_eeprom *eeprom = NULL;
	struct edidflash_image *image = NULL;
	enum edidflash_status status = check_output(cli);

	if (status == EDIDFLASH_OK)
		status = open_target(cli, &eeprom);
	if (status == EDIDFLASH_OK)
		status = edidflash_eeprom_read(eeprom,
					       all ? EDIDFLASH_READ_ALL : EDIDFLASH_READ_DECLARED,
					       &image, cli->report.findings);
	/* Standard output may block, and others may be waiting for the bus. */
	edidflash_eeprom_free(eeprom);
	if (image)
		status = worse_status(status, emit_image(cli, image));
	edidflash_image_free(image);
	return status;
}

const struct command read_command = {
	.name = "read",
	.operands = "BUS",
	.least_operands = 1,
	.most_operands = 1,
	.options = BUS_OPTIONS | OPT(OUTPUT) | OPT(FORMAT) | OPT(ALL),
	.summary = "dump a chip's EDID",
	.description =
		"Reads the blocks that the EDID declares or, with --all, the whole chip. They go\n"
		"out as raw bytes, or as hex on a terminal. A blank or damaged chip is still\n"
		"dumped, with exit status 1.\n",
	.examples = "edidflash read HDMI-A-1 -o monitor.bin\n"
		    "edidflash read 7 | edid-decode\n",
	.json_defaults = "{\"hex\": null}",
	.run = run_read,
};
