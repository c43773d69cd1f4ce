/* SPDX-License-Identifier: MIT */
/* One line on a terminal's standard error that shows how far long work has come. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stddef.h>
#include <stdint.h>

struct progress {
	/* What the line says; empty if there is no line. */
	char stage[32];
	int64_t drawn_ms;
};

/* An edidflash_progress_fn whose @user is a struct progress. A @total of 0 draws no bar. */
void progress_draw(void *user, const char *stage, size_t done, size_t total);
void progress_clear(struct progress *progress);

#endif
