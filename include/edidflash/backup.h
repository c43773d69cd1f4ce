/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_BACKUP_H
#define EDIDFLASH_BACKUP_H

#include <stddef.h>

#include <edidflash/write.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A backup made by edidflash_write_commit(); see edidflash-backup(5). */
struct edidflash_backup {
	const char *path;
	/** UTC, as "2026-01-31T12:00:00Z". */
	const char *time;
	/** Where the chip was: a stable link, a connector or a device. */
	const char *bus;
	const struct edidflash_image *before;
	/** What was to be written over it. */
	const struct edidflash_image *after;
};

struct edidflash_backups;

/**
 * Gives the caller the @backups in @backup_dir, or in $XDG_STATE_HOME/edidflash if that is NULL.
 * A directory that does not exist holds none.
 */
enum edidflash_status edidflash_backups_load(const char *backup_dir,
					     struct edidflash_backups **backups,
					     struct edidflash_findings *findings);
void edidflash_backups_free(struct edidflash_backups *backups);

/** Returns the backups, newest first, then NULL. */
const struct edidflash_backup *edidflash_backups_get(const struct edidflash_backups *backups,
						     size_t index);

/**
 * If a chip on @bus holds @found because a write was cut off, returns the backup from before that
 * write, else NULL. An edit that is run again should start from it.
 */
const struct edidflash_backup *
edidflash_backups_find_interrupted(const struct edidflash_backups *backups,
				   const struct edidflash_bus *bus,
				   const struct edidflash_image *found);

/**
 * Like edidflash_write_prepare(), with the backup from before this chip's last write. Returns
 * EDIDFLASH_REFUSED if none of @backups is known to be this display's.
 */
enum edidflash_status edidflash_restore_prepare(struct edidflash_eeprom *eeprom,
						const struct edidflash_backups *backups,
						struct edidflash_write **write,
						struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
