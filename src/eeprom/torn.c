/* SPDX-License-Identifier: MIT */
#include "eeprom/torn.h"

#include <string.h>

#include "base/macros.h"
#include "edid/image.h"
#include "eeprom/content.h"
#include "eeprom/plan.h"

/* How far a page's roll-over is taken to carry bytes. */
enum {
	ROLL_OVER_REACH = 16
};

/* A 128-byte chip shows its aids in every block. */
static bool may_be_aid(size_t offset, uint8_t value)
{
	offset %= EF_BLOCK;
	return offset == EF_FIRST_GATE || offset == EF_SECOND_GATE ||
	       (offset < EF_HEADER_SIZE && value == EF_BAR_MARK);
}

static bool is_near(const struct edidflash_image *image, size_t offset, uint8_t value)
{
	size_t start = offset / ROLL_OVER_REACH * ROLL_OVER_REACH;

	return offset < image->size &&
	       ((image->data[offset] ^ value) <= EF_WITNESS_BITS ||
		memchr(image->data + start, value, MIN(ROLL_OVER_REACH, image->size - start)));
}

bool ef_images_start_alike(const struct edidflash_image *a, const struct edidflash_image *b)
{
	return !memcmp(a->data, b->data, MIN(a->size, b->size));
}

bool edidflash_write_could_leave(const struct edidflash_image *before,
				 const struct edidflash_image *after,
				 const struct edidflash_image *found)
{
	size_t torn_page = EF_NOWHERE;

	if (found->size < EF_BLOCK)
		return false;
	if (ef_images_start_alike(found, before) || ef_images_start_alike(found, after))
		return true;
	if (ef_linux_accepts(found->data))
		return false;
	for (size_t i = 0; i < MIN(found->size, MIN(before->size, after->size)); i++) {
		uint8_t value = found->data[i];
		size_t page = i % EF_BLOCK / ROLL_OVER_REACH;

		if (value == before->data[i] || value == after->data[i] || may_be_aid(i, value) ||
		    (i >= EF_BLOCK && value == found->data[i % EF_BLOCK]))
			continue;
		if ((torn_page != EF_NOWHERE && page != torn_page) ||
		    !(is_near(before, i, value) || is_near(after, i, value)))
			return false;
		torn_page = page;
	}
	return true;
}
