/* SPDX-License-Identifier: MIT */
/* Finds the known word that a mistyped one was meant to be. */
#ifndef CLI_SUGGESTION_H
#define CLI_SUGGESTION_H

#include <stddef.h>

struct suggestion {
	const char *typed;
	/* The best word so far, or NULL if none was near. */
	const char *word;
	size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *known);

#endif
