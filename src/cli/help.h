/* SPDX-License-Identifier: MIT */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/cli.h"

void print_overview(FILE *stream);

/* Prints the help of @command, or the overview if that is NULL. */
enum edidflash_status print_help(struct report *report, const struct command *command);

#endif
