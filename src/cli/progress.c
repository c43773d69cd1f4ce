/* SPDX-License-Identifier: MIT */
#include "cli/progress.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/macros.h"
#include "tool/terminal.h"

enum {
	/* A slow serial console must not slow the write. */
	REDRAW_MS = 80,
};

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void progress_draw(void *user, const char *stage, size_t done, size_t total)
{
	static const char bar[] = "########################";
	struct progress *progress = user;
	int64_t now = now_ms();

	if ((!strcmp(stage, progress->stage) && now - progress->drawn_ms < REDRAW_MS) ||
	    !tool_is_live(stderr))
		return;
	snprintf(progress->stage, sizeof(progress->stage), "%s", stage);
	progress->drawn_ms = now;
	if (total)
		fprintf(stderr, "\r%-12s [%-*.*s] %zu/%zu bytes\033[K", stage, (int)strlen(bar),
			(int)(strlen(bar) * MIN(done, total) / total), bar, done, total);
	else
		fprintf(stderr, "\r%s...\033[K", stage);
	fflush(stderr);
}

void progress_clear(struct progress *progress)
{
	if (!*progress->stage)
		return;
	*progress->stage = '\0';
	fputs("\r\033[K", stderr);
	fflush(stderr);
}
