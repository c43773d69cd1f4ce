/* SPDX-License-Identifier: MIT */
/* One table per command drives its command line, its help and, for run, its job file. */
#ifndef LINE_OPTIONS_H
#define LINE_OPTIONS_H

#include <stdint.h>

#include "line/attempt.h"

struct option_spec;

/* Stores @value, which outlives it, in @field. A flag from the command line has the value "yes". */
typedef bool option_take_fn(const struct option_spec *spec, const char *value, void *field,
			    struct verdict *verdict);

struct option_spec {
	/* NULL in a heading. */
	const char *name;
	/* NULL for a flag. */
	const char *argument;
	/* NULL ends the table. */
	const char *help;
	option_take_fn *take;
	size_t offset;
	int64_t least, most;
};

/* Their fields are a bool, a const char * and an int64_t. */
option_take_fn take_flag, take_text, take_number;

/* One word or two of a command line. An operand has no @spec. */
struct argument {
	const struct option_spec *spec;
	const char *value;
};

/*
 * Splits a command line into @arguments for the caller to free, which end with a NULL value.
 * Passwords are wiped from @argv, where ps would show them.
 */
struct argument *split_arguments(const struct option_spec *specs, int argc, char **argv,
				 struct verdict *verdict);

/* Stores a value in @settings, the structure that the offset of @spec is into. */
bool option_take(const struct option_spec *spec, const char *value, void *settings,
		 struct verdict *verdict);

/* Returns the name that @typed may be a slip for, or NULL. */
const char *nearest_option(const struct option_spec *specs, const char *typed);

void print_options(const struct option_spec *specs);

/* Fails with a usage error that says what @spec @expects instead of @value. */
bool reject_value(const struct option_spec *spec, const char *value, const char *expects,
		  struct verdict *verdict);

/* Reads "FIRST..LAST". */
bool parse_serial_range(const char *text, struct serial_range *range);

#endif
