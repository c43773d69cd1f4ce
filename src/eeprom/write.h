/* SPDX-License-Identifier: MIT */
#ifndef EF_EEPROM_WRITE_H
#define EF_EEPROM_WRITE_H

#include <edidflash/write.h>

/* edidflash_write_prepare(); @restored_from, unless NULL, is a backup known to be this chip's. */
enum edidflash_status ef_write_prepare(struct edidflash_eeprom *eeprom,
				       const struct edidflash_image *image,
				       const char *restored_from, struct edidflash_write **write,
				       struct edidflash_findings *findings);

#endif
