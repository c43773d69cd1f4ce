/* SPDX-License-Identifier: MIT */
/* The meaning of a profile; see edidflash-panel(5). */
#ifndef EF_PANEL_PROFILE_H
#define EF_PANEL_PROFILE_H

#include <edidflash/panel.h>

#include "panel/entries.h"
#include "panel/interface.h"

enum {
	EF_MOST_PINS_PER_WIRE = 32
};

struct ef_profile {
	/* First, so that ef_profile_of() leads back here. Its texts point into the entries. */
	struct edidflash_panel panel;
	struct ef_entry *entries;
	char *path;
	struct edidflash_image *edid;
	/* NULL if not given. */
	const struct ef_interface *interface;
	/* As in ef_signals; one that is not given has no pins. */
	struct edidflash_wire wires[EF_SIGNAL_COUNT];
	unsigned int pins[EF_SIGNAL_COUNT][EF_MOST_PINS_PER_WIRE];
};

/* The texts of the built-in profiles, then NULL. */
extern const char *const ef_builtin_profiles[];

/* Gives the caller the @profile in @text, which came from @path, or is built in if that is "". */
enum edidflash_status ef_profile_parse(const char *text, const char *path,
				       struct ef_profile **profile,
				       struct edidflash_findings *findings);
enum edidflash_status ef_profile_load(const char *path, struct ef_profile **profile,
				      struct edidflash_findings *findings);
void ef_profile_free(struct ef_profile *profile);

/* Whether @image has the maker and the product code of @panel. */
bool ef_profile_shares_product(const struct edidflash_panel *panel,
			       const struct edidflash_image *image);

static inline const struct ef_profile *ef_profile_of(const struct edidflash_panel *panel)
{
	return (const struct ef_profile *)panel;
}

#endif
