/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "cli/chip.h"
#include "cli/identity.h"
#include "cli/layout.h"
#include "tool/json.h"
#include "tool/text.h"

enum {
	NUMBER_WIDTH = 5,
	/* For what does not fit on its bus's line. */
	DETAIL_INDENT = NUMBER_WIDTH + 2,
};

/* The rows are the JSON's "buses"; the table is printed from them. */
struct listing {
	json_t *rows;
	/* The codes of the buses' failures that have been explained. */
	json_t *explained;
};

static void set_state(json_t *row, const char *state, const char *description)
{
	json_object_set_new(row, "state", json_string(state));
	json_object_set_new(row, "description", tool_json_string(description));
}

/* One bus's trouble does not fail the list, and twenty buses with the same are told once. */
static void note_failure(struct cli *cli, struct listing *listing, json_t *row,
			 const struct edidflash_finding *failure)
{
	char description[64];

	if (!strcmp(failure->code, "no-device")) {
		set_state(row, failure->code, "nothing attached");
		return;
	}
	snprintf(description, sizeof(description), "no EDID read: %s", failure->code);
	set_state(row, failure->code, description);
	if (json_object_get(listing->explained, failure->code))
		return;
	json_object_set_new(listing->explained, failure->code, json_true());
	report_add(&cli->report, EDIDFLASH_WARNING, failure->code, failure->advice, "%s",
		   failure->message);
}

static void examine(struct cli *cli, struct listing *listing, json_t *row,
		    struct edidflash_eeprom *eeprom, struct edidflash_findings *findings)
{
	const struct edidflash_finding *failure;
	struct edidflash_image *image = NULL;

	if (edidflash_eeprom_probe(eeprom, findings) == EDIDFLASH_OK)
		edidflash_eeprom_read(eeprom, EDIDFLASH_READ_DECLARED, &image, findings);
	/* The read may have told which connector a graphics card's bus serves. */
	json_object_update_new(row, bus_json(edidflash_eeprom_bus(eeprom)));
	failure = first_bus_error(findings);
	if (failure) {
		note_failure(cli, listing, row, failure);
	} else if (image) {
		json_t *display = identify(cli, image);

		add_maker_name(display);
		set_state(row, json_text(display, "state"), json_text(display, "description"));
		json_object_set_new(row, "display", display);
	}
	edidflash_image_free(image);
}

static json_t *add_row(struct listing *listing, const struct edidflash_bus *bus)
{
	json_t *row = bus_json(bus);

	set_state(row, "not-probed",
		  bus->kind == EDIDFLASH_BUS_SYSTEM ? "system bus, not probed"
						    : "not probed; see --all");
	json_object_set_new(row, "display", json_null());
	return json_array_append_new(listing->rows, row) == 0 ? row : NULL;
}

static bool may_probe(const struct options *options, const struct edidflash_bus *bus)
{
	bool asked = options->operand_count || has_option(options, OPTION_ALL);

	if (bus->kind == EDIDFLASH_BUS_SYSTEM)
		return asked && options->force & FORCE_BUS;
	return asked || bus->kind == EDIDFLASH_BUS_CONNECTOR || bus->kind == EDIDFLASH_BUS_GPU;
}

/* Adds the bus called @name. @scanned is what sysfs said of it, or NULL if the user named it. */
static enum edidflash_status add_bus(struct cli *cli, struct listing *listing, const char *name,
				     const struct edidflash_bus *scanned)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct edidflash_eeprom *eeprom;
	enum edidflash_status status;

	if (!findings)
		return report_no_memory(&cli->report);
	status = open_chip(cli, name, &eeprom, scanned ? findings : cli->report.findings);
	if (status == EDIDFLASH_OK) {
		const struct edidflash_bus *bus = edidflash_eeprom_bus(eeprom);
		json_t *row = add_row(listing, bus);

		if (may_probe(&cli->options, bus))
			examine(cli, listing, row, eeprom, findings);
	} else if (scanned && edidflash_findings_error(findings)) {
		note_failure(cli, listing, add_row(listing, scanned),
			     edidflash_findings_error(findings));
		status = EDIDFLASH_OK;
	}
	edidflash_eeprom_free(eeprom);
	edidflash_findings_free(findings);
	return status;
}

static enum edidflash_status add_all_buses(struct cli *cli, struct listing *listing)
{
	const struct edidflash_bus *bus;
	struct edidflash_buses *buses;
	enum edidflash_status status = edidflash_buses_scan(&buses, cli->report.findings);

	for (size_t i = 0; status == EDIDFLASH_OK && (bus = edidflash_buses_get(buses, i)); i++) {
		if (may_probe(&cli->options, bus))
			status = add_bus(cli, listing, bus->device, bus);
		else
			add_row(listing, bus);
	}
	edidflash_buses_free(buses);
	return status;
}

static int widest(const json_t *rows, const char *key, const char *heading)
{
	size_t width = strlen(heading);
	const json_t *row;

	for (size_t i = 0; (row = json_array_get(rows, i)); i++)
		width = MAX(width, strlen(json_text(row, key)));
	return (int)width;
}

static enum tool_style state_style(const char *state)
{
	if (!strcmp(state, "sound"))
		return TOOL_GREEN;
	return !strcmp(state, "not-probed") || !strcmp(state, "no-device") ? TOOL_DIM : TOOL_RED;
}

static void print_row(const json_t *row, int connector_width, int adapter_width)
{
	const json_t *number = json_object_get(row, "bus");
	const char *connector = json_text(row, "connector"), *link = json_text(row, "link");
	const char *description = json_text(row, "description");
	size_t column = NUMBER_WIDTH + (size_t)connector_width + (size_t)adapter_width;
	size_t room = tool_columns(stdout);

	if (json_is_integer(number))
		printf("%-*d", NUMBER_WIDTH, (int)json_integer_value(number));
	else
		printf("%-*s", NUMBER_WIDTH, "-");
	tool_printf(stdout, "%-*s%-*s", connector_width, *connector ? connector : "-",
		    adapter_width, json_text(row, "adapter"));
	if (room && column + strlen(description) > room) {
		putchar('\n');
		column = 0;
	}
	fputs(tool_style(stdout, state_style(json_text(row, "state"))), stdout);
	print_wrapped(stdout, column, DETAIL_INDENT, description);
	fputs(tool_style(stdout, TOOL_PLAIN), stdout);
	if (*link)
		print_wrapped(stdout, 0, DETAIL_INDENT, link);
}

static void print_table(const json_t *rows)
{
	int connector_width = widest(rows, "connector", "CONNECTOR") + 2;
	int adapter_width = widest(rows, "adapter", "ADAPTER") + 2;

	print_styled(stdout, TOOL_BOLD, "%-*s%-*s%-*sDISPLAY", NUMBER_WIDTH, "BUS", connector_width,
		     "CONNECTOR", adapter_width, "ADAPTER");
	putchar('\n');
	for (size_t i = 0; i < json_array_size(rows); i++)
		print_row(json_array_get(rows, i), connector_width, adapter_width);
}

static enum edidflash_status run_list(struct cli *cli)
{
	struct listing listing = { json_array(), json_object() };
	const struct options *options = &cli->options;
	enum edidflash_status status = EDIDFLASH_OK;
	size_t count;

	if (!options->operand_count)
		status = add_all_buses(cli, &listing);
	for (size_t i = 0; i < options->operand_count; i++)
		status = worse_status(status, add_bus(cli, &listing, options->operands[i], NULL));
	count = json_array_size(listing.rows);
	report_flush(&cli->report);
	if (cli->report.json && status == EDIDFLASH_OK)
		report_conclude(&cli->report, "ok", "%zu bus%s.", count, count == 1 ? "" : "es");
	if (!cli->report.json && count)
		print_table(listing.rows);
	report_set(&cli->report, "buses", listing.rows);
	json_decref(listing.explained);
	return status;
}

const struct command list_command = {
	.name = "list",
	.operands = "[BUS]...",
	.most_operands = SIZE_MAX,
	.options = OPT(ALL) | OPT(FORCE),
	.summary = "show the buses, their connectors and displays",
	.description =
		"Lists each I2C bus with its adapter, its connector and the display on it. Only\n"
		"display buses are probed. Others are probed when named or with --all, and a\n"
		"chipset's SMBus only if --force=bus is given as well.\n",
	.examples = "edidflash list\n"
		    "edidflash list --all --json\n",
	.json_defaults = "{\"buses\": []}",
	.run = run_list,
};
