/* SPDX-License-Identifier: MIT */
#include "cli/input.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/chip.h"
#include "cli/identity.h"
#include "tool/operand.h"

/* An operand as it was found, and the settings that are still to be applied to it. */
struct found {
	struct edidflash_image *image;
	const char **settings;
	size_t setting_count;
};

struct edidflash_image *image_head(const struct edidflash_image *image, size_t size)
{
	return edidflash_image_new(edidflash_image_data(image),
				   MIN(size, edidflash_image_size(image)));
}

static enum edidflash_status fetch_bus(struct cli *cli, size_t index, struct found *found)
{
	const struct options *options = &cli->options;
	struct edidflash_eeprom *eeprom;
	enum edidflash_status status;

	status = open_chip(cli, options->operands[index], &eeprom, cli->report.findings);
	if (status != EDIDFLASH_OK)
		return status;
	/*
	 * A small chip takes a second address byte for data, even in a read. So where two chips
	 * are named, the width is that of the first alone.
	 */
	if (index > 0 && (options->takes_bus || tool_is_bus(options->operands[0])))
		status = edidflash_eeprom_set(eeprom, EDIDFLASH_ADDRESS_WIDTH, 1,
					      cli->report.findings);
	if (status == EDIDFLASH_OK)
		status = read_unjudged(cli, eeprom, EDIDFLASH_READ_DECLARED, &found->image);
	edidflash_eeprom_free(eeprom);
	return status;
}

static bool is_bus_number(const char *name)
{
	return *name && !name[strspn(name, "0123456789")] && access(name, F_OK) < 0;
}

static bool is_panel_name(struct cli *cli, const char *name)
{
	const struct edidflash_panel *panel;

	if (access(name, F_OK) == 0 || strpbrk(name, ":/") || !strcmp(name, "-") ||
	    tool_is_bus(name))
		return false;
	return known_panels(cli) &&
	       edidflash_panels_find(cli->panels, name, &panel, NULL) == EDIDFLASH_OK;
}

static enum edidflash_status fetch(struct cli *cli, size_t index, struct found *found)
{
	const struct options *options = &cli->options;
	bool two_images = options->operand_count > 1 && !options->takes_bus;
	const struct tool_operand operand = {
		.name = options->operands[index],
		.pick = options->picks[options->pick_count > 1 ? index : 0],
		.pick_is_shared = two_images && options->pick_count == 1,
		.settings = options->settings,
		/* Of two images, the settings edit the second. */
		.setting_count = two_images && index == 0 ? 0 : options->setting_count,
	};

	*found = (struct found){ .settings = calloc(operand.setting_count + 1, sizeof(char *)) };
	if (!found->settings)
		return report_no_memory(&cli->report);
	if (is_bus_number(operand.name))
		return report_fail(
			&cli->report, EDIDFLASH_BAD_IMAGE, "no-such-file", "",
			"There is no file '%s'. As an IMAGE, that bus is spelled /dev/i2c-%s.",
			operand.name, operand.name);
	if (is_panel_name(cli, operand.name))
		return report_fail(
			&cli->report, EDIDFLASH_BAD_IMAGE, "no-such-file", "",
			"There is no file '%s'. As an IMAGE, that panel is spelled 'panel:%s'.",
			operand.name, operand.name);
	if (!tool_is_bus(operand.name))
		return tool_fetch_image(&operand, found->settings, &found->setting_count,
					&found->image, cli->report.findings);
	found->setting_count = operand.setting_count;
	memcpy(found->settings, operand.settings, operand.setting_count * sizeof(char *));
	return fetch_bus(cli, index, found);
}

static enum edidflash_status edit(struct cli *cli, struct found *found)
{
	return edidflash_image_edit(found->image, found->settings, found->setting_count,
				    cli->options.strictness, cli->report.findings);
}

static enum edidflash_status deliver(struct cli *cli, struct found *found,
				     enum edidflash_status status, struct edidflash_image **image)
{
	report_flush(&cli->report);
	free(found->settings);
	*image = status <= EDIDFLASH_FAULTY ? found->image : NULL;
	if (!*image)
		edidflash_image_free(found->image);
	return status;
}

enum edidflash_status load_for_use(struct cli *cli, size_t index, struct edidflash_image **image)
{
	struct found found;
	enum edidflash_status status = fetch(cli, index, &found);

	if (status == EDIDFLASH_FAULTY)
		status = EDIDFLASH_BAD_IMAGE;
	if (status == EDIDFLASH_OK)
		status = edit(cli, &found);
	return deliver(cli, &found, status, image);
}

static bool would_pass(const struct edidflash_image *image)
{
	struct edidflash_image *trial = tool_copy_image(image);
	bool passes = trial &&
		      edidflash_image_edit(trial, NULL, 0, EDIDFLASH_STRICT, NULL) == EDIDFLASH_OK;

	edidflash_image_free(trial);
	return passes;
}

/* Returns how many bytes a damaged @image declares, by asking that of a mended copy. */
static size_t declared_size(const struct edidflash_image *image)
{
	static const char *const header[] = { "0x00=0x00", "0x01=0xff", "0x02=0xff", "0x03=0xff",
					      "0x04=0xff", "0x05=0xff", "0x06=0xff", "0x07=0x00" };
	struct edidflash_image *trial = tool_copy_image(image);
	size_t size = edidflash_image_size(image);

	if (trial && edidflash_image_edit(trial, header, ARRAY_SIZE(header),
					  EDIDFLASH_FIX_CHECKSUMS, NULL) == EDIDFLASH_OK)
		size = edidflash_image_size(trial);
	edidflash_image_free(trial);
	return size;
}

/* What edit() does to a sound image, and refuses to do to a damaged one. */
static enum edidflash_status drop_undeclared(struct cli *cli, struct found *found)
{
	size_t size = edidflash_image_size(found->image), declared = declared_size(found->image);
	struct edidflash_image *head;

	if (declared >= size)
		return EDIDFLASH_OK;
	head = image_head(found->image, declared);
	if (!head)
		return report_no_memory(&cli->report);
	edidflash_image_free(found->image);
	found->image = head;
	report_add(&cli->report, EDIDFLASH_NOTE, "trailing-data", "--as-is keeps them.",
		   "Dropped %zu byte%s past the %zu that the EDID declares.", size - declared,
		   PLURAL(size - declared), declared);
	return EDIDFLASH_OK;
}

enum edidflash_status load_for_study(struct cli *cli, size_t index, struct edidflash_image **image)
{
	struct found found;
	enum edidflash_status status = fetch(cli, index, &found);

	if (status == EDIDFLASH_OK) {
		bool edited = found.setting_count || cli->options.strictness != EDIDFLASH_STRICT;

		status = edited || would_pass(found.image) ? edit(cli, &found)
							   : drop_undeclared(cli, &found);
	}
	return deliver(cli, &found, status, image);
}

bool warn_of_damage(struct cli *cli, const struct edidflash_image *image, const char *name)
{
	struct edidflash_findings *faults = edidflash_findings_new();
	bool sound = edidflash_image_validate(image, faults) == EDIDFLASH_OK;
	const struct edidflash_finding *fault;

	for (size_t i = 0; faults && (fault = edidflash_findings_get(faults, i)); i++)
		report_add(&cli->report, EDIDFLASH_WARNING, fault->code, "", "%s: %s", name,
			   fault->message);
	edidflash_findings_free(faults);
	return sound;
}
