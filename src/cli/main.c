/* SPDX-License-Identifier: MIT */
#include <signal.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "cli/help.h"
#include "tool/json.h"
#include "tool/terminal.h"

static enum edidflash_status print_version(struct cli *cli)
{
	if (!cli->report.json) {
		printf("edidflash %s\n", edidflash_version());
		return EDIDFLASH_OK;
	}
	report_set(&cli->report, "version", tool_json_string(edidflash_version()));
	report_conclude(&cli->report, "ok", "edidflash %s", edidflash_version());
	return EDIDFLASH_OK;
}

static enum edidflash_status dispatch(struct cli *cli, const struct command *command)
{
	struct options *options = &cli->options;
	enum edidflash_status status;

	if (options->command && !command)
		return unknown_command(&cli->report, options->command);
	if (has_option(options, OPTION_HELP))
		return print_help(&cli->report, command);
	if (has_option(options, OPTION_VERSION))
		return print_version(cli);
	status = options_interpret(options, command, &cli->report);
	if (status != EDIDFLASH_OK)
		return status;
	if (command)
		return command->run(cli);
	if (cli->report.json)
		return report_usage(&cli->report, "No command was given.");
	print_overview(stderr);
	return EDIDFLASH_BAD_ARGUMENT;
}

static enum edidflash_status run(struct cli *cli)
{
	const char *name = cli->options.command;
	const struct command *command = name ? find_command(name) : NULL;

	if (!report_init(&cli->report, has_option(&cli->options, OPTION_JSON),
			 command ? command->name : NULL, command ? command->json_defaults : NULL))
		return EDIDFLASH_HOST_ERROR;
	return report_finish(&cli->report, dispatch(cli, command));
}

int main(int argc, char **argv)
{
	enum edidflash_status status = EDIDFLASH_HOST_ERROR;
	struct cli cli = { 0 };

	/* A closed pipe or a file size limit is an error to report, never a reason to die. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	setvbuf(stderr, NULL, _IOLBF, 0);

	if (tool_reserve_standard_streams() && options_split(&cli.options, argc, argv))
		status = run(&cli);
	else
		perror("edidflash");
	edidflash_panels_free(cli.panels);
	report_release(&cli.report);
	options_release(&cli.options);
	return (int)status;
}
