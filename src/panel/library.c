/* SPDX-License-Identifier: MIT */
/* Offers every EDID in a tree of files to a repair, holding one file in memory at a time. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <edidflash/format.h>

#include "base/file.h"
#include "base/findings.h"
#include "panel/repair.h"

struct walk {
	struct edidflash_repair *repair;
	struct edidflash_findings *findings;
	enum edidflash_status status;
	/* Of what is being visited. */
	char path[PATH_MAX];
	size_t files, files_with_edid, unreadable;
};

/* Only the first is named: a tree may hold thousands. */
static void pass_over(struct walk *walk, const char *cause)
{
	if (walk->unreadable++ == 0)
		ef_report(walk->findings, EDIDFLASH_WARNING, "unreadable-file",
			  "%s was not searched: %s.", walk->path, cause);
}

static void offer_source(struct walk *walk, const struct edidflash_source *source)
{
	bool several = edidflash_source_get(source, 1);

	for (size_t i = 0; edidflash_source_get(source, i) && walk->status == EDIDFLASH_OK; i++) {
		char numbered[PATH_MAX + sizeof(" (--pick 18446744073709551615)")];
		struct edidflash_image *image;

		/* This turns down a datasheet table with bytes in doubt. */
		if (edidflash_source_take(source, i + 1, NULL, NULL, &image, NULL) != EDIDFLASH_OK)
			continue;
		if (several)
			snprintf(numbered, sizeof(numbered), "%s (--pick %zu)", walk->path, i + 1);
		walk->status = edidflash_repair_offer(
			walk->repair, image, several ? numbered : walk->path, walk->findings);
		edidflash_image_free(image);
	}
}

static void visit_file(struct walk *walk, int parent, const char *name)
{
	/* O_NONBLOCK, in case it has become a FIFO since it was looked at. */
	int fd = openat(parent, name, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	struct edidflash_source *source;
	size_t size;
	char *data;
	int error;

	if (fd < 0) {
		pass_over(walk, strerror(errno));
		return;
	}
	error = ef_read_fd(fd, EDIDFLASH_MAX_INPUT_SIZE, &data, &size);
	close(fd);
	if (error < 0) {
		pass_over(walk, strerror(-error));
		return;
	}
	walk->files++;
	if (edidflash_source_parse(data, size, &source, NULL) == EDIDFLASH_OK) {
		walk->files_with_edid++;
		offer_source(walk, source);
		edidflash_source_free(source);
	}
	free(data);
}

static bool is_skipped(const char *name)
{
	static const char *const names[] = { ".", "..", ".git", ".hg", ".svn" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;
	return false;
}

static void visit_directory(struct walk *walk, int parent, const char *name);

/* Links are followed to files but not to directories, so the walk cannot loop or leave the tree. */
static void visit_entry(struct walk *walk, int parent, const struct dirent *entry)
{
	const char *name = entry->d_name;
	struct stat st = { .st_mode = DTTOIF(entry->d_type) };
	bool seen =
		entry->d_type != DT_UNKNOWN || fstatat(parent, name, &st, AT_SYMLINK_NOFOLLOW) == 0;
	bool linked = S_ISLNK(st.st_mode);

	if (!seen || (linked && fstatat(parent, name, &st, 0) < 0))
		pass_over(walk, strerror(errno));
	else if (S_ISREG(st.st_mode))
		visit_file(walk, parent, name);
	else if (S_ISDIR(st.st_mode) && linked)
		pass_over(walk, "it is a link to a directory");
	else if (S_ISDIR(st.st_mode))
		visit_directory(walk, parent, name);
}

static void visit_directory(struct walk *walk, int parent, const char *name)
{
	int fd = openat(parent, name, O_RDONLY | O_CLOEXEC | O_DIRECTORY);
	DIR *directory = fd < 0 ? NULL : fdopendir(fd);
	size_t length = strlen(walk->path), room = sizeof(walk->path) - length;
	const char *slash = walk->path[length - 1] == '/' ? "" : "/";
	const struct dirent *entry;

	if (!directory) {
		pass_over(walk, strerror(errno));
		if (fd >= 0)
			close(fd);
		return;
	}
	for (errno = 0; walk->status == EDIDFLASH_OK && (entry = readdir(directory)); errno = 0) {
		if (is_skipped(entry->d_name))
			continue;
		if ((size_t)snprintf(walk->path + length, room, "%s%s", slash, entry->d_name) <
		    room)
			visit_entry(walk, fd, entry);
		else
			pass_over(walk, strerror(ENAMETOOLONG));
		walk->path[length] = '\0';
	}
	if (errno)
		pass_over(walk, strerror(errno));
	closedir(directory);
}

enum edidflash_status edidflash_repair_search(struct edidflash_repair *repair,
					      const char *directory,
					      struct edidflash_findings *findings)
{
	struct walk walk = { .repair = repair, .findings = findings };
	struct stat st;

	if (stat(directory, &st) < 0 || faccessat(AT_FDCWD, directory, R_OK, AT_EACCESS) < 0)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-library",
			       "Cannot search the library %s: %s.", directory, strerror(errno));
	if (!ef_repair_needs_candidates(repair))
		return EDIDFLASH_OK;
	snprintf(walk.path, sizeof(walk.path), "%s", directory);
	if (S_ISREG(st.st_mode))
		visit_file(&walk, AT_FDCWD, directory);
	else
		visit_directory(&walk, AT_FDCWD, directory);
	ef_report(findings, EDIDFLASH_NOTE, "library-searched",
		  "Searched %s. Files read: %zu; with an EDID: %zu; passed over: %zu.", directory,
		  walk.files, walk.files_with_edid, walk.unreadable);
	return walk.status;
}
