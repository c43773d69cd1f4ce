/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "line/commands.h"
#include "tool/json.h"
#include "tool/terminal.h"

static const struct command *const commands[] = { &run_command, &report_command };

static const char overview[] =
	"Usage: edidflash-line run [IMAGE] --bus BUS... --serial FIRST..LAST|stdin\n"
	"                          --ledger FILE|URL [--once | --count N] [--job FILE]\n"
	"       edidflash-line report --ledger FILE|URL [--format text|csv|json]\n"
	"\n"
	"Programs EDIDs on a production line: many fixtures at once, a serial for each\n"
	"unit, and every attempt on record.\n"
	"\n"
	"To try it on two simulated fixtures:\n"
	"  edidflash-line run panel:B156XW04-V6 --bus mock:a.bin mock:b.bin \\\n"
	"      --serial 1000..1999 --ledger line.db --once\n"
	"  edidflash-line report --ledger line.db\n"
	"\n"
	"Each command has its own --help; the manual is edidflash-line(1).\n";

/* Looks before any parsing, so that a mistake elsewhere does not hide @word. */
static bool mentions(char **argv, const char *word, const char *followed_by)
{
	for (; *argv && strcmp(*argv, "--") != 0; argv++)
		if (strcmp(*argv, word) == 0 &&
		    (!followed_by || (argv[1] && strcmp(argv[1], followed_by) == 0)))
			return true;
	return false;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(commands); i++)
		if (strcmp(commands[i]->name, name) == 0)
			return commands[i];
	return NULL;
}

static void print_help(const struct command *command)
{
	fputs(command ? command->usage : overview, stdout);
	if (command) {
		print_options(command->options);
		printf("\n%s", command->example);
	}
}

static enum edidflash_status dispatch(int argc, char **argv, struct outcome *outcome)
{
	const struct command *command = find_command(argv[1]);

	if (argv[1] && strcmp(argv[1], "help") == 0)
		print_help(find_command(argv[2]));
	else if (mentions(argv + 1, "--help", NULL) || mentions(argv + 1, "-h", NULL))
		print_help(command);
	else if (mentions(argv + 1, "--version", NULL))
		printf("edidflash-line %s\n", edidflash_version());
	else if (command)
		return command->run(argc - 1, argv + 1, outcome);
	else if (argv[1])
		fail(&outcome->verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
		     "'%s' is not a command; they are run and report, and come first.", argv[1]);
	else
		fail(&outcome->verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
		     "A command is needed: run or report.");
	return outcome->verdict.status;
}

static void show_failure(const struct outcome *outcome, const struct command *command)
{
	const struct verdict *verdict = &outcome->verdict;

	say("%s", verdict->message);
	if (verdict_is(verdict, "usage"))
		say("See edidflash-line %s%s--help.", command ? command->name : "",
		    command ? " " : "");
	if (outcome->json)
		print_json_line(json_pack(
			"{sb si so ss}", "ok", false, "exit", (int)verdict->status, "message",
			tool_json_string(verdict->message), "cause", verdict->cause));
}

int main(int argc, char **argv)
{
	struct outcome outcome = { 0 };
	enum edidflash_status status;

	if (argc < 1 || !tool_reserve_standard_streams())
		return EDIDFLASH_HOST_ERROR;
	outcome.json = mentions(argv, "--json", NULL) || mentions(argv, "--format=json", NULL) ||
		       mentions(argv, "--format", "json");
	status = dispatch(argc, argv, &outcome);
	if (outcome.verdict.status != EDIDFLASH_OK)
		show_failure(&outcome, find_command(argv[1]));
	if ((fflush(stdout) != 0 || ferror(stdout)) && status == EDIDFLASH_OK) {
		say("The output could not be written.");
		return EDIDFLASH_HOST_ERROR;
	}
	return (int)status;
}
