/* SPDX-License-Identifier: MIT */
/*
 * The regular files below a directory, one by one and in constant memory. Links are followed to
 * files but not to directories, so a walk cannot loop. Version control's directories are skipped.
 */
#ifndef EF_PANEL_TREE_H
#define EF_PANEL_TREE_H

#include <dirent.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

enum {
	EF_TREE_DEPTH = 128
};

struct ef_tree {
	/* What ef_tree_next() came to. */
	char path[PATH_MAX];
	/* Why that cannot be searched, or NULL if it is a file to read. */
	const char *obstacle;

	struct {
		DIR *directory;
		size_t path_length;
	} levels[EF_TREE_DEPTH];
	size_t depth;
};

/* Returns 0 or a negative errno. */
int ef_tree_open(struct ef_tree *tree, const char *directory);
void ef_tree_close(struct ef_tree *tree);

/* Returns false at the end. */
bool ef_tree_next(struct ef_tree *tree);

#endif
