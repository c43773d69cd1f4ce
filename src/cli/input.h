/* SPDX-License-Identifier: MIT */
/* IMAGE operands. Each function gives the caller the @image, and reports what goes wrong. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "cli/cli.h"

/* Loads the operand at @index to be used: edited as the options say, and refused if damaged. */
enum edidflash_status load_for_use(struct cli *cli, size_t index, struct edidflash_image **image);

/*
 * Loads the operand at @index to be looked at, damaged or not. EDIDFLASH_FAULTY, with an @image,
 * means that it came from a bus and the bytes are in doubt.
 */
enum edidflash_status load_for_study(struct cli *cli, size_t index, struct edidflash_image **image);

/* Passes on each fault of @image as a warning about @name. Returns whether it has none. */
bool warn_of_damage(struct cli *cli, const struct edidflash_image *image, const char *name);

/* Returns a copy of at most @size leading bytes for the caller to free; NULL if memory ran out. */
struct edidflash_image *image_head(const struct edidflash_image *image, size_t size);

#endif
