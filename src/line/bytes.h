/* SPDX-License-Identifier: MIT */
/* Comparisons of a chip's bytes. */
#ifndef LINE_BYTES_H
#define LINE_BYTES_H

#include <stdbool.h>

#include <edidflash/edidflash.h>

/* Whether @chip starts with all of @image. */
bool chip_holds(const struct edidflash_image *chip, const struct edidflash_image *image);

bool chip_is_blank(const struct edidflash_image *chip);

/* Whether @chip shows that a write of @after over @before got some or all of the way. */
bool chip_bears_write(const struct edidflash_image *chip, const struct edidflash_image *before,
		      const struct edidflash_image *after);

/* Counts the bytes of @chip that are neither those of @before nor those of @after. */
size_t chip_count_strays(const struct edidflash_image *chip, const struct edidflash_image *before,
			 const struct edidflash_image *after);

#endif
