/* SPDX-License-Identifier: MIT */
#include "cli/identity.h"
#include "cli/input.h"
#include "tool/json.h"

static enum edidflash_status check(struct cli *cli, const struct edidflash_image *image,
				   const struct edidflash_panel *panel, bool read_is_sure)
{
	struct report *report = &cli->report;
	enum edidflash_status status;

	if (!panel)
		panel = recognise_panel(cli, image);
	report_findings_as_data(report);
	report_set(report, "panel", tool_json_string(panel ? panel->name : NULL));
	status = edidflash_image_check(image, panel, report->findings);
	if (!read_is_sure)
		status = worse_status(status, EDIDFLASH_FAULTY);

	if (status == EDIDFLASH_OK && panel)
		report_conclude(report, "sound", "The image is sound and suits the %s.",
				panel->name);
	else if (status == EDIDFLASH_OK)
		report_conclude(
			report, "sound",
			"The image is sound. It was held against no panel: --panel names one.");
	else if (panel)
		report_conclude(report, "faulty", "The image fails the check for the %s.",
				panel->name);
	else
		report_conclude(report, "faulty", "The image fails the check.");
	return status;
}

static enum edidflash_status run_check(struct cli *cli)
{
	const struct edidflash_panel *panel = NULL;
	enum edidflash_status status = EDIDFLASH_OK;
	struct edidflash_image *image = NULL;

	if (!known_panels(cli))
		return EDIDFLASH_HOST_ERROR;
	if (cli->options.panel)
		status = edidflash_panels_find(cli->panels, cli->options.panel, &panel,
					       cli->report.findings);
	if (status == EDIDFLASH_OK)
		status = load_for_study(cli, 0, &image);
	if (image)
		status = check(cli, image, panel, status == EDIDFLASH_OK);
	edidflash_image_free(image);
	return status;
}

const struct command check_command = {
	.name = "check",
	.operands = "IMAGE",
	.least_operands = 1,
	.most_operands = 1,
	.options = IMAGE_OPTIONS | OPT(PANEL),
	.summary = "find faults, and hold an image against a panel",
	.description =
		"Reports structural faults, and holds the preferred timing, size, colour points\n"
		"and interface against --panel or the panel that the image is recognised as.\n"
		"For full conformance, pipe 'edidflash convert' into 'edid-decode --check'.\n",
	.examples = "edidflash check new.bin --panel B156XW04-V6\n",
	.run = run_check,
};
