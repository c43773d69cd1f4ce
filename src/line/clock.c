/* SPDX-License-Identifier: MIT */
#include "line/clock.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct timespec to_timespec(int64_t ms)
{
	return (struct timespec){ (time_t)(ms / 1000), (long)(ms % 1000) * 1000000 };
}

int64_t monotonic_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void sleep_until(int64_t deadline_ms)
{
	struct timespec deadline = to_timespec(deadline_ms);

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL) == EINTR)
		continue;
}

void sleep_ms(int64_t duration_ms)
{
	/* The clock reads up to a millisecond low, and a datasheet's waits are minimums. */
	if (duration_ms > 0)
		sleep_until(monotonic_ms() + duration_ms + 1);
}

bool wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, int64_t deadline_ms)
{
	struct timespec deadline = to_timespec(deadline_ms);

	return pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &deadline) != ETIMEDOUT;
}

void format_timestamp(const struct timespec *time, char text[TIMESTAMP_SIZE])
{
	struct tm utc = { 0 };
	size_t length;

	gmtime_r(&time->tv_sec, &utc);
	length = strftime(text, TIMESTAMP_SIZE, "%Y-%m-%dT%H:%M:%S", &utc);
	snprintf(text + length, TIMESTAMP_SIZE - length, ".%03ldZ", time->tv_nsec / 1000000);
}

void timestamp_now(char text[TIMESTAMP_SIZE])
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	format_timestamp(&now, text);
}

/* strptime() takes 31 February and the year 26. */
static bool is_real_day(struct tm fields)
{
	int day = fields.tm_mday;

	return fields.tm_year >= 70 && fields.tm_year < 8000 && timegm(&fields) != -1 &&
	       fields.tm_mday == day;
}

/* Reads the ".123" of a timestamp. Returns what follows it, or NULL. */
static const char *parse_milliseconds(const char *text, int *milliseconds)
{
	if (strspn(text + 1, "0123456789") != strlen("123"))
		return NULL;
	*milliseconds = (int)strtol(text + 1, NULL, 10);
	return text + strlen(".123");
}

bool parse_period(const char *period, bool after, char text[TIMESTAMP_SIZE])
{
	struct tm fields = { .tm_isdst = -1 };
	const char *rest = strptime(period, "%Y-%m-%d", &fields);
	int milliseconds = 0, *last_field = &fields.tm_mday;
	struct timespec moment;

	if (rest && (*rest == 'T' || *rest == ' ')) {
		rest = strptime(rest + 1, "%H:%M", &fields);
		last_field = &fields.tm_min;
		if (rest && *rest == ':') {
			rest = strptime(rest + 1, "%S", &fields);
			last_field = &fields.tm_sec;
		}
	}
	if (rest && *rest == '.' && last_field == &fields.tm_sec) {
		rest = parse_milliseconds(rest, &milliseconds);
		last_field = &milliseconds;
	}
	if (!rest || (*rest && strcmp(rest, "Z") != 0) || !is_real_day(fields))
		return false;
	*last_field += after;
	moment = to_timespec(milliseconds);
	moment.tv_sec += *rest ? timegm(&fields) : mktime(&fields);
	format_timestamp(&moment, text);
	return true;
}
