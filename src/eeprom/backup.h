/* SPDX-License-Identifier: MIT */
/* The backup directory: NAME.bin and, beside it, the record NAME.info. See edidflash-backup(5). */
#ifndef EF_EEPROM_BACKUP_H
#define EF_EEPROM_BACKUP_H

#include <limits.h>

#include <edidflash/backup.h>

#define EF_BACKUP_SUFFIX ".bin"
#define EF_RECORD_SUFFIX ".info"
#define EF_RECORD_FORMAT "edidflash-backup 1"

enum ef_end {
	/* The chip may be half written. */
	EF_END_UNKNOWN,
	EF_END_WRITTEN,
	EF_END_INTACT,
};

struct ef_backup {
	struct edidflash_backup view;
	/* Made by a restore that chose its own backup. */
	bool undo;
	enum ef_end end;
	/* The interrupted write whose remains this one found. */
	const struct ef_backup *resumes;
	/* A later write found this one's remains. */
	bool taken_up;
	char *path, *record;
	struct edidflash_image *before, *after;
};

struct edidflash_backups {
	struct ef_backup *items;
	size_t count;
	char directory[PATH_MAX];
};

/* Fills in the directory that @given, or NULL, stands for. Returns false if there is none. */
bool ef_backup_directory(const char *given, char directory[static PATH_MAX]);

/* The name for @bus that best survives a reboot, as a record holds it. */
void ef_backup_bus_name(const struct edidflash_bus *bus, char name[static PATH_MAX]);

/* Gives the caller the backup's absolute @path once it is durable. */
enum edidflash_status ef_backup_save(const char *backup_dir, const struct edidflash_bus *bus,
				     const struct edidflash_write_report *report, char **path,
				     struct edidflash_findings *findings);

/* A record that misses this mark is still valid, so failure is not reported. */
void ef_backup_mark_end(const char *path, enum ef_end end);

#endif
