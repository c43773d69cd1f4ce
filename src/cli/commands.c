/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "cli/cli.h"
#include "tool/suggestion.h"

const struct command *const commands[] = {
	&list_command,	   &read_command,   &verify_command,  &write_command,	 &restore_command,
	&show_command,	   &diff_command,   &convert_command, &panels_command,	 &check_command,
	&diagnose_command, &repair_command, &help_command,    &complete_command, NULL,
};

/* What other tools call the same things. */
static const struct {
	const char *word;
	const struct command *command;
} synonyms[] = {
	{ "backup", &read_command },  { "compare", &diff_command },  { "decode", &show_command },
	{ "detect", &list_command },  { "dump", &read_command },     { "edit", &convert_command },
	{ "fix", &repair_command },   { "flash", &write_command },   { "info", &show_command },
	{ "ls", &list_command },      { "program", &write_command }, { "scan", &list_command },
	{ "undo", &restore_command },
};

const struct command *find_command(const char *name)
{
	for (size_t i = 0; commands[i]; i++)
		if (!strcmp(name, commands[i]->name))
			return commands[i];
	return NULL;
}

enum edidflash_status unknown_command(struct report *report, const char *name)
{
	struct tool_suggestion nearest = { .typed = name };

	for (size_t i = 0; commands[i]; i++)
		if (commands[i]->summary)
			tool_suggestion_offer(&nearest, commands[i]->name);
	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
		if (!strcmp(name, synonyms[i].word))
			nearest.word = synonyms[i].command->name;
	if (nearest.word)
		return report_usage(report, "There is no command '%s'. Did you mean '%s'?", name,
				    nearest.word);
	return report_usage(report, "There is no command '%s'.", name);
}
