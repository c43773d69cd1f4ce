/* SPDX-License-Identifier: MIT */
/* The command line. An option has one meaning, whichever command it is given to. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <edidflash/edidflash.h>

struct command;
struct report;

/* In the order of the help. */
enum option_id {
	OPTION_OUTPUT,
	OPTION_FORMAT,
	OPTION_ALL,
	OPTION_BYTES,
	OPTION_PANEL,
	OPTION_IGNORE,
	OPTION_LIST,
	OPTION_LIBRARY,
	OPTION_YES,
	OPTION_DRY_RUN,
	OPTION_SET,
	OPTION_KEEP,
	OPTION_FIX_CHECKSUM,
	OPTION_AS_IS,
	OPTION_PICK,
	OPTION_BACKUP_DIR,
	OPTION_PAGE_SIZE,
	OPTION_ADDRESS_WIDTH,
	OPTION_FORCE,
	OPTION_JSON,
	OPTION_VERBOSE,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_COUNT,
};

#define OPT(name) (1U << OPTION_##name)
#define COMMON_OPTIONS (OPT(JSON) | OPT(VERBOSE) | OPT(HELP))
/* For commands that take a BUS, that take an IMAGE (which may be a bus), and that write. */
#define BUS_OPTIONS (OPT(ADDRESS_WIDTH) | OPT(FORCE))
#define IMAGE_OPTIONS (BUS_OPTIONS | OPT(SET) | OPT(FIX_CHECKSUM) | OPT(AS_IS) | OPT(PICK))
#define WRITE_OPTIONS (OPT(YES) | OPT(DRY_RUN) | OPT(BACKUP_DIR) | OPT(PAGE_SIZE))

struct option_spec {
	const char *name;
	/* The short form, or 0. */
	char letter;
	/* What the help calls its value, or NULL if it takes none. */
	const char *value;
	const char *help;
};

extern const struct option_spec option_specs[OPTION_COUNT];

enum force {
	FORCE_BUS = 1 << 0,
	FORCE_CONTENT = 1 << 1,
};

struct options {
	/* From options_split(). The operands end with NULL. */
	const char *command;
	const char **operands;
	size_t operand_count;
	unsigned int given;
	struct option_use *uses;
	size_t use_count;

	/* From options_interpret(); NULL or 0 where not given. */
	/* Whether the first operand is a BUS rather than an IMAGE. */
	bool takes_bus;
	const char *output, *format, *panel, *backup_dir;
	const char **settings, **libraries;
	size_t setting_count, library_count;
	enum edidflash_strictness strictness;
	/* Sets of enum edidflash_unit_field, and of enum force. */
	unsigned int ignore, keep, force;
	unsigned int page_size, address_width;
	/* One for each IMAGE. */
	unsigned int picks[2];
	size_t pick_count;
};

/*
 * Sorts the words into command, operands and options without judging them, so that --json and
 * --help are known before any complaint is made. False if memory ran out.
 */
bool options_split(struct options *options, int argc, char **argv);

/* Holds them against @command, which may be NULL, and reads their values. */
enum edidflash_status options_interpret(struct options *options, const struct command *command,
					struct report *report);
void options_release(struct options *options);

static inline bool has_option(const struct options *options, enum option_id id)
{
	return options->given & 1U << id;
}

/* Whether --set gives @key a value. */
bool has_setting(const struct options *options, const char *key);

#endif
