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
	/* The values of --set. */
	const char *const *settings;
	size_t setting_count;
	enum edidflash_strictness strictness;
};

/* Loads, edits and checks the operand, and gives the caller the @image. */
enum edidflash_status tool_load_image(const struct tool_operand *operand,
				      struct edidflash_image **image,
				      struct edidflash_findings *findings);

#endif
