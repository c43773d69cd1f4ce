/* SPDX-License-Identifier: MIT */
/* Offers every EDID in a tree of files to a repair. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <edidflash/format.h>

#include "base/file.h"
#include "base/findings.h"
#include "panel/repair.h"
#include "panel/tree.h"

enum {
	/* Beside the caller's. They pay on one core too, where files must come from the disk. */
	HELPER_THREADS = 3,
	/* Larger files are taken one at a time, which bounds the memory. */
	LARGEST_PARALLEL_FILE = 256 << 10,
};

struct search {
	/* Guards all the rest. It is let go only to read and parse a small file. */
	pthread_mutex_t lock;
	struct ef_tree tree;
	struct edidflash_repair *repair;
	struct edidflash_findings *findings;
	enum edidflash_status status;
	size_t files, files_with_edid, passed_over;
};

/* Returns 0 or a negative errno; @source is NULL for a file without an EDID. */
static int load(const char *path, size_t limit, struct edidflash_source **source)
{
	/* O_NONBLOCK, in case it has become a FIFO since it was looked at. */
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	enum edidflash_status status;
	size_t size;
	char *data;
	int error;

	*source = NULL;
	if (fd < 0)
		return -errno;
	error = ef_read_fd(fd, limit, &data, &size);
	close(fd);
	if (error < 0)
		return error;
	status = edidflash_source_parse(data, size, source, NULL);
	free(data);
	return status == EDIDFLASH_HOST_ERROR ? -ENOMEM : 0;
}

/* Only the first is named: a tree may hold thousands. */
static void pass_over(struct search *search, const char *path, const char *cause)
{
	if (search->passed_over++ == 0)
		ef_report(search->findings, EDIDFLASH_WARNING, "unreadable-file",
			  "%s was not searched: %s.", path, cause);
}

static void offer_source(struct search *search, const struct edidflash_source *source,
			 const char *path)
{
	bool several = edidflash_source_get(source, 1);

	for (size_t i = 0; edidflash_source_get(source, i) && search->status == EDIDFLASH_OK; i++) {
		char numbered[PATH_MAX + sizeof(" (--pick 18446744073709551615)")];
		struct edidflash_image *image;
		enum edidflash_status status =
			edidflash_source_take(source, i + 1, NULL, NULL, &image, NULL);

		if (status == EDIDFLASH_HOST_ERROR)
			search->status = ef_no_memory(search->findings);
		/* A datasheet table with bytes in doubt is no candidate. */
		if (status != EDIDFLASH_OK)
			continue;
		if (several)
			snprintf(numbered, sizeof(numbered), "%s (--pick %zu)", path, i + 1);
		search->status = edidflash_repair_offer(
			search->repair, image, several ? numbered : path, search->findings);
		edidflash_image_free(image);
	}
}

/* Call with the lock held, and with a @path that does not belong to the tree. */
static void search_file(struct search *search, const char *path)
{
	struct edidflash_source *source;
	int error;

	pthread_mutex_unlock(&search->lock);
	error = load(path, LARGEST_PARALLEL_FILE, &source);
	pthread_mutex_lock(&search->lock);
	if (error == -EFBIG)
		error = load(path, EDIDFLASH_MAX_INPUT_SIZE, &source);
	if (error < 0) {
		pass_over(search, path, strerror(-error));
		return;
	}
	search->files++;
	if (source) {
		search->files_with_edid++;
		offer_source(search, source, path);
		edidflash_source_free(source);
	}
}

static void *search_files(void *context)
{
	struct search *search = context;
	char path[PATH_MAX];

	pthread_mutex_lock(&search->lock);
	while (search->status == EDIDFLASH_OK && ef_tree_next(&search->tree)) {
		memcpy(path, search->tree.path, strlen(search->tree.path) + 1);
		if (search->tree.obstacle)
			pass_over(search, path, search->tree.obstacle);
		else
			search_file(search, path);
	}
	pthread_mutex_unlock(&search->lock);
	return NULL;
}

/* The helpers take none of the program's signals. Without them the search is only slower. */
static void search_in_parallel(struct search *search)
{
	pthread_t helpers[HELPER_THREADS];
	sigset_t all, before;
	size_t count = 0;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	while (count < HELPER_THREADS &&
	       pthread_create(&helpers[count], NULL, search_files, search) == 0)
		count++;
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	search_files(search);
	while (count > 0)
		pthread_join(helpers[--count], NULL);
}

static bool is_file(const char *path)
{
	struct stat st;

	return stat(path, &st) == 0 && S_ISREG(st.st_mode);
}

enum edidflash_status edidflash_repair_search(struct edidflash_repair *repair,
					      const char *directory,
					      struct edidflash_findings *findings)
{
	struct search search = {
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.repair = repair,
		.findings = findings,
	};
	int error = ef_tree_open(&search.tree, directory);

	if (error < 0 && !is_file(directory))
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-library",
			       "Cannot search the library %s: %s.", directory, strerror(-error));
	if (ef_repair_needs_candidates(repair)) {
		if (error < 0) {
			pthread_mutex_lock(&search.lock);
			search_file(&search, directory);
			pthread_mutex_unlock(&search.lock);
		} else {
			search_in_parallel(&search);
		}
		ef_report(findings, EDIDFLASH_NOTE, "library-searched",
			  "Searched %s. Files read: %zu; with an EDID: %zu; passed over: %zu.",
			  directory, search.files, search.files_with_edid, search.passed_over);
	}
	ef_tree_close(&search.tree);
	pthread_mutex_destroy(&search.lock);
	return search.status;
}
