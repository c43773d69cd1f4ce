/* SPDX-License-Identifier: MIT */
#include "line/options.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "line/password.h"
#include "tool/suggestion.h"
#include "tool/text.h"

enum {
	/* What getopt_long() returns for an operand, and for the first of the specs. */
	OPERAND = 1,
	FIRST_SPEC = 256,
	HELP_COLUMN = 30,
};

bool reject_value(const struct option_spec *spec, const char *value, const char *expects,
		  struct verdict *verdict)
{
	return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage", "%s takes %s, not '%s'.", spec->name,
		    expects, value);
}

bool take_flag(const struct option_spec *spec, const char *value, void *field,
	       struct verdict *verdict)
{
	static const char *const words[] = { "no", "yes", "false", "true", "off", "on", "0", "1" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (strcasecmp(value, words[i]) == 0) {
			*(bool *)field = i % 2;
			return true;
		}
	}
	return reject_value(spec, value, "yes or no", verdict);
}

bool take_text(const struct option_spec *spec, const char *value, void *field,
	       struct verdict *verdict)
{
	*(const char **)field = value;
	return *value || fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage", "%s is empty; it takes %s.",
			      spec->name, spec->argument);
}

bool take_number(const struct option_spec *spec, const char *value, void *field,
		 struct verdict *verdict)
{
	char expects[80];
	uint64_t number;

	if (tool_parse_number(value, spec->least, spec->most, &number)) {
		*(int64_t *)field = (int64_t)number;
		return true;
	}
	snprintf(expects, sizeof(expects), "a whole number from %" PRId64 " to %" PRId64,
		 spec->least, spec->most);
	return reject_value(spec, value, expects, verdict);
}

bool option_take(const struct option_spec *spec, const char *value, void *settings,
		 struct verdict *verdict)
{
	return spec->take(spec, value, (char *)settings + spec->offset, verdict);
}

bool parse_serial_range(const char *text, struct serial_range *range)
{
	char ends[2][24];
	uint64_t first, last;
	int length = 0;

	if (sscanf(text, "%23[^. ] .. %23s%n", ends[0], ends[1], &length) != 2 || text[length] ||
	    !tool_parse_number(ends[0], 0, UINT32_MAX, &first) ||
	    !tool_parse_number(ends[1], first, UINT32_MAX, &last))
		return false;
	*range = (struct serial_range){ (int64_t)first, (int64_t)last };
	return true;
}

static struct option *long_options(const struct option_spec *specs)
{
	struct option *options;
	size_t count = 0;

	while (specs[count].help)
		count++;
	options = calloc(count + 1, sizeof(*options));
	count = 0;
	for (int i = 0; options && specs[i].help; i++)
		if (specs[i].name)
			options[count++] = (struct option){
				.name = specs[i].name,
				.has_arg = specs[i].argument ? required_argument : no_argument,
				.val = FIRST_SPEC + i,
			};
	return options;
}

const char *nearest_option(const struct option_spec *specs, const char *typed)
{
	struct tool_suggestion suggestion = { .typed = typed };

	for (const struct option_spec *spec = specs; spec->help; spec++)
		if (spec->name)
			tool_suggestion_offer(&suggestion, spec->name);
	return suggestion.word;
}

static bool reject_option(const struct option_spec *specs, const char *word,
			  struct verdict *verdict)
{
	const struct option_spec *spec = optopt >= FIRST_SPEC ? &specs[optopt - FIRST_SPEC] : NULL;
	const char *meant;
	char name[64];

	if (spec)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage", "--%s takes %s.", spec->name,
			    spec->argument ? spec->argument : "no value");
	if (optopt)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage", "There is no option -%c.",
			    optopt);
	snprintf(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);
	fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage", "There is no option %s.", name);
	meant = nearest_option(specs, name + strspn(name, "-"));
	if (meant)
		verdict_add(verdict, "Did you mean --%s?", meant);
	return false;
}

/* Returns room for the arguments, followed by the text that they will point to. */
static struct argument *allocate_arguments(int argc, char **argv, char **text)
{
	size_t size = argc * sizeof(struct argument);
	struct argument *arguments;

	for (int i = 0; i < argc; i++)
		size += strlen(argv[i]) + sizeof("yes");
	arguments = calloc(1, size + 1);
	*text = arguments ? (char *)&arguments[argc] : NULL;
	return arguments;
}

struct argument *split_arguments(const struct option_spec *specs, int argc, char **argv,
				 struct verdict *verdict)
{
	char *text;
	struct argument *arguments = allocate_arguments(argc, argv, &text), *next = arguments;
	struct option *options = long_options(specs);
	bool sound = arguments && options;
	int found;

	if (!sound)
		fail_for_memory(verdict);

	while (sound && (found = getopt_long(argc, argv, "-:", options, NULL)) != -1) {
		if (found != OPERAND && found < FIRST_SPEC) {
			sound = reject_option(specs, argv[optind - 1], verdict);
			break;
		}
		*next++ = (struct argument){ found == OPERAND ? NULL : &specs[found - FIRST_SPEC],
					     text };
		text = stpcpy(text, optarg ? optarg : "yes") + 1;
	}
	/* What follows "--". */
	for (int i = optind; sound && i < argc; i++) {
		*next++ = (struct argument){ NULL, text };
		text = stpcpy(text, argv[i]) + 1;
	}
	for (int i = 0; i < argc; i++)
		hide_passwords(argv[i]);
	free(options);
	if (sound)
		return arguments;
	free(arguments);
	return NULL;
}

void print_options(const struct option_spec *specs)
{
	for (const struct option_spec *spec = specs; spec->help; spec++) {
		int width;

		if (!spec->name) {
			printf("\n%s:\n", spec->help);
			continue;
		}
		width = printf("  --%s %s", spec->name, spec->argument ? spec->argument : "");
		printf("%*s%s\n", MAX(HELP_COLUMN - width, 1), "", spec->help);
	}
}
