/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/findings.h"
#include "edid/block.h"
#include "eeprom/history.h"

enum {
	LARGEST_RECORD = 4 * EDIDFLASH_MAX_SIZE
};

struct bytes {
	uint8_t data[EDIDFLASH_MAX_SIZE];
	size_t size;
};

static bool append_hex(struct bytes *bytes, const char *hex)
{
	for (; *hex; hex += 2) {
		char pair[] = { hex[0], hex[1], '\0' };

		if (!isxdigit((unsigned char)hex[0]) || !isxdigit((unsigned char)hex[1]) ||
		    bytes->size == sizeof(bytes->data))
			return false;
		bytes->data[bytes->size++] = (uint8_t)strtoul(pair, NULL, 16);
	}
	return true;
}

/* Cuts @backup->record into the strings of its view. Unknown keys are for later versions. */
static bool parse_record(struct ef_backup *backup)
{
	struct bytes after = { .size = 0 };
	char *rest = backup->record;
	bool known_format = false;

	for (char *value; (value = strsep(&rest, "\n"));) {
		const char *key = strsep(&value, "=");

		if (!value)
			continue;
		if (!strcmp(key, "format"))
			known_format = !strcmp(value, EF_RECORD_FORMAT);
		else if (!strcmp(key, "time"))
			backup->view.time = value;
		else if (!strcmp(key, "bus"))
			backup->view.bus = value;
		else if (!strcmp(key, "undo"))
			backup->undo = !strcmp(value, "1");
		else if (!strcmp(key, "end"))
			backup->end = strcmp(value, "written") ? EF_END_INTACT : EF_END_WRITTEN;
		else if (!strcmp(key, "after") && !append_hex(&after, value))
			return false;
	}
	backup->view.after = backup->after = edidflash_image_new(after.data, after.size);
	return known_format && backup->view.time && backup->view.bus && backup->after;
}

static void release(struct ef_backup *backup)
{
	edidflash_image_free(backup->before);
	edidflash_image_free(backup->after);
	free(backup->path);
	free(backup->record);
	*backup = (struct ef_backup){ 0 };
}

/* Returns 0 or a negative errno; -EBADMSG for files that are not what they should be. */
static int load(const char *directory, const char *name, struct ef_backup *backup)
{
	int stem = (int)(strlen(name) - strlen(EF_RECORD_SUFFIX));
	char path[2 * PATH_MAX], *data, *image_path;
	size_t size;
	int result;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	result = ef_read_file(path, LARGEST_RECORD, &backup->record, &size);
	if (result < 0)
		return result;
	if (asprintf(&image_path, "%s/%.*s" EF_BACKUP_SUFFIX, directory, stem, name) < 0)
		return -ENOMEM;
	backup->view.path = backup->path = image_path;
	result = ef_read_file(image_path, EDIDFLASH_MAX_SIZE, &data, &size);
	if (result < 0)
		return result;
	backup->view.before = backup->before = edidflash_image_new(data, size);
	free(data);

	if (!backup->before || size % EF_BLOCK || !parse_record(backup))
		return -EBADMSG;
	return edidflash_image_size(backup->after) <= size ? 0 : -EBADMSG;
}

static int is_record(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return isdigit((unsigned char)entry->d_name[0]) && dot && !strcmp(dot, EF_RECORD_SUFFIX);
}

static int newest_first(const struct dirent **a, const struct dirent **b)
{
	unsigned long first = strtoul((*a)->d_name, NULL, 10);
	unsigned long second = strtoul((*b)->d_name, NULL, 10);

	if (first == second)
		return strcmp((*b)->d_name, (*a)->d_name);
	return first > second ? -1 : 1;
}

static void add(struct edidflash_backups *backups, const char *name,
		struct edidflash_findings *findings)
{
	struct ef_backup *backup = &backups->items[backups->count];
	int result = load(backups->directory, name, backup);

	if (result == 0) {
		backups->count++;
		return;
	}
	release(backup);
	/* Deleting the .bin is how users discard a backup. */
	if (result != -ENOENT)
		ef_report(findings, EDIDFLASH_WARNING, "bad-backup",
			  "Skipped the backup %s/%s: %s.", backups->directory, name,
			  result == -EBADMSG ? "it is damaged, or from a later version"
					     : strerror(-result));
}

static enum edidflash_status load_all(struct edidflash_backups *backups,
				      struct edidflash_findings *findings)
{
	struct dirent **entries;
	int count = scandir(backups->directory, &entries, is_record, newest_first);

	if (count < 0 && (errno == ENOENT || errno == ENOTDIR))
		return EDIDFLASH_OK;
	if (count < 0)
		return ef_fail(findings, EDIDFLASH_HOST_ERROR, "backup-failed",
			       "Cannot read the backups in %s: %s.", backups->directory,
			       strerror(errno));
	backups->items = calloc((size_t)count + 1, sizeof(*backups->items));
	for (int i = 0; i < count; i++) {
		if (backups->items)
			add(backups, entries[i]->d_name, findings);
		free(entries[i]);
	}
	free(entries);
	ef_history_link(backups);
	return backups->items ? EDIDFLASH_OK : ef_no_memory(findings);
}

enum edidflash_status edidflash_backups_load(const char *backup_dir,
					     struct edidflash_backups **backups,
					     struct edidflash_findings *findings)
{
	struct edidflash_backups *loaded = calloc(1, sizeof(*loaded));
	enum edidflash_status status = EDIDFLASH_OK;

	*backups = NULL;
	if (!loaded)
		return ef_no_memory(findings);
	if (ef_backup_directory(backup_dir, loaded->directory))
		status = load_all(loaded, findings);
	if (status == EDIDFLASH_OK)
		*backups = loaded;
	else
		edidflash_backups_free(loaded);
	return status;
}

void edidflash_backups_free(struct edidflash_backups *backups)
{
	if (!backups)
		return;
	for (size_t i = 0; i < backups->count; i++)
		release(&backups->items[i]);
	free(backups->items);
	free(backups);
}

const struct edidflash_backup *edidflash_backups_get(const struct edidflash_backups *backups,
						     size_t index)
{
	return index < backups->count ? &backups->items[index].view : NULL;
}
