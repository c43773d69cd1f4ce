/* SPDX-License-Identifier: MIT */
/* One run of edidflash, and what a command consists of. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include <edidflash/edidflash.h>

#include "cli/options.h"
#include "cli/report.h"

struct cli {
	struct options options;
	struct report report;
	/* Loaded when first needed; see known_panels(). */
	struct edidflash_panels *panels;
};

struct command {
	const char *name;
	/* As the usage line has them, and how many there may be. */
	const char *operands;
	size_t least_operands, most_operands;
	/* A set of OPT(), besides the options that every command takes. */
	unsigned int options;
	/* A command without a summary is left out of the help. */
	const char *summary;
	const char *description;
	/* Command lines, each ending in a newline. */
	const char *examples;
	/* The keys that --json has even if the command fails early, as a JSON object, or NULL. */
	const char *json_defaults;
	enum edidflash_status (*run)(struct cli *cli);
};

static inline enum edidflash_status worse_status(enum edidflash_status a, enum edidflash_status b)
{
	return MAX(a, b);
}

extern const struct command list_command, read_command, verify_command, write_command,
	restore_command, show_command, diff_command, convert_command, panels_command, check_command,
	diagnose_command, repair_command, help_command, complete_command;

/* In the order of the help, then NULL. */
extern const struct command *const commands[];

/* Returns the command called @name, or NULL. */
const struct command *find_command(const char *name);

/* Reports that there is no command called @name, with the nearest that there is. */
enum edidflash_status unknown_command(struct report *report, const char *name);

#endif
