/* SPDX-License-Identifier: MIT */
#ifndef CLI_PREVIEW_H
#define CLI_PREVIEW_H

#include "cli/cli.h"

/* Shows what is on the chip and what will replace it, and warns if that does not suit the panel. */
enum edidflash_status preview_write(struct cli *cli, const struct edidflash_bus *bus,
				    const struct edidflash_write_report *plan);

#endif
