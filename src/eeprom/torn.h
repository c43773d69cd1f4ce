/* SPDX-License-Identifier: MIT */
/* Recognises what a write, finished or cut off, has left on a chip. */
#ifndef EF_EEPROM_TORN_H
#define EF_EEPROM_TORN_H

#include <edidflash/write.h>

/* From EF_FIT_MIX on the chip is half written, and an earlier value is stronger evidence. */
enum ef_fit {
	EF_FIT_NONE,
	EF_FIT_BEFORE,
	EF_FIT_AFTER,
	/* Each byte is the old one or the new one. */
	EF_FIT_MIX,
	/* Or is one of the plan's aids. */
	EF_FIT_AIDED,
	/* Or was rolled over by a small page, or is a witness. */
	EF_FIT_GARBLED,
};

/* How a write of @after over @before explains @found, as far as @before and @found both reach. */
enum ef_fit ef_fit(const struct edidflash_image *before, const struct edidflash_image *after,
		   const struct edidflash_image *found);

/* Whether the shorter image is the beginning of the longer. */
bool ef_images_start_alike(const struct edidflash_image *a, const struct edidflash_image *b);

#endif
