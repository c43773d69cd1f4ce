/* SPDX-License-Identifier: MIT */
#include "edid/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"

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

static bool header_is_right(const struct edidflash_image *image,
			    struct edidflash_findings *findings)
{
	for (size_t i = 0; i < MIN(image->size, EF_HEADER_SIZE); i++)
		if (image->data[i] != ef_header[i])
			return ef_fail(findings, false, "bad-header",
				       "Bad header: byte 0x%02zx is 0x%02x and should be 0x%02x.",
				       i, image->data[i], ef_header[i]);
	return true;
}

static bool checksum_is_right(const struct edidflash_image *image, size_t start,
			      struct edidflash_findings *findings)
{
	const uint8_t *block = image->data + start;

	/* A damaged header that accounts for the whole error is one fault, not two. */
	if (ef_sum(block, EF_BLOCK) == 0 || (start == 0 && ef_sums_with_mended_header(block)))
		return true;
	return ef_fail(findings, false, "bad-checksum",
		       "Bad checksum in block %zu: byte 0x%02zx is 0x%02x and should be 0x%02x.",
		       start / EF_BLOCK, start + EF_CHECKSUM, block[EF_CHECKSUM],
		       ef_checksum(block));
}

enum edidflash_status edidflash_image_validate(const struct edidflash_image *image,
					       struct edidflash_findings *findings)
{
	size_t declared = ef_declared_size(image->data, image->size);
	bool sound;

	if (image->size >= EF_BLOCK && ef_is_blank(image->data, image->size))
		return ef_fail(findings, EDIDFLASH_FAULTY, "blank", "Blank: every byte is 0x%02x.",
			       image->data[0]);
	sound = header_is_right(image, findings);
	for (size_t start = 0; start + EF_BLOCK <= MIN(declared, image->size); start += EF_BLOCK)
		sound &= checksum_is_right(image, start, findings);
	if (image->size < declared)
		return ef_fail(findings, EDIDFLASH_FAULTY, "missing-blocks",
			       "Truncated: the EDID declares %zu bytes, but only %zu are there.",
			       declared, image->size);
	return sound ? EDIDFLASH_OK : EDIDFLASH_FAULTY;
}
