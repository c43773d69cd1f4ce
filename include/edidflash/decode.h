/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_DECODE_H
#define EDIDFLASH_DECODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <edidflash/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A detailed timing. When interlaced, vertical figures are per frame and the rate per field. */
struct edidflash_timing {
	/** Where in the image it starts. */
	size_t offset;
	uint32_t pixel_clock_khz;
	unsigned int width, h_blank, h_front, h_sync;
	unsigned int height, v_blank, v_front, v_sync;
	unsigned int width_mm, height_mm;
	bool interlaced;
	double refresh_hz;
};

/** CIE 1931 coordinates. */
struct edidflash_colour_point {
	double x, y;
};

enum edidflash_input {
	EDIDFLASH_INPUT_ANALOG,
	/** The interface is not named, as before EDID 1.4 and on LVDS panels. */
	EDIDFLASH_INPUT_DIGITAL,
	EDIDFLASH_INPUT_DVI,
	EDIDFLASH_INPUT_HDMI,
	EDIDFLASH_INPUT_MDDI,
	EDIDFLASH_INPUT_DISPLAYPORT,
};

/**
 * Who a display is. Texts are printable ASCII, other bytes escaped as \xNN. What a short or blank
 * image does not say is empty or zero.
 */
struct edidflash_summary {
	const char *manufacturer;
	uint16_t product_code;
	uint32_t serial;
	const char *serial_text;
	const char *name;
	/** The name or, where there is none, the part number of a notebook panel. */
	const char *model;
	/** Week 0 is "not given"; week 255 makes the year a model year. */
	unsigned int week, year;
	unsigned int version, revision;
	enum edidflash_input input;
	unsigned int bits_per_colour;
	/** Both are zero unless the EDID gives both. */
	unsigned int width_cm, height_cm;
	struct edidflash_colour_point red, green, blue, white;
};

/** What a field is about, to colour it by. */
enum edidflash_topic {
	/** Header, version, tags, lengths and checksums. */
	EDIDFLASH_TOPIC_FRAME,
	EDIDFLASH_TOPIC_IDENTITY,
	/** Input, size, features, limits and capabilities. */
	EDIDFLASH_TOPIC_DISPLAY,
	EDIDFLASH_TOPIC_COLOUR,
	EDIDFLASH_TOPIC_TIMING,
	EDIDFLASH_TOPIC_TEXT,
	/** A maker's own data, and whatever is not decoded. */
	EDIDFLASH_TOPIC_OTHER,
	EDIDFLASH_TOPIC_UNUSED,
};

/** A run of bytes with one meaning. Its strings are printable ASCII, and meant for people. */
struct edidflash_field {
	size_t offset, size;
	enum edidflash_topic topic;
	/** What the field is part of: "timing 1", "block 1 (CTA-861)". */
	const char *group;
	const char *name;
	/** Decoded, with its unit. */
	const char *value;
	/** What is wrong with it, or NULL. */
	const char *fault;
};

/** What an image says, damaged or not. It keeps no reference to the image. */
struct edidflash_decoded;

/** Returns the decoded image for the caller to free, or NULL if memory ran out. */
struct edidflash_decoded *edidflash_decode(const struct edidflash_image *image);
void edidflash_decoded_free(struct edidflash_decoded *decoded);

const struct edidflash_summary *edidflash_decoded_summary(const struct edidflash_decoded *decoded);

/** Returns the detailed timings of all blocks in order, then NULL. */
const struct edidflash_timing *edidflash_decoded_timing(const struct edidflash_decoded *decoded,
							size_t index);

/** Returns the fields in order of offset, then NULL. They cover each byte of the image once. */
const struct edidflash_field *edidflash_decoded_field(const struct edidflash_decoded *decoded,
						      size_t index);

/**
 * Returns the lines of a one-screen overview, then NULL. A line sums up the fields in its range,
 * such as a whole timing, and its group is its block. An empty name continues the line before.
 * Every fault of a field is on some line; a line about missing bytes has size 0.
 */
const struct edidflash_field *edidflash_decoded_overview(const struct edidflash_decoded *decoded,
							 size_t index);

/** One field that differs between two images. Its range may pass the end of the shorter one. */
struct edidflash_change {
	size_t offset, size;
	const char *group;
	const char *name;
	/** "76.30", "71.10" and "MHz". The unit is empty unless both values share it. */
	const char *before, *after, *unit;
};

struct edidflash_diff;

/**
 * Compares two images field by field. @ignored is a set of enum edidflash_unit_field; if it is
 * not empty, the checksum that covers those fields is left out too. Returns the changes for the
 * caller to free, or NULL if memory ran out.
 */
struct edidflash_diff *edidflash_diff_new(const struct edidflash_image *before,
					  const struct edidflash_image *after,
					  unsigned int ignored);
void edidflash_diff_free(struct edidflash_diff *diff);

/** Returns the changes in order of offset, then NULL. They do not overlap. */
const struct edidflash_change *edidflash_diff_get(const struct edidflash_diff *diff, size_t index);

#ifdef __cplusplus
}
#endif

#endif
