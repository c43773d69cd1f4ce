/* SPDX-License-Identifier: MIT */
#ifndef EF_EDID_IMAGE_H
#define EF_EDID_IMAGE_H

#include <stdbool.h>

#include <edidflash/image.h>

struct edidflash_image {
	uint8_t *data;
	size_t size;
};

bool ef_image_equal(const struct edidflash_image *a, const struct edidflash_image *b);

/*
 * As edidflash_image_validate(), with advice on the options that get the image accepted. It also
 * refuses a second base block in place of the first extension.
 */
bool ef_image_is_usable(const struct edidflash_image *image, struct edidflash_findings *findings);

#endif
