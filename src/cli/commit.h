/* SPDX-License-Identifier: MIT */
/* The one way to a chip for `write`, `restore` and `repair`: show, ask, commit, tell. */
#ifndef CLI_COMMIT_H
#define CLI_COMMIT_H

#include "cli/cli.h"

enum {
	EXTENSION_COUNT_OFFSET = 0x7e,
};

#define WRITE_JSON_DEFAULTS "{\"write_cycles\": 0, \"backup\": null}"

/* Runs @work, which may write a chip, so that no signal or output fault can falsify its status. */
enum edidflash_status run_writer(struct cli *cli, enum edidflash_status (*work)(struct cli *cli));

/*
 * Reads an EDID that will be written back, and at least @least bytes; any doubt is
 * EDIDFLASH_REFUSED. Of a damaged one it reads what may belong to it.
 */
enum edidflash_status read_to_rewrite(struct cli *cli, struct edidflash_eeprom *eeprom,
				      size_t least, struct edidflash_image **image);

/* Carries out a prepared @write, if the user agrees. */
enum edidflash_status confirm_and_commit(struct cli *cli, struct edidflash_eeprom *eeprom,
					 struct edidflash_write *write);

/* The same, preparing a write of @image first. */
enum edidflash_status write_image(struct cli *cli, struct edidflash_eeprom *eeprom,
				  const struct edidflash_image *image);

#endif
