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

/** A detailed timing. Vertical figures are per frame, also when interlaced. */
struct edidflash_timing {
	size_t offset;
	uint32_t pixel_clock_khz;
	unsigned int width, h_blank, h_front, h_sync;
	unsigned int height, v_blank, v_front, v_sync;
	unsigned int width_mm, height_mm;
	bool interlaced;
	double refresh_hz;
};

struct edidflash_colour_point {
	double x, y;
};

/** Who a display is. Texts are printable ASCII, other bytes escaped as \xNN; empty if absent. */
struct edidflash_summary {
	const char *manufacturer;
	uint16_t product_code;
	uint32_t serial;
	const char *serial_text;
	const char *name;
	/** The name or, where there is none, the part number of a notebook panel. */
	const char *model;
	unsigned int week, year;
	unsigned int width_cm, height_cm;
	struct edidflash_colour_point red, green, blue, white;
};

/** A run of bytes with one meaning. The fields of an image cover each of its bytes once. */
struct edidflash_field {
	size_t offset, size;
	/** What the field is part of: "timing 1", "block 1 (CTA-861)". */
	const char *group;
	const char *name;
	/** Decoded, with its unit; printable text. */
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

/** Returns the fields in order of offset, then NULL. */
const struct edidflash_field *edidflash_decoded_field(const struct edidflash_decoded *decoded,
						      size_t index);

/** One field that differs between two images. */
struct edidflash_change {
	size_t offset, size;
	const char *group;
	const char *name;
	const char *before, *after;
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

/** Returns the changes in order of offset, then NULL. */
const struct edidflash_change *edidflash_diff_get(const struct edidflash_diff *diff, size_t index);

#ifdef __cplusplus
}
#endif

#endif
