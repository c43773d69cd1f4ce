/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_PANEL_H
#define EDIDFLASH_PANEL_H

#include <stddef.h>

#include <edidflash/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A panel as its datasheet describes it; see edidflash-panel(5). Zero means "not given". */
struct edidflash_panel {
	const char *name;
	const struct edidflash_image *edid;
	unsigned int power_on_wait_ms;
	unsigned int least_off_ms;
};

/** The built-in profiles and the user's own. */
struct edidflash_panels;

/** Gives the caller all @panels. A user's profile that cannot be read is a warning. */
enum edidflash_status edidflash_panels_load(struct edidflash_panels **panels,
					    struct edidflash_findings *findings);
void edidflash_panels_free(struct edidflash_panels *panels);

/** Returns the panels in order of name, then NULL. */
const struct edidflash_panel *edidflash_panels_get(const struct edidflash_panels *panels,
						   size_t index);

/**
 * Looks up @name, in any case and with any of space, dot and dash, or else reads the profile at
 * that path into @panels. @panel is borrowed from @panels.
 */
enum edidflash_status edidflash_panels_find(struct edidflash_panels *panels, const char *name,
					    const struct edidflash_panel **panel,
					    struct edidflash_findings *findings);

/** Returns the panel whose maker and product code @image carries, or NULL. */
const struct edidflash_panel *edidflash_panels_recognise(const struct edidflash_panels *panels,
							 const struct edidflash_image *image);

/**
 * Reports the structural faults of @image and, unless @panel is NULL, where it does not suit that
 * panel. Returns EDIDFLASH_FAULTY if any finding is an error.
 */
enum edidflash_status edidflash_image_check(const struct edidflash_image *image,
					    const struct edidflash_panel *panel,
					    struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
