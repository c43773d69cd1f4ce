/* SPDX-License-Identifier: MIT */
#include "cli/input.h"
#include "cli/output.h"

static enum edidflash_status run_convert(struct cli *cli)
{
	struct edidflash_image *image = NULL;
	enum edidflash_status status = check_output(cli);

	if (status == EDIDFLASH_OK)
		status = load_for_use(cli, 0, &image);
	if (status == EDIDFLASH_OK) {
		warn_of_damage(cli, image, "Taken as it is");
		status = emit_image(cli, image);
	}
	edidflash_image_free(image);
	return status;
}

const struct command convert_command = {
	.name = "convert",
	.operands = "IMAGE",
	.least_operands = 1,
	.most_operands = 1,
	.options = IMAGE_OPTIONS | OPT(OUTPUT) | OPT(FORMAT),
	.summary = "edit an image, or put it in another format",
	.description =
		"Finds the EDID in IMAGE, applies any --set, and puts it out as raw bytes (hex\n"
		"on a terminal) or in --format. A damaged image is refused, unless\n"
		"--fix-checksum or --as-is says what to do with it.\n",
	.examples = "edidflash convert Xorg.0.log -o monitor.bin\n"
		    "edidflash convert panel:B156XW04-V6 --set serial=1042 --format ihex\n",
	.json_defaults = "{\"hex\": null}",
	.run = run_convert,
};
