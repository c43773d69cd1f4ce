/* SPDX-License-Identifier: MIT */
/* How two images differ, in fields, with the bytes side by side. */
#ifndef CLI_CHANGES_H
#define CLI_CHANGES_H

#include "cli/cli.h"

#define CHANGES_JSON_DEFAULTS "{\"offsets\": [], \"changes\": []}"

struct comparison {
	const struct edidflash_image *before, *after;
	struct edidflash_diff *diff;
	size_t count;
};

/* Borrows the images and honours --ignore. The caller frees @comparison->diff. */
enum edidflash_status compare(struct cli *cli, const struct edidflash_image *before,
			      const struct edidflash_image *after, struct comparison *comparison);

/* Prints the first @most changes, under a @heading that says which side is which. */
void print_changes(FILE *stream, const char *heading, const struct comparison *comparison,
		   size_t most);

/* Returns a new array. */
json_t *changes_json(const struct comparison *comparison);

/*
 * Compares, and delivers the result as the command's data. Returns EDIDFLASH_FAULTY, and
 * concludes with the offsets, if the images differ.
 */
enum edidflash_status report_differences(struct cli *cli, const struct edidflash_image *before,
					 const struct edidflash_image *after, const char *heading);

/* Returns what --ignore left out, as the end of a sentence: ", ignoring the serial", or "". */
const char *ignored_clause(const struct options *options);

#endif
