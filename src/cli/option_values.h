/* SPDX-License-Identifier: MIT */
#ifndef CLI_OPTION_VALUES_H
#define CLI_OPTION_VALUES_H

#include "cli/options.h"

/* Checks the @value of one option and stores it in @options. */
enum edidflash_status take_option_value(struct options *options, enum option_id id,
					const char *value, struct report *report);

#endif
