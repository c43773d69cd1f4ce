/* SPDX-License-Identifier: MIT */
/* Finds the known word that a mistyped one was meant to be. */
#ifndef TOOL_SUGGESTION_H
#define TOOL_SUGGESTION_H

#include <stddef.h>

struct tool_suggestion {
	const char *typed;
	/* The best word so far, or NULL if none was near. */
	const char *word;
	size_t distance;
};

void tool_suggestion_offer(struct tool_suggestion *suggestion, const char *known);

#endif
