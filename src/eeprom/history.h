/* SPDX-License-Identifier: MIT */
/* What the backups say about a chip. It is known by its bytes, as displays change buses. */
#ifndef EF_EEPROM_HISTORY_H
#define EF_EEPROM_HISTORY_H

#include "eeprom/backup.h"

struct ef_match {
	/* The write that left the chip as it is, or NULL. */
	const struct ef_backup *write;
	/* Another display's write, that would have left it just so; or NULL. */
	const struct ef_backup *rival;
};

/* Links each backup of a half-written chip to the write that left it so. */
void ef_history_link(struct edidflash_backups *backups);

/* Each takes a bus as ef_backup_bus_name() gives it. */
struct ef_match ef_history_interrupted(const struct edidflash_backups *backups, const char *bus,
				       const struct edidflash_image *found);
struct ef_match ef_history_last_write(const struct edidflash_backups *backups, const char *bus,
				      const struct edidflash_image *found);

/* The backup from before @write, and before any interrupted writes that it took up. */
const struct ef_backup *ef_history_origin(const struct edidflash_backups *backups,
					  const struct ef_backup *write);

#endif
