/* SPDX-License-Identifier: MIT */
/* Not nftw(), which takes no context, or fts_read(), which holds a whole directory in memory. */
#include "panel/tree.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/macros.h"

static int descend(struct ef_tree *tree)
{
	DIR *directory;

	if (tree->depth == EF_TREE_DEPTH)
		return -ENAMETOOLONG;
	directory = opendir(tree->path);
	if (!directory)
		return -errno;
	tree->levels[tree->depth].directory = directory;
	tree->levels[tree->depth++].path_length = strlen(tree->path);
	return 0;
}

static void ascend(struct ef_tree *tree)
{
	closedir(tree->levels[--tree->depth].directory);
}

int ef_tree_open(struct ef_tree *tree, const char *directory)
{
	tree->depth = 0;
	if (snprintf(tree->path, sizeof(tree->path), "%s", directory) >= PATH_MAX)
		return -ENAMETOOLONG;
	return descend(tree);
}

void ef_tree_close(struct ef_tree *tree)
{
	while (tree->depth)
		ascend(tree);
}

static bool is_skipped(const char *name)
{
	static const char *const names[] = { ".", "..", ".git", ".hg", ".svn" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;
	return false;
}

static bool stop_at(struct ef_tree *tree, const char *obstacle)
{
	tree->obstacle = obstacle;
	return true;
}

/* Appends @entry to the path, and returns whether it is one to stop at. */
static bool visit(struct ef_tree *tree, const struct dirent *entry)
{
	size_t length = strlen(tree->path), room = sizeof(tree->path) - length;
	const char *slash = tree->path[length - 1] == '/' ? "" : "/";
	struct stat st = { .st_mode = DTTOIF(entry->d_type) };
	bool linked;
	int error;

	if ((size_t)snprintf(tree->path + length, room, "%s%s", slash, entry->d_name) >= room)
		return stop_at(tree, strerror(ENAMETOOLONG));
	if (entry->d_type == DT_UNKNOWN && lstat(tree->path, &st) < 0)
		return stop_at(tree, strerror(errno));
	linked = S_ISLNK(st.st_mode);
	if (linked && stat(tree->path, &st) < 0)
		return stop_at(tree, strerror(errno));
	if (!S_ISDIR(st.st_mode))
		return S_ISREG(st.st_mode) && stop_at(tree, NULL);
	if (linked)
		return stop_at(tree, "it is a link to a directory");
	error = descend(tree);
	return error < 0 && stop_at(tree, strerror(-error));
}

bool ef_tree_next(struct ef_tree *tree)
{
	while (tree->depth) {
		const struct dirent *entry;

		tree->path[tree->levels[tree->depth - 1].path_length] = '\0';
		errno = 0;
		entry = readdir(tree->levels[tree->depth - 1].directory);
		if (!entry) {
			int error = errno;

			ascend(tree);
			if (error)
				return stop_at(tree, strerror(error));
		} else if (!is_skipped(entry->d_name) && visit(tree, entry)) {
			return true;
		}
	}
	return false;
}
