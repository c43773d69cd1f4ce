/* SPDX-License-Identifier: MIT */
/*
 * stopwatch COMMAND...: prints the command's wall time and CPU time in milliseconds and its peak
 * memory in KiB. A child's peak starts at its parent's size, so the parent must be this small.
 */
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double to_ms(struct timeval time)
{
	return (double)time.tv_sec * 1e3 + (double)time.tv_usec / 1e3;
}

int main(int argc, char **argv)
{
	double start_ms = now_ms();
	struct rusage usage;
	int status, error;
	pid_t child;

	if (argc < 2) {
		fputs("usage: stopwatch COMMAND...\n", stderr);
		return 2;
	}
	error = posix_spawnp(&child, argv[1], NULL, NULL, argv + 1, environ);
	if (error) {
		fprintf(stderr, "stopwatch: %s: %s\n", argv[1], strerror(error));
		return 1;
	}
	if (wait4(child, &status, 0, &usage) < 0 || status != 0)
		return 1;
	printf("\n%.2f %.2f %ld\n", now_ms() - start_ms,
	       to_ms(usage.ru_utime) + to_ms(usage.ru_stime), usage.ru_maxrss);
	return 0;
}
