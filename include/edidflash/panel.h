/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_PANEL_H
#define EDIDFLASH_PANEL_H

#include <stddef.h>

#include <edidflash/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Both ends are included. An end that is not given is zero. */
struct edidflash_range {
	double min, max;
};

/** The limits of one CIE 1931 colour point. */
struct edidflash_colour_range {
	struct edidflash_range x, y;
};

/** One signal that a bench rig needs. */
struct edidflash_wire {
	/** Stable, for programs: "edid-clock". */
	const char *key;
	/** For people: "EDID clock (SCL)". */
	const char *label;
	/** The connector's pins that carry it; at least one. */
	const unsigned int *pins;
	size_t pin_count;
};

/**
 * A panel as its datasheet describes it; see edidflash-panel(5). What the profile leaves out is
 * zero or an empty string. Texts are as the profile has them, so escape them for wherever they go.
 */
struct edidflash_panel {
	const char *name;
	const char *maker;
	/** The profile's file; empty for a built-in one. */
	const char *path;
	/** Always there, and sound. */
	const struct edidflash_image *edid;

	/** "LVDS", "eDP", "DisplayPort", "HDMI", "DVI" or "VGA". */
	const char *interface;
	/** What must be known before wiring that interface, such as that AUX is not I2C. */
	const char *caution;
	/** The profile's own remarks. */
	const char *note;
	/** Part numbers of the panel's connector and of the plug that fits it. */
	const char *connector, *plug;
	unsigned int connector_pins;

	struct edidflash_range supply_v;
	unsigned int power_on_wait_ms;
	unsigned int least_off_ms;

	unsigned int width, height;
	/** The active area. */
	double width_mm, height_mm;
	struct edidflash_range clock_mhz, refresh_hz;
	/** In pixels and in lines. */
	struct edidflash_range h_blank, v_blank;
	struct edidflash_colour_range red, green, blue, white;
};

/** Returns the signals in the order of a bench card, then NULL. */
const struct edidflash_wire *edidflash_panel_wire(const struct edidflash_panel *panel,
						  size_t index);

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
 *
 * Returns EDIDFLASH_BAD_ARGUMENT with "unknown-panel" and the nearest names, "ambiguous-panel" and
 * the choices, or "bad-profile" and the line.
 */
enum edidflash_status edidflash_panels_find(struct edidflash_panels *panels, const char *name,
					    const struct edidflash_panel **panel,
					    struct edidflash_findings *findings);

/** Returns the closest of the panels whose maker and product code @image carries, or NULL. */
const struct edidflash_panel *edidflash_panels_recognise(const struct edidflash_panels *panels,
							 const struct edidflash_image *image);

/**
 * Reports the structural faults of @image and, unless @panel is NULL, where it does not suit that
 * panel; the codes of those findings start with "panel-". Returns EDIDFLASH_FAULTY if any finding
 * is an error.
 */
enum edidflash_status edidflash_image_check(const struct edidflash_image *image,
					    const struct edidflash_panel *panel,
					    struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
