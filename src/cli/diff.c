/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "cli/changes.h"
#include "cli/input.h"

static enum edidflash_status judge(struct cli *cli, const struct edidflash_image *first,
				   const struct edidflash_image *second, bool reads_are_sure)
{
	enum edidflash_status status;

	warn_of_damage(cli, first, cli->options.operands[0]);
	warn_of_damage(cli, second, cli->options.operands[1]);
	status = report_differences(cli, first, second, "Differences, first to second:");
	if (status != EDIDFLASH_OK)
		return status;
	if (!reads_are_sure)
		return EDIDFLASH_FAULTY;
	report_conclude(&cli->report, "equal", "The images are equal%s.",
			ignored_clause(&cli->options));
	return EDIDFLASH_OK;
}

static enum edidflash_status run_diff(struct cli *cli)
{
	const char **names = cli->options.operands;
	struct edidflash_image *first, *second = NULL;
	enum edidflash_status status;
	bool first_is_sure;

	if (!strcmp(names[0], "-") && !strcmp(names[1], "-"))
		return report_usage(&cli->report, "Only one IMAGE can come from standard input.");
	status = load_for_study(cli, 0, &first);
	first_is_sure = status == EDIDFLASH_OK;
	if (first)
		status = load_for_study(cli, 1, &second);
	if (second)
		status = judge(cli, first, second, first_is_sure && status == EDIDFLASH_OK);
	edidflash_image_free(second);
	edidflash_image_free(first);
	return status;
}

const struct command diff_command = {
	.name = "diff",
	.operands = "IMAGE IMAGE",
	.least_operands = 2,
	.most_operands = 2,
	.options = IMAGE_OPTIONS | OPT(IGNORE),
	.summary = "compare two images, field by field",
	.description =
		"Names each field that differs, with the bytes side by side. Either image may be\n"
		"damaged. --set edits the second. --pick may be given once for each.\n",
	.examples = "edidflash diff panel:B156XW04-V6 panel:B156XW04-V8\n"
		    "edidflash diff HDMI-A-1 HDMI-A-2 --ignore serial,date\n",
	.json_defaults = CHANGES_JSON_DEFAULTS,
	.run = run_diff,
};
