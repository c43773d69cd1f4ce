/* SPDX-License-Identifier: MIT */
#include "cli/options.h"

#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "cli/option_values.h"
#include "tool/suggestion.h"
#include "tool/text.h"

const struct option_spec option_specs[OPTION_COUNT] = {
	[OPTION_OUTPUT] = { "output", 'o', "FILE", "save to FILE, which is replaced atomically" },
	[OPTION_FORMAT] = { "format", 0, "FORMAT", "raw, hex, c, ihex, srec, dat, inf or table" },
	[OPTION_ALL] = { "all", 'a', NULL, "read: the whole chip; list: probe every bus" },
	[OPTION_BYTES] = { "bytes", 0, NULL, "print a hex map, coloured by field" },
	[OPTION_PANEL] = { "panel", 0, "NAME|FILE", "the profile to hold the image against" },
	[OPTION_IGNORE] = { "ignore", 0, "serial,date", "leave these fields and the checksum out" },
	[OPTION_LIST] = { "list", 0, NULL, "list the backups instead" },
	[OPTION_LIBRARY] = { "library", 0, "DIR", "look for the original in the files below DIR" },
	[OPTION_YES] = { "yes", 'y', NULL, "write without asking" },
	[OPTION_DRY_RUN] = { "dry-run", 'n', NULL, "show what would change, and write nothing" },
	[OPTION_SET] = { "set", 0, "KEY=VALUE", "change a field or a byte; may be repeated" },
	[OPTION_KEEP] = { "keep", 0, "serial,date", "carry these from the chip into the image" },
	[OPTION_FIX_CHECKSUM] = { "fix-checksum", 0, NULL, "compute every checksum of the image" },
	[OPTION_AS_IS] = { "as-is", 0, NULL, "take every byte of the image, unchecked" },
	[OPTION_PICK] = { "pick", 0, "N", "take the Nth EDID of a file that holds several" },
	[OPTION_BACKUP_DIR] = { "backup-dir", 0, "DIR", "instead of $XDG_STATE_HOME/edidflash" },
	[OPTION_PAGE_SIZE] = { "page-size", 0, "N", "write at most N bytes at a time (default 8)" },
	[OPTION_ADDRESS_WIDTH] = { "address-width", 0, "1|2",
				   "2 for a 24C32 or larger; 2 damages smaller chips" },
	[OPTION_FORCE] = { "force", 0, "bus,content",
			   "allow a system bus; overwrite what is no EDID" },
	[OPTION_JSON] = { "json", 0, NULL, "print one JSON object" },
	[OPTION_VERBOSE] = { "verbose", 'v', NULL, "trace each transfer" },
	[OPTION_HELP] = { "help", 'h', NULL, "print this help" },
	[OPTION_VERSION] = { "version", 'V', NULL, "print the version" },
};

/* One option as it was typed. */
struct option_use {
	/* OPTION_COUNT if there is no such option. */
	enum option_id id;
	const char *value;
	/* For an unknown option: its letter, or else the whole word. */
	char letter;
	const char *word;
};

enum {
	GETOPT_OPERAND = 1,
	/* getopt_long() gives long options as this plus their id, clear of any letter. */
	GETOPT_LONG = UCHAR_MAX + 1,
};

static enum option_id identify(int key)
{
	enum option_id id = 0;

	if (key >= GETOPT_LONG)
		return key - GETOPT_LONG;
	while (id < OPTION_COUNT && (!key || option_specs[id].letter != key))
		id++;
	return id;
}

static void describe_for_getopt(struct option *longs, char *letters)
{
	/* Operands come in order whatever POSIXLY_CORRECT says, and getopt prints nothing. */
	letters = stpcpy(letters, "-:");
	for (int id = 0; id < OPTION_COUNT; id++) {
		const struct option_spec *spec = &option_specs[id];

		longs[id] =
			(struct option){ spec->name, spec->value ? required_argument : no_argument,
					 NULL, GETOPT_LONG + id };
		if (spec->letter)
			*letters++ = spec->letter;
		if (spec->letter && spec->value)
			*letters++ = ':';
	}
}

static void add_operand(struct options *options, const char *word)
{
	if (options->command)
		options->operands[options->operand_count++] = word;
	else
		options->command = word;
}

static struct option_use read_use(int key, char **argv)
{
	struct option_use use = { .id = identify(key == ':' ? optopt : key), .value = optarg };

	if (key == '?') {
		use.word = argv[optind - 1];
		use.letter = optopt < GETOPT_LONG ? (char)optopt : '\0';
	} else if (optarg && optarg == argv[optind - 1] && !strncmp(optarg, "--", 2)) {
		/* In "-o --json" the value was forgotten; the next word is an option. */
		use.value = NULL;
		optind--;
	}
	return use;
}

bool options_split(struct options *options, int argc, char **argv)
{
	struct option longs[OPTION_COUNT + 1] = { 0 };
	char letters[2 * OPTION_COUNT + sizeof("-:")] = "";
	/* Letters may be bundled, so a word can hold as many options as it has characters. */
	size_t most_uses = 1;
	int key;

	for (int i = 1; i < argc; i++)
		most_uses += strlen(argv[i]);
	options->uses = calloc(most_uses, sizeof(*options->uses));
	options->operands = calloc((size_t)argc + 2, sizeof(char *));
	options->settings = calloc((size_t)argc + 1, sizeof(char *));
	options->libraries = calloc((size_t)argc + 1, sizeof(char *));
	if (!options->uses || !options->operands || !options->settings || !options->libraries)
		return false;

	describe_for_getopt(longs, letters);
	while ((key = getopt_long(argc, argv, letters, longs, NULL)) != -1) {
		if (key == GETOPT_OPERAND) {
			add_operand(options, optarg);
		} else {
			options->uses[options->use_count] = read_use(key, argv);
			options->given |= 1U << options->uses[options->use_count++].id;
		}
	}
	while (optind < argc)
		add_operand(options, argv[optind++]);
	return true;
}

void options_release(struct options *options)
{
	free(options->uses);
	free(options->operands);
	free(options->settings);
	free(options->libraries);
}

bool has_setting(const struct options *options, const char *key)
{
	size_t length = strlen(key);

	for (size_t i = 0; i < options->setting_count; i++)
		if (!strncasecmp(options->settings[i], key, length) &&
		    options->settings[i][length] == '=')
			return true;
	return false;
}

static enum edidflash_status unknown_option(const struct option_use *use, unsigned int allowed,
					    struct report *report)
{
	char name[64];
	struct tool_suggestion nearest = { .typed = name };

	if (use->letter)
		return report_usage(report, "There is no option -%c.", use->letter);
	snprintf(name, sizeof(name), "%.*s", (int)strcspn(use->word + 2, "="), use->word + 2);
	for (int id = 0; id < OPTION_COUNT; id++) {
		if (!strcmp(name, option_specs[id].name))
			return report_usage(report, "--%s takes no value.", name);
		if (allowed & 1U << id)
			tool_suggestion_offer(&nearest, option_specs[id].name);
	}
	if (nearest.word)
		return report_usage(report, "There is no option --%s. Did you mean --%s?", name,
				    nearest.word);
	return report_usage(report, "There is no option --%s.", name);
}

static enum edidflash_status take_use(struct options *options, const struct option_use *use,
				      const struct command *command, struct report *report)
{
	unsigned int allowed = command ? command->options | COMMON_OPTIONS : UINT_MAX;
	const struct option_spec *spec;

	if (use->id == OPTION_COUNT)
		return unknown_option(use, allowed, report);
	spec = &option_specs[use->id];
	if (command && !(allowed & 1U << use->id))
		return report_usage(report, "'%s' has no option --%s.", command->name, spec->name);
	if (!spec->value)
		return EDIDFLASH_OK;
	if (!use->value || !*use->value)
		return report_usage(report, "--%s needs a value: --%s=%s.", spec->name, spec->name,
				    spec->value);
	return take_option_value(options, use->id, use->value, report);
}

/* A file called "7" or "eDP-1" does not keep that from being a BUS. */
static bool is_only_a_file(const char *name)
{
	uint64_t number;
	struct stat st;

	return stat(name, &st) == 0 && S_ISREG(st.st_mode) && !edidflash_is_bus_name(name) &&
	       !tool_parse_number(name, 0, UINT64_MAX, &number);
}

static enum edidflash_status check_operands(const struct options *options,
					    const struct command *command, struct report *report)
{
	if (options->operand_count < command->least_operands)
		return report_usage(report, "An operand is missing. Usage: edidflash %s %s",
				    command->name, command->operands);
	if (options->operand_count > command->most_operands)
		return report_usage(report, "'%s' is one operand too many. Usage: edidflash %s %s",
				    options->operands[command->most_operands], command->name,
				    command->operands);
	if (options->takes_bus && options->operand_count && is_only_a_file(options->operands[0]))
		return report_usage(
			report, "'%s' is a file, where a BUS is expected. Usage: edidflash %s %s",
			options->operands[0], command->name, command->operands);
	if (options->pick_count > 1 && command != &diff_command)
		return report_usage(report, "--pick is given more often than there are images.");
	return EDIDFLASH_OK;
}

enum edidflash_status options_interpret(struct options *options, const struct command *command,
					struct report *report)
{
	for (size_t i = 0; i < options->use_count; i++) {
		enum edidflash_status status =
			take_use(options, &options->uses[i], command, report);

		if (status != EDIDFLASH_OK)
			return status;
	}
	if (has_option(options, OPTION_FIX_CHECKSUM) && has_option(options, OPTION_AS_IS))
		return report_usage(report, "--fix-checksum and --as-is exclude each other.");
	if (has_option(options, OPTION_FIX_CHECKSUM))
		options->strictness = EDIDFLASH_FIX_CHECKSUMS;
	if (has_option(options, OPTION_AS_IS))
		options->strictness = EDIDFLASH_AS_IS;
	if (!command)
		return EDIDFLASH_OK;
	options->takes_bus = strstr(command->operands, "BUS");
	return check_operands(options, command, report);
}
