/* SPDX-License-Identifier: MIT */
#include "cli/chip.h"

#include <string.h>

#include "tool/json.h"
#include "tool/text.h"

static void trace(void *user, const char *line)
{
	(void)user;
	tool_printf(stderr, "%s\n", line);
}

static enum edidflash_status configure(struct edidflash_eeprom *eeprom,
				       const struct options *options,
				       struct edidflash_findings *findings)
{
	const unsigned int values[] = {
		[EDIDFLASH_FORCE_BUS] = !!(options->force & FORCE_BUS),
		[EDIDFLASH_FORCE_CONTENT] = !!(options->force & FORCE_CONTENT),
		[EDIDFLASH_PAGE_SIZE] = options->page_size,
		[EDIDFLASH_ADDRESS_WIDTH] = options->address_width,
	};
	enum edidflash_status status = EDIDFLASH_OK;

	for (size_t i = 0; i < ARRAY_SIZE(values) && status == EDIDFLASH_OK; i++)
		if (values[i])
			status = edidflash_eeprom_set(eeprom, (enum edidflash_option)i, values[i],
						      findings);
	return status;
}

enum edidflash_status open_chip(struct cli *cli, const char *name, struct edidflash_eeprom **eeprom,
				struct edidflash_findings *findings)
{
	enum edidflash_status status = edidflash_eeprom_new(name, eeprom, findings);

	if (status == EDIDFLASH_OK)
		status = configure(*eeprom, &cli->options, findings);
	if (status != EDIDFLASH_OK) {
		edidflash_eeprom_free(*eeprom);
		*eeprom = NULL;
	} else if (has_option(&cli->options, OPTION_VERBOSE)) {
		edidflash_eeprom_set_trace(*eeprom, trace, NULL);
	} else {
		edidflash_eeprom_set_progress(*eeprom, progress_draw, &cli->report.progress);
	}
	return status;
}

enum edidflash_status open_target(struct cli *cli, struct edidflash_eeprom **eeprom)
{
	enum edidflash_status status =
		open_chip(cli, cli->options.operands[0], eeprom, cli->report.findings);

	if (status == EDIDFLASH_OK)
		report_merge(&cli->report, bus_json(edidflash_eeprom_bus(*eeprom)));
	return status;
}

/* Whether edidflash_image_validate() gives this @code for the bytes alone. */
static bool is_content_fault(const char *code)
{
	static const char *const codes[] = { "blank", "bad-header", "bad-checksum",
					     "missing-blocks" };

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
		if (!strcmp(code, codes[i]))
			return true;
	return false;
}

/* Whether @code says why blocks are missing. The bytes that were read are still the chip's. */
static bool is_limit(const char *code)
{
	return !strcmp(code, "mirrored") || !strcmp(code, "no-segment-pointer");
}

const struct edidflash_finding *first_bus_error(const struct edidflash_findings *findings)
{
	const struct edidflash_finding *finding;

	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
		if (finding->severity == EDIDFLASH_ERROR && !is_content_fault(finding->code) &&
		    !is_limit(finding->code))
			break;
	return finding;
}

enum edidflash_status read_unjudged(struct cli *cli, struct edidflash_eeprom *eeprom, size_t size,
				    struct edidflash_image **image)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	const struct edidflash_finding *finding;
	enum edidflash_status status;

	*image = NULL;
	if (!findings)
		return report_no_memory(&cli->report);
	status = edidflash_eeprom_read(eeprom, size, image, findings);
	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++) {
		if (is_limit(finding->code))
			report_add(&cli->report, EDIDFLASH_WARNING, finding->code, finding->advice,
				   "%s", finding->message);
		else if (!is_content_fault(finding->code))
			report_relay(&cli->report, finding);
	}
	if (status == EDIDFLASH_FAULTY && !first_bus_error(findings))
		status = EDIDFLASH_OK;
	edidflash_findings_free(findings);
	return status;
}

json_t *bus_json(const struct edidflash_bus *bus)
{
	static const char *const kinds[] = {
		[EDIDFLASH_BUS_CONNECTOR] = "connector",
		[EDIDFLASH_BUS_GPU] = "gpu",
		[EDIDFLASH_BUS_USB] = "usb",
		[EDIDFLASH_BUS_OTHER] = "other",
		[EDIDFLASH_BUS_SYSTEM] = "system",
	};

	return json_pack("{s:o, s:o, s:o, s:s, s:o, s:o}", "bus",
			 bus->number < 0 ? json_null() : json_integer(bus->number), "device",
			 tool_json_string(bus->device), "adapter", tool_json_string(bus->adapter),
			 "kind", kinds[bus->kind], "connector", tool_json_string(bus->connector),
			 "link", tool_json_string(bus->link));
}
