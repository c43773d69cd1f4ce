/* SPDX-License-Identifier: MIT */
#include "cli/help.h"

#include <stdlib.h>
#include <string.h>

#include "cli/layout.h"

static const char bus_help[] =
	"BUS is 7, i2c-7, /dev/i2c-7 or a link to it, a connector (HDMI-A-1), or\n"
	"mock:FILE, a simulated chip to rehearse on.\n";

static const char image_help[] =
	"IMAGE is a file in any known form (raw, hex, a log, a datasheet's table), - for\n"
	"standard input, panel:NAME, or a bus named by device, connector or mock:FILE.\n";

static const char settings_help[] =
	"KEY is manufacturer, product, serial, serial-text, name, week, year, extensions,\n"
	"or an offset (0x74=0x36). give-up=2, 3 or 4 frees that descriptor for a text.\n";

static const char exit_help[] =
	"  0  done, equal or sound         5  refused, or no consent; nothing written\n"
	"  1  differs, or has faults       6  the write failed; the chip is as it was\n"
	"  2  wrong usage                  7  the write failed; the chip may have changed\n"
	"  3  the image is unusable        8  a file could not be written\n"
	"  4  the chip cannot be reached\n";

static void start_section(FILE *stream, const char *heading)
{
	fputc('\n', stream);
	print_heading(stream, heading);
}

static void print_examples(FILE *stream, const char *examples)
{
	start_section(stream, "Examples:");
	for (const char *end; (end = strchr(examples, '\n')); examples = end + 1)
		fprintf(stream, "  %.*s\n", (int)(end - examples), examples);
}

void print_overview(FILE *stream)
{
	print_styled(stream, TOOL_BOLD, "Usage:");
	fputs(" edidflash COMMAND [OPERAND]... [OPTION]...\n\n"
	      "Read, verify and write a display's EDID EEPROM.\n",
	      stream);
	start_section(stream, "Commands:");
	for (size_t i = 0; commands[i]; i++)
		if (commands[i]->summary)
			fprintf(stream, "  %-8s %-13s %s\n", commands[i]->name,
				commands[i]->operands, commands[i]->summary);
	fprintf(stream, "\n%s%s", bus_help, image_help);
	print_examples(stream, "edidflash list\n"
			       "edidflash read HDMI-A-1 -o old.bin\n"
			       "edidflash write mock:chip.bin panel:B156XW04-V6\n");
	start_section(stream, "Exit status:");
	fprintf(stream,
		"%s\nEvery command takes --help and --json. See also --version and edidflash(1).\n",
		exit_help);
}

static void print_option(FILE *stream, const struct option_spec *spec)
{
	char letter[] = { '-', spec->letter, ',', '\0' }, usage[32];

	snprintf(usage, sizeof(usage), "--%s %s", spec->name, spec->value ? spec->value : "");
	fprintf(stream, "  %-3s %-21s %s\n", spec->letter ? letter : "", usage, spec->help);
}

static void print_command_help(FILE *stream, const struct command *command)
{
	print_styled(stream, TOOL_BOLD, "Usage:");
	fprintf(stream, " edidflash %s %s [OPTION]...\n\n%s", command->name, command->operands,
		command->description);
	start_section(stream, "Options:");
	for (int id = 0; id < OPTION_COUNT; id++)
		if ((command->options | COMMON_OPTIONS) & 1U << id)
			print_option(stream, &option_specs[id]);
	if (strstr(command->operands, "BUS"))
		fprintf(stream, "\n%s", bus_help);
	if (strstr(command->operands, "IMAGE"))
		fprintf(stream, "\n%s\n%s", image_help, settings_help);
	print_examples(stream, command->examples);
}

enum edidflash_status print_help(struct report *report, const struct command *command)
{
	char *text = NULL;
	size_t size;
	FILE *stream = report->json ? open_memstream(&text, &size) : stdout;

	if (!stream)
		return report_no_memory(report);
	if (command)
		print_command_help(stream, command);
	else
		print_overview(stream);
	if (report->json && fclose(stream) == 0)
		report_conclude(report, "ok", "%s", text);
	free(text);
	return EDIDFLASH_OK;
}

static enum edidflash_status run_help(struct cli *cli)
{
	const char *name = cli->options.operands[0];
	const struct command *command = name ? find_command(name) : NULL;

	if (name && !command)
		return unknown_command(&cli->report, name);
	return print_help(&cli->report, command);
}

const struct command help_command = {
	.name = "help",
	.operands = "[COMMAND]",
	.most_operands = 1,
	.summary = "explain a command, with examples",
	.description = "Lists the commands, or explains one.\n",
	.examples = "edidflash help write\n",
	.run = run_help,
};
