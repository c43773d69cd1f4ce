/* SPDX-License-Identifier: MIT */
/* The 18-byte descriptors (E-EDID 1.4, 3.10), of which the base block has four. */
#ifndef EF_EDID_DESCRIPTOR_H
#define EF_EDID_DESCRIPTOR_H

#include <stdbool.h>

#include <edidflash/image.h>

#include "edid/text.h"

enum {
	EF_DESCRIPTOR_SIZE = 18,
	EF_DESCRIPTOR_COUNT = 4,
	EF_DESCRIPTOR_TAG = 3,
	EF_DESCRIPTOR_PAYLOAD = 5,
	EF_PAYLOAD_SIZE = EF_DESCRIPTOR_SIZE - EF_DESCRIPTOR_PAYLOAD,
};

enum ef_descriptor_tag {
	EF_TAG_BRIGHTNESS = 0x02,
	EF_TAG_LENOVO = 0x0f,
	EF_TAG_LAST_OF_MAKERS = 0x0f,
	EF_TAG_DUMMY = 0x10,
	EF_TAG_ESTABLISHED_TIMINGS = 0xf7,
	EF_TAG_CVT_CODES = 0xf8,
	EF_TAG_COLOUR_MANAGEMENT = 0xf9,
	EF_TAG_STANDARD_TIMINGS = 0xfa,
	EF_TAG_WHITE_POINTS = 0xfb,
	EF_TAG_NAME = 0xfc,
	EF_TAG_RANGE_LIMITS = 0xfd,
	EF_TAG_TEXT = 0xfe,
	EF_TAG_SERIAL_TEXT = 0xff,
};

/* Where descriptor @index, counted from 0, lies in the base block. */
size_t ef_descriptor_offset(size_t index);

/* The number that users know a descriptor of the base block by, from 1. */
size_t ef_descriptor_number(size_t offset);

/* Where the descriptors of a CTA @block start, or 0 if it has no valid place for them. */
size_t ef_cta_descriptors(const uint8_t *block);

bool ef_descriptor_is_timing(const uint8_t *descriptor);
bool ef_descriptor_has_tag(const uint8_t *descriptor, uint8_t tag);
bool ef_descriptor_is_text(const uint8_t *descriptor);

/* A dummy, or filler: nothing but zeros and padding, where no standard gives them a meaning. */
bool ef_descriptor_is_free(const uint8_t *descriptor);

/* "timing", "range limits", "unused" */
const char *ef_descriptor_name(const uint8_t *descriptor);

/* Whether the descriptor at @offset is where and what notebook panels keep that table in. */
bool ef_descriptor_is_brightness_table(const uint8_t *data, size_t offset);

/* Adds the name of the descriptor at @offset, and the mode of a timing or the content of a text. */
void ef_text_descriptor(struct ef_text *text, const uint8_t *data, size_t offset);

/* Adds a string of up to @size bytes, escaped, without its terminator and trailing spaces. */
void ef_text_string(struct ef_text *text, const uint8_t *string, size_t size);

/* Empties @descriptor and gives it @tag. */
void ef_descriptor_make(uint8_t *descriptor, uint8_t tag);

/*
 * The offset of the descriptor after the one at @offset, which is 0 to start with: those of the
 * base block, then those of CTA extensions. Returns 0 after the last whole one.
 */
size_t ef_descriptor_next(const struct edidflash_image *image, size_t offset);

/* The offset of the first descriptor that has @tag, an empty one only as a last resort; or 0. */
size_t ef_descriptor_find(const struct edidflash_image *image, uint8_t tag);

/*
 * Stores the EF_PAYLOAD_SIZE bytes of a text in the descriptor that has @tag, or else in a free
 * one of the base block, and returns its offset. Without room it lists the descriptors in an
 * error, and returns 0. Checksums are left to the caller.
 */
size_t ef_descriptor_store(struct edidflash_image *image, uint8_t tag, const uint8_t *payload,
			   struct edidflash_findings *findings);

#endif
