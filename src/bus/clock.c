/* SPDX-License-Identifier: MIT */
#include "bus/clock.h"

#include <errno.h>
#include <time.h>

int64_t ef_monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * EF_SECOND + now.tv_nsec;
}

void ef_sleep_until(int64_t monotonic_ns)
{
	const struct timespec end = { .tv_sec = (time_t)(monotonic_ns / EF_SECOND),
				      .tv_nsec = (long)(monotonic_ns % EF_SECOND) };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR)
		continue;
}
