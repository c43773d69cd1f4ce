/* SPDX-License-Identifier: MIT */
#include "cli/progress.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/macros.h"
#include "cli/interrupt.h"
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
	char line[128];

	if ((!strcmp(stage, progress->stage) && now - progress->drawn_ms < REDRAW_MS) ||
	    !tool_is_live(stderr))
		return;
	snprintf(progress->stage, sizeof(progress->stage), "%s", stage);
	progress->drawn_ms = now;
	if (total)
		snprintf(line, sizeof(line), "%-12s [%-*.*s] %zu/%zu bytes%s", stage,
			 (int)strlen(bar), (int)(strlen(bar) * MIN(done, total) / total), bar, done,
			 total, interrupt_noted() ? "; must finish first" : "");
	else
		snprintf(line, sizeof(line), "%s...", stage);
	/* A line that wraps could not be drawn over. */
	fprintf(stderr, "\r%.*s\033[K", (int)tool_columns(stderr) - 1, line);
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
