/* SPDX-License-Identifier: MIT */
/* The frame of an EDID: header, checksums and length (VESA E-EDID 1.4, section 3). */
#ifndef EF_EDID_BLOCK_H
#define EF_EDID_BLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <edidflash/image.h>

enum {
	EF_BLOCK = EDIDFLASH_BLOCK_SIZE,
	EF_HEADER_SIZE = 8,
	/* Linux mends a header with this many right bytes (drm_edid.c, edid_fixup). */
	EF_MENDABLE_HEADER_SCORE = 6,
	/* The first block map is block 1. */
	EF_SECOND_BLOCK_MAP = 128,
	EF_FIRST_YEAR = 1990,
	EF_LAST_WEEK = 54,
	/* In place of a week, this marks the year as a model year. */
	EF_MODEL_YEAR_WEEK = 0xff,
};

enum ef_offset {
	EF_MANUFACTURER = 0x08,
	EF_PRODUCT = 0x0a,
	EF_SERIAL = 0x0c,
	EF_WEEK = 0x10,
	EF_YEAR = 0x11,
	EF_VERSION = 0x12,
	EF_REVISION = 0x13,
	EF_STANDARD_TIMINGS = 0x26,
	EF_DESCRIPTORS = 0x36,
	EF_EXTENSION_COUNT = 0x7e,
	EF_CHECKSUM = 0x7f,
	EF_EEODB_COUNT = 0x86,
};

enum ef_extension_tag {
	EF_TAG_CTA = 0x02,
	EF_TAG_VTB = 0x10,
	EF_TAG_DISPLAYID = 0x70,
	EF_TAG_BLOCK_MAP = 0xf0,
};

extern const uint8_t ef_header[EF_HEADER_SIZE];

/* A number of up to four bytes. */
uint32_t ef_little_endian(const uint8_t *data, size_t size);

uint8_t ef_sum(const uint8_t *data, size_t size);

/* The value that the last byte of @block should have. */
uint8_t ef_checksum(const uint8_t *block);

/*
 * Where in an extension @block DisplayID's own checksum lies; it covers the bytes from 1 on.
 * Returns 0 for another kind of block, or a length that does not fit.
 */
size_t ef_displayid_checksum_offset(const uint8_t *block);

/* How many of the eight header bytes are right. A chip full of 0xff scores six. */
unsigned int ef_header_score(const uint8_t *data);

/* All 0xff or all 0x00. */
bool ef_is_blank(const uint8_t *data, size_t size);

/* Whether the stored checksum is right once the header is. */
bool ef_sums_with_mended_header(const uint8_t *block);

/* Whether Linux takes this base block, and with it whatever follows. */
bool ef_linux_accepts(const uint8_t *block);

/* Whether block 1 is among the @size bytes and has an HF-EEODB, with its EF_EEODB_COUNT. */
bool ef_has_eeodb(const uint8_t *data, size_t size);

/* The bytes that the first @size declare; HF-EEODB counts if block 1 is among them. */
size_t ef_declared_size(const uint8_t *data, size_t size);

#endif
