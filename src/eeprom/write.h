/* SPDX-License-Identifier: MIT */
#ifndef EF_EEPROM_WRITE_H
#define EF_EEPROM_WRITE_H

#include <edidflash/backup.h>

/* edidflash_write_prepare() for a @backup that is known to be this chip's own. */
enum edidflash_status ef_write_prepare_undo(struct edidflash_eeprom *eeprom,
					    const struct edidflash_backup *backup,
					    struct edidflash_write **write,
					    struct edidflash_findings *findings);

#endif
