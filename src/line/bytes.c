/* SPDX-License-Identifier: MIT */
#include "line/bytes.h"

#include <string.h>

#include "base/macros.h"

bool chip_holds(const struct edidflash_image *chip, const struct edidflash_image *image)
{
	size_t size = edidflash_image_size(image);

	return edidflash_image_size(chip) >= size &&
	       memcmp(edidflash_image_data(chip), edidflash_image_data(image), size) == 0;
}

bool chip_is_blank(const struct edidflash_image *chip)
{
	const uint8_t *data = edidflash_image_data(chip);

	return (data[0] == 0xff || data[0] == 0x00) &&
	       memcmp(data, data + 1, edidflash_image_size(chip) - 1) == 0;
}

bool chip_bears_write(const struct edidflash_image *chip, const struct edidflash_image *before,
		      const struct edidflash_image *after)
{
	return chip_holds(chip, after) ||
	       (!chip_holds(chip, before) && edidflash_write_could_leave(before, after, chip));
}

size_t chip_count_strays(const struct edidflash_image *chip, const struct edidflash_image *before,
			 const struct edidflash_image *after)
{
	const uint8_t *found = edidflash_image_data(chip);
	size_t size = MIN(edidflash_image_size(before), edidflash_image_size(after)), strays = 0;

	for (size_t i = 0; i < MIN(size, edidflash_image_size(chip)); i++)
		strays += found[i] != edidflash_image_data(before)[i] &&
			  found[i] != edidflash_image_data(after)[i];
	return strays;
}
