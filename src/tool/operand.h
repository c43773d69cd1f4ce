/* SPDX-License-Identifier: MIT */
/* An IMAGE operand, as both programs take it. */
#ifndef TOOL_OPERAND_H
#define TOOL_OPERAND_H

#include <edidflash/edidflash.h>

struct tool_operand {
	/* A file in any known form, "-", "panel:NAME", or a bus. */
	const char *name;
	/* Which of a file's EDIDs, from 1; 0 for the only one. */
	size_t pick;
	/* @pick may be meant for another operand: ignore it if the file holds one EDID. */
	bool pick_is_shared;
	/* The values of --set. */
	const char *const *settings;
	size_t setting_count;
	enum edidflash_strictness strictness;
};

/* Whether the operand @name stands for a bus. A file that exists wins over a connector's name. */
bool tool_is_bus(const char *name);

/*
 * Gives the caller the operand's @image, neither edited nor checked, except that a bus must hold a
 * sound EDID. The settings that did not answer a datasheet table's doubts are put in @unused,
 * which has room for all of them, and counted in @unused_count.
 */
enum edidflash_status tool_fetch_image(const struct tool_operand *operand, const char **unused,
				       size_t *unused_count, struct edidflash_image **image,
				       struct edidflash_findings *findings);

/* Loads, edits and checks the operand, and gives the caller the @image. */
enum edidflash_status tool_load_image(const struct tool_operand *operand,
				      struct edidflash_image **image,
				      struct edidflash_findings *findings);

/* Returns a copy for the caller to free, or NULL if memory ran out. */
struct edidflash_image *tool_copy_image(const struct edidflash_image *image);

#endif
