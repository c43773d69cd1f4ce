/* SPDX-License-Identifier: MIT */
#include "edid/image.h"

#include <stdlib.h>
#include <string.h>

struct edidflash_image *edidflash_image_new(const void *data, size_t size)
{
	struct edidflash_image *image;

	if (size == 0 || size > EDIDFLASH_MAX_SIZE)
		return NULL;
	image = malloc(sizeof(*image));
	if (!image)
		return NULL;
	image->data = malloc(size);
	if (!image->data) {
		free(image);
		return NULL;
	}
	memcpy(image->data, data, size);
	image->size = size;
	return image;
}

void edidflash_image_free(struct edidflash_image *image)
{
	if (image)
		free(image->data);
	free(image);
}

const uint8_t *edidflash_image_data(const struct edidflash_image *image)
{
	return image->data;
}

size_t edidflash_image_size(const struct edidflash_image *image)
{
	return image->size;
}

bool ef_image_equal(const struct edidflash_image *a, const struct edidflash_image *b)
{
	return a->size == b->size && !memcmp(a->data, b->data, a->size);
}
