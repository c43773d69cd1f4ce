/* SPDX-License-Identifier: MIT */
#ifndef LINE_CLOCK_H
#define LINE_CLOCK_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

enum {
	TIMESTAMP_SIZE = sizeof("2026-01-31T12:00:00.000Z"),
};

/* Deadlines are on this clock, which never jumps. */
int64_t monotonic_ms(void);
void sleep_until(int64_t deadline_ms);
void sleep_ms(int64_t duration_ms);

/* Returns false once the deadline has passed. */
bool wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, int64_t deadline_ms);

/* Timestamps are UTC, and sort as text. */
void format_timestamp(const struct timespec *time, char text[TIMESTAMP_SIZE]);
void timestamp_now(char text[TIMESTAMP_SIZE]);

/*
 * Reads a day, minute, second or millisecond ("2026-01-31", "2026-01-31T12:00"), which is local
 * time unless it ends in Z. Gives its first moment, or the first @after it.
 */
bool parse_period(const char *period, bool after, char text[TIMESTAMP_SIZE]);

#endif
