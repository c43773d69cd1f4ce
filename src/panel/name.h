/* SPDX-License-Identifier: MIT */
/* Names as people type them. */
#ifndef EF_PANEL_NAME_H
#define EF_PANEL_NAME_H

#include <edidflash/panel.h>

enum {
	EF_LONGEST_NAME = 60
};

/* Holds a maker and a name, and more than that of anything longer. */
struct ef_name {
	char text[2 * EF_LONGEST_NAME + 2];
};

/* Returns @name in lower case, without spaces, dots, dashes and underscores. */
struct ef_name ef_name_fold(const char *name);

/* Returns the panel that @typed names, with or without its maker in front, or NULL. */
const struct edidflash_panel *ef_name_match(const struct edidflash_panels *panels,
					    const char *typed);

/* Reports that @typed matches none of @panels, with those that may have been meant. */
enum edidflash_status ef_name_reject(const struct edidflash_panels *panels, const char *typed,
				     struct edidflash_findings *findings);

#endif
