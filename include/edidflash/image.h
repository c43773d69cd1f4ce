/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_IMAGE_H
#define EDIDFLASH_IMAGE_H

#include <stddef.h>
#include <stdint.h>

#include <edidflash/findings.h>

#ifdef __cplusplus
extern "C" {
#endif

#define EDIDFLASH_BLOCK_SIZE 128
/** E-DDC reaches 128 segments of two blocks. */
#define EDIDFLASH_MAX_SIZE 32768

/** Bytes that came from, or are meant for, an EDID EEPROM. They need not be a sound EDID. */
struct edidflash_image;

/**
 * Returns a copy of @size bytes for the caller to free, or NULL if @size is not from 1 to
 * EDIDFLASH_MAX_SIZE or memory ran out.
 */
struct edidflash_image *edidflash_image_new(const void *data, size_t size);
void edidflash_image_free(struct edidflash_image *image);

/** The bytes stay valid until the image is changed or freed. */
const uint8_t *edidflash_image_data(const struct edidflash_image *image);
size_t edidflash_image_size(const struct edidflash_image *image);

/**
 * Checks the header, the checksums and that every declared block is there. Returns EDIDFLASH_OK,
 * or EDIDFLASH_FAULTY with an error for each fault: "blank", "bad-header", "bad-checksum",
 * "missing-blocks".
 */
enum edidflash_status edidflash_image_validate(const struct edidflash_image *image,
					       struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
