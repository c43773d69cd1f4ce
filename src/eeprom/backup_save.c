/* SPDX-License-Identifier: MIT */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include <edidflash/decode.h>

#include "base/file.h"
#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/backup.h"

enum {
	BYTES_PER_LINE = 32,
	NAME_TRIES = 1000,
};

/* The XDG Base Directory Specification has relative paths ignored. */
bool ef_backup_directory(const char *given, char directory[static PATH_MAX])
{
	const char *state = secure_getenv("XDG_STATE_HOME"), *home = secure_getenv("HOME");

	if (given)
		return *given && snprintf(directory, PATH_MAX, "%s", given) < PATH_MAX;
	if (state && *state == '/')
		return snprintf(directory, PATH_MAX, "%s/edidflash", state) < PATH_MAX;
	return home && *home &&
	       snprintf(directory, PATH_MAX, "%s/.local/state/edidflash", home) < PATH_MAX;
}

void ef_backup_bus_name(const struct edidflash_bus *bus, char name[static PATH_MAX])
{
	const char *best = bus->link ? bus->link : bus->device;

	/* On other kinds of bus, the connector is known only while the EDID is sound. */
	if (bus->kind == EDIDFLASH_BUS_CONNECTOR && bus->connector)
		best = bus->connector;
	snprintf(name, PATH_MAX, "%s", best);
	while ((name = strchr(name, '\n')))
		*name = '?';
}

static int make_directory(const char *path)
{
	char parent[PATH_MAX];

	if (mkdir(path, 0700) < 0)
		return errno == EEXIST ? 0 : -errno;
	snprintf(parent, sizeof(parent), "%s", path);
	return ef_sync(dirname(parent));
}

static int make_directories(char *path)
{
	if (access(path, F_OK) == 0)
		return 0;
	for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
		int result;

		*slash = '\0';
		result = access(path, F_OK) == 0 ? 0 : make_directory(path);
		*slash = '/';
		if (result < 0)
			return result;
	}
	return make_directory(path);
}

/* Backups are ordered by number, since a Raspberry Pi's clock goes back at each boot. */
static unsigned long last_number(const char *path)
{
	DIR *directory = opendir(path);
	const struct dirent *entry;
	unsigned long last = 0;

	if (!directory)
		return 0;
	while ((entry = readdir(directory))) {
		char *end;
		unsigned long number = strtoul(entry->d_name, &end, 10);

		if (*end == '-' && number < INT_MAX && strstr(end, EF_RECORD_SUFFIX))
			last = MAX(last, number);
	}
	closedir(directory);
	return last;
}

/* "AUO48EC", for people who look through the directory. */
static void name_content(const struct edidflash_image *image, char *name, size_t size)
{
	struct edidflash_decoded *decoded = NULL;
	const struct edidflash_summary *summary;

	snprintf(name, size, ef_is_blank(image->data, image->size) ? "blank" : "damaged");
	if (ef_linux_accepts(image->data))
		decoded = edidflash_decode(image);
	if (!decoded)
		return;
	summary = edidflash_decoded_summary(decoded);
	snprintf(name, size, "%.*s%04X",
		 (int)strspn(summary->manufacturer, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
		 summary->manufacturer, summary->product_code);
	edidflash_decoded_free(decoded);
}

static int create_file(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	int result;

	if (fd < 0)
		return -errno;
	result = ef_write_all(fd, data, size);

	if (close(fd) < 0 && result == 0)
		result = -errno;
	if (result < 0)
		unlink(path);
	return result;
}

static bool record_path(const char *backup, char path[static PATH_MAX])
{
	int stem = (int)(strlen(backup) - strlen(EF_BACKUP_SUFFIX));

	return snprintf(path, PATH_MAX, "%.*s" EF_RECORD_SUFFIX, stem, backup) < PATH_MAX;
}

static int save_record(const char *path, const struct tm *now, const struct edidflash_bus *bus,
		       const struct edidflash_write_report *report)
{
	char bus_name[PATH_MAX], time_text[32], *text = NULL;
	size_t size;
	FILE *out;
	int result;

	out = open_memstream(&text, &size);
	if (!out)
		return -ENOMEM;
	strftime(time_text, sizeof(time_text), "%Y-%m-%dT%H:%M:%SZ", now);
	ef_backup_bus_name(bus, bus_name);
	fprintf(out, "format=" EF_RECORD_FORMAT "\ntime=%s\nbus=%s\nundo=%d", time_text, bus_name,
		report->restored_from != NULL);
	for (size_t i = 0; i < report->after->size; i++)
		fprintf(out, "%s%02x",
			i % BYTES_PER_LINE ? "" : "\nafter=", report->after->data[i]);
	fputc('\n', out);
	result = fclose(out) == 0 ? create_file(path, text, size) : -ENOMEM;
	free(text);
	return result;
}

static int save_image(const char *directory, const struct tm *now,
		      const struct edidflash_image *image, char path[static PATH_MAX])
{
	unsigned long number = last_number(directory);
	char time_text[32], content[16];
	int result = -EEXIST;

	strftime(time_text, sizeof(time_text), "%Y%m%dT%H%M%SZ", now);
	name_content(image, content, sizeof(content));
	for (int i = 0; i < NAME_TRIES && result == -EEXIST; i++) {
		if (snprintf(path, PATH_MAX, "%s/%04lu-%s-%s" EF_BACKUP_SUFFIX, directory, ++number,
			     time_text, content) >= PATH_MAX)
			return -ENAMETOOLONG;
		result = create_file(path, image->data, image->size);
	}
	return result;
}

static int save(char *directory, const struct edidflash_bus *bus,
		const struct edidflash_write_report *report, char path[static PATH_MAX])
{
	char absolute[PATH_MAX], record[PATH_MAX];
	time_t seconds = time(NULL);
	struct tm now;
	int result = make_directories(directory);

	if (result < 0)
		return result;
	if (!realpath(directory, absolute) || !gmtime_r(&seconds, &now))
		return -errno;
	result = save_image(absolute, &now, report->before, path);
	if (result < 0)
		return result;
	result = record_path(path, record) ? save_record(record, &now, bus, report) : -ENAMETOOLONG;
	/* With both files written before the first sync, one journal commit serves all three. */
	if (result == 0)
		result = ef_sync(path);
	if (result == 0)
		result = ef_sync(record);
	if (result == 0)
		return ef_sync(absolute);
	unlink(path);
	return result;
}

enum edidflash_status ef_backup_save(const char *backup_dir, const struct edidflash_bus *bus,
				     const struct edidflash_write_report *report, char **path,
				     struct edidflash_findings *findings)
{
	char directory[PATH_MAX], saved[PATH_MAX] = "";
	int result;

	if (!ef_backup_directory(backup_dir, directory)) {
		ef_report(findings, EDIDFLASH_ERROR, "backup-failed",
			  "There is no directory to save the backup in. Nothing was written.");
		ef_advise(findings, "Set XDG_STATE_HOME or HOME, or name one with --backup-dir.");
		return EDIDFLASH_HOST_ERROR;
	}
	result = save(directory, bus, report, saved);
	if (result < 0) {
		ef_report(findings, EDIDFLASH_ERROR, "backup-failed",
			  "Cannot save the backup in %s: %s. Nothing was written.", directory,
			  strerror(-result));
		ef_advise(findings, "Make room there, or name another place with --backup-dir.");
		return EDIDFLASH_HOST_ERROR;
	}
	*path = strdup(saved);
	return *path ? EDIDFLASH_OK : ef_no_memory(findings);
}

void ef_backup_mark_end(const char *path, enum ef_end end)
{
	const char *mark = end == EF_END_WRITTEN ? "end=written\n" : "end=intact\n";
	char record[PATH_MAX];
	int fd = record_path(path, record) ? open(record, O_WRONLY | O_APPEND | O_CLOEXEC) : -1;

	if (fd < 0)
		return;
	ef_write_all(fd, mark, strlen(mark));
	close(fd);
}
