/* SPDX-License-Identifier: MIT */
/* The question before a write. */
#ifndef CLI_CONSENT_H
#define CLI_CONSENT_H

#include "cli/cli.h"

/* Whether the options leave a question to be asked, and there is a terminal to answer it on. */
bool will_ask(const struct options *options);

/* Returns EDIDFLASH_OK on --yes or a typed yes, else EDIDFLASH_REFUSED. */
enum edidflash_status get_consent(struct cli *cli, const struct edidflash_bus *bus);

#endif
