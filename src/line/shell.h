/* SPDX-License-Identifier: MIT */
/* Runs a user's command apart from the line: its own session, no input, none of our files. */
#ifndef LINE_SHELL_H
#define LINE_SHELL_H

#include <stdbool.h>
#include <stdint.h>

struct shell_outcome {
	/* -1 unless it exited. */
	int exit_code;
	/* "exited with 1", "was killed after 10 s". */
	char how[96];
	/* The end of what it printed. */
	char output[256];
};

/* After @timeout_s the command is killed, with everything in its process group. */
void shell_run(const char *command, char *const *environment, int64_t timeout_s,
	       struct shell_outcome *outcome);

#endif
