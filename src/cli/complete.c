/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "cli/cli.h"
#include "tool/json.h"
#include "tool/text.h"

static void add_word(json_t *words, const char *word)
{
	if (word)
		json_array_append_new(words, tool_json_string(word));
}

static void add_commands(json_t *words)
{
	for (size_t i = 0; commands[i]; i++)
		if (commands[i]->summary)
			add_word(words, commands[i]->name);
}

static void add_options(json_t *words, const char *name)
{
	const struct command *command = name ? find_command(name) : NULL;
	unsigned int options = COMMON_OPTIONS | (command ? command->options : OPT(VERSION));

	for (int id = 0; id < OPTION_COUNT; id++)
		if (options & 1U << id)
			json_array_append_new(words,
					      json_sprintf("--%s%s", option_specs[id].name,
							   option_specs[id].value ? "=" : ""));
}

static void add_bus_names(json_t *words, bool numbers)
{
	const struct edidflash_bus *bus;
	struct edidflash_buses *buses;

	if (edidflash_buses_scan(&buses, NULL) != EDIDFLASH_OK)
		return;
	for (size_t i = 0; (bus = edidflash_buses_get(buses, i)); i++) {
		const char *dash = bus->connector ? strchr(bus->connector, '-') : NULL;

		/* Nobody should be led to a chipset's SMBus by the tab key. */
		if (bus->kind == EDIDFLASH_BUS_SYSTEM)
			continue;
		if (numbers)
			json_array_append_new(words, json_sprintf("%d", bus->number));
		add_word(words, bus->device);
		add_word(words, bus->connector);
		add_word(words, dash ? dash + 1 : NULL);
		add_word(words, bus->link);
	}
	edidflash_buses_free(buses);
}

static void add_panels(json_t *words)
{
	const struct edidflash_panel *panel;
	struct edidflash_panels *panels;

	if (edidflash_panels_load(&panels, NULL) != EDIDFLASH_OK)
		return;
	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++)
		add_word(words, panel->name);
	edidflash_panels_free(panels);
}

static bool add_words(json_t *words, const char *what, const char *command)
{
	if (!strcmp(what, "commands"))
		add_commands(words);
	else if (!strcmp(what, "options"))
		add_options(words, command);
	else if (!strcmp(what, "buses") || !strcmp(what, "connectors"))
		add_bus_names(words, !strcmp(what, "buses"));
	else if (!strcmp(what, "panels"))
		add_panels(words);
	else if (!strcmp(what, "formats"))
		for (size_t i = 0; edidflash_format_name(i); i++)
			add_word(words, edidflash_format_name(i));
	else
		return false;
	return true;
}

static enum edidflash_status run_complete(struct cli *cli)
{
	const char **operands = cli->options.operands;
	json_t *words = json_array(), *word;
	bool known = add_words(words, operands[0], operands[1]);

	if (!cli->report.json)
		for (size_t i = 0; (word = json_array_get(words, i)); i++)
			tool_printf(stdout, "%s\n", json_string_value(word));
	report_set(&cli->report, "words", words);
	if (!known)
		return report_usage(&cli->report, "There is no list of '%s'.", operands[0]);
	return EDIDFLASH_OK;
}

const struct command complete_command = {
	.name = "complete",
	.operands = "WHAT [COMMAND]",
	.least_operands = 1,
	.most_operands = 2,
	.description =
		"Prints words for shell completion, one a line, without touching a bus. WHAT is\n"
		"commands, options (of COMMAND), buses, connectors, panels or formats.\n",
	.examples = "edidflash complete options write\n",
	.run = run_complete,
};
