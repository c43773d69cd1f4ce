/* SPDX-License-Identifier: MIT */
#include "eeprom/torn.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/content.h"
#include "eeprom/plan.h"

enum {
	/* How far a page's roll-over is taken to carry bytes. */
	ROLL_OVER_REACH = 16,
	/* Finding the page size can garble two pages, and a witness touches a third. */
	MOST_GARBLED_PAGES = 3,
};

/* A 128-byte chip shows its aids in every block. */
static bool may_be_aid(size_t image_size, size_t offset, uint8_t value)
{
	size_t gate = ef_first_gate(image_size);

	offset %= EF_BLOCK;
	return (offset >= gate && offset - gate <= 1) ||
	       (offset < EF_HEADER_SIZE && value == EF_BAR_MARK);
}

static bool is_near(const struct edidflash_image *image, size_t offset, uint8_t value)
{
	size_t start = offset / ROLL_OVER_REACH * ROLL_OVER_REACH;

	return offset < image->size &&
	       ((image->data[offset] ^ value) <= EF_WITNESS_BITS ||
		memchr(image->data + start, value, MIN(ROLL_OVER_REACH, image->size - start)));
}

/* A page that spans the gate carries its spoilt value along, and may roll it over. */
static bool is_gate_value(const struct edidflash_image *found, size_t image_size, size_t offset)
{
	size_t gate = ef_first_gate(image_size);

	return offset / ROLL_OVER_REACH == gate / ROLL_OVER_REACH &&
	       memchr(found->data + gate, found->data[offset], 2);
}

bool ef_images_start_alike(const struct edidflash_image *a, const struct edidflash_image *b)
{
	return !memcmp(a->data, b->data, MIN(a->size, b->size));
}

bool edidflash_write_could_leave(const struct edidflash_image *before,
				 const struct edidflash_image *after,
				 const struct edidflash_image *found)
{
	size_t garbled = 0, last_garbled = EF_NOWHERE;

	if (found->size < EF_BLOCK)
		return false;
	if (ef_images_start_alike(found, before) || ef_images_start_alike(found, after))
		return true;
	if (ef_linux_accepts(found->data))
		return false;
	for (size_t i = 0; i < MIN(found->size, MIN(before->size, after->size)); i++) {
		uint8_t value = found->data[i];

		if (value == before->data[i] || value == after->data[i] ||
		    may_be_aid(after->size, i, value) ||
		    (i >= EF_BLOCK && value == found->data[i % EF_BLOCK]))
			continue;
		if (!is_near(before, i, value) && !is_near(after, i, value) &&
		    !is_gate_value(found, after->size, i))
			return false;
		garbled += i / ROLL_OVER_REACH != last_garbled;
		last_garbled = i / ROLL_OVER_REACH;
	}
	return garbled <= MOST_GARBLED_PAGES;
}
