/* SPDX-License-Identifier: MIT */
/* Where `read` and `convert` put an image. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/cli.h"

/* Refuses, before any work is done, to send raw bytes to a terminal. */
enum edidflash_status check_output(struct cli *cli);

/* Delivers @image to --output, to standard output or into the JSON, in --format. */
enum edidflash_status emit_image(struct cli *cli, const struct edidflash_image *image);

#endif
