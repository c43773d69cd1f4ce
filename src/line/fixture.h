/* SPDX-License-Identifier: MIT */
/* One place to clip a unit in, served by a thread of its own. */
#ifndef LINE_FIXTURE_H
#define LINE_FIXTURE_H

#include "line/hooks.h"
#include "line/port.h"
#include "line/station.h"

struct fixture {
	struct station *station;
	const struct job *job;
	size_t index;
	struct port *port;
	struct hooks hooks;
	/* What the unit that waits to be taken off holds, or NULL if that is not known. */
	struct edidflash_image *last_seen;
	pthread_t thread;
};

/* The thread: @argument is a struct fixture. It ends when the station stops. */
void *fixture_serve(void *argument);

/*
 * Programs the unit that is in, and reports.
 * @scan is NULL unless the job scans, and empty if none came.
 */
void unit_program(struct fixture *fixture, int64_t turn, const char *scan);

/* Records and reports a failure that came before the unit could be looked at. */
void unit_reject(struct fixture *fixture, int64_t turn, const struct verdict *why);

#endif
