/* SPDX-License-Identifier: MIT */
/* Recognises what an interrupted write has left. */
#ifndef EF_EEPROM_TORN_H
#define EF_EEPROM_TORN_H

#include <edidflash/write.h>

/* Whether the shorter image is the beginning of the longer. */
bool ef_images_start_alike(const struct edidflash_image *a, const struct edidflash_image *b);

#endif
