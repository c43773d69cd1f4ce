/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_WRITE_H
#define EDIDFLASH_WRITE_H

#include <stdbool.h>
#include <stddef.h>

#include <edidflash/eeprom.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One guarded write: prepared, shown to the user if need be, then committed once. */
struct edidflash_write;

struct edidflash_write_report {
	/** The old EDID and every byte that may change: what the backup holds. */
	const struct edidflash_image *before;
	const struct edidflash_image *after;
	/** 0 if the chip holds the image already. */
	size_t changed_pages;
	/** Write cycles so far, a rollback's included. */
	size_t write_cycles;
	/** The backup's path once edidflash_write_commit() has saved it, else NULL. */
	const char *backup;
	/** The backup that edidflash_restore_prepare() took, else NULL. */
	const char *restored_from;
};

/**
 * Reads the chip, applies every guard and gives the caller a @write of every byte of @image,
 * which is copied and not validated. Nothing is written. What this call or edidflash_eeprom_read()
 * has read a moment ago is not read again. Free @write before @eeprom.
 */
enum edidflash_status edidflash_write_prepare(struct edidflash_eeprom *eeprom,
					      const struct edidflash_image *image,
					      struct edidflash_write **write,
					      struct edidflash_findings *findings);
void edidflash_write_free(struct edidflash_write *write);

const struct edidflash_write_report *
edidflash_write_get_report(const struct edidflash_write *write);

/**
 * Saves a backup in @backup_dir (NULL for the default), writes what differs and reads everything
 * back. If time has passed since the chip was read, it is first checked to be the same chip.
 *
 * Returns EDIDFLASH_OK only if every byte was read back and matched. After any status but
 * EDIDFLASH_OK and EDIDFLASH_FAILED_CHANGED the chip is as it was. Signal handlers that return
 * do not disturb the write.
 */
enum edidflash_status edidflash_write_commit(struct edidflash_write *write, const char *backup_dir,
					     struct edidflash_findings *findings);

/** Returns true once @report->before is safe on disk. */
typedef bool edidflash_backup_fn(void *user, const struct edidflash_write_report *report);

/**
 * The same for callers that keep backups themselves. @backup is called once, before the first
 * write cycle, unless nothing differs. If it fails the result is EDIDFLASH_HOST_ERROR.
 */
enum edidflash_status edidflash_write_commit_with(struct edidflash_write *write,
						  edidflash_backup_fn *backup, void *user,
						  struct edidflash_findings *findings);

/**
 * Whether a write of @after over @before can leave a chip holding @found: either of the two, or
 * a half-written mix. They are compared as far as @before and @found both reach.
 */
bool edidflash_write_could_leave(const struct edidflash_image *before,
				 const struct edidflash_image *after,
				 const struct edidflash_image *found);

#ifdef __cplusplus
}
#endif

#endif
