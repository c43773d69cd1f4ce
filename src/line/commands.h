/* SPDX-License-Identifier: MIT */
#ifndef LINE_COMMANDS_H
#define LINE_COMMANDS_H

#include "line/options.h"

/* A failure that a command leaves to be shown. */
struct outcome {
	struct verdict verdict;
	/* As an object on standard output too. */
	bool json;
};

struct command {
	const char *name;
	/* The help: what comes before the options, and after. */
	const char *usage, *example;
	const struct option_spec *options;
	/* Returns the exit status. @argv starts with the command's name. */
	enum edidflash_status (*run)(int argc, char **argv, struct outcome *outcome);
};

extern const struct command run_command, report_command;

#endif
