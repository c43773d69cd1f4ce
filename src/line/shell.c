/* SPDX-License-Identifier: MIT */
#include "line/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/macros.h"
#include "line/clock.h"

enum {
	LONGEST_NAP_MS = 20,
	MAX_KEPT_OUTPUT = 1 << 20,
};

static int redirect(posix_spawn_file_actions_t *actions, int output)
{
	int error =
		posix_spawn_file_actions_addopen(actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);

	for (int fd = STDOUT_FILENO; !error && fd <= STDERR_FILENO; fd++)
		error = posix_spawn_file_actions_adddup2(actions, output, fd);
#ifdef HAVE_ADDCLOSEFROM
	/* Ours are close-on-exec, but libpq sets that late, and we may have inherited others. */
	if (!error)
		error = posix_spawn_file_actions_addclosefrom_np(actions, STDERR_FILENO + 1);
#endif
	return error;
}

/* Returns an errno value. A session of its own keeps the operator's Ctrl-C from the command. */
static int spawn(const char *command, char *const *environment, int output, pid_t *pid)
{
	const char *const argv[] = { "sh", "-c", command, NULL };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t none, all;
	int error;

	sigemptyset(&none);
	sigfillset(&all);
	error = posix_spawnattr_init(&attributes);
	if (error)
		return error;
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
						      POSIX_SPAWN_SETSIGDEF);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	error = posix_spawn_file_actions_init(&actions);
	if (error)
		goto destroy_attributes;
	error = redirect(&actions, output);
	if (!error)
		error = posix_spawn(pid, "/bin/sh", &actions, &attributes, (char *const *)argv,
				    environment);
	posix_spawn_file_actions_destroy(&actions);
destroy_attributes:
	posix_spawnattr_destroy(&attributes);
	return error;
}

static off_t size_of(int fd)
{
	struct stat file;

	return fstat(fd, &file) == 0 ? file.st_size : 0;
}

static bool reap_within(pid_t pid, int64_t timeout_ms, int output, int *status)
{
	int64_t start_ms = monotonic_ms(), spent_ms = 0;

	while (waitpid(pid, status, WNOHANG) != pid) {
		if (spent_ms >= timeout_ms ||
		    (size_of(output) > MAX_KEPT_OUTPUT && ftruncate(output, 0) < 0))
			return false;
		sleep_ms(MIN(1 + spent_ms / 8, LONGEST_NAP_MS));
		spent_ms = monotonic_ms() - start_ms;
	}
	return true;
}

/* Returns the signal that ended the command, or 0. */
static int run_once(const char *command, char *const *environment, int64_t timeout_s, int output,
		    struct shell_outcome *outcome)
{
	pid_t pid;
	int status, error = spawn(command, environment, output, &pid);

	if (error) {
		snprintf(outcome->how, sizeof(outcome->how), "could not start (%s)",
			 strerror(error));
	} else if (!reap_within(pid, 1000 * timeout_s, output, &status)) {
		kill(-pid, SIGKILL);
		/* One that is stuck in a driver does not die, and must not hold the fixture. */
		reap_within(pid, 1000, output, &status);
		snprintf(outcome->how, sizeof(outcome->how), "was killed after %" PRId64 " s",
			 timeout_s);
	} else if (WIFEXITED(status)) {
		outcome->exit_code = WEXITSTATUS(status);
		snprintf(outcome->how, sizeof(outcome->how), "exited with %d", outcome->exit_code);
	} else {
		snprintf(outcome->how, sizeof(outcome->how), "died of signal %d", WTERMSIG(status));
		return WTERMSIG(status);
	}
	return 0;
}

void shell_run(const char *command, char *const *environment, int64_t timeout_s,
	       struct shell_outcome *outcome)
{
	/* Unlike a pipe, this neither fills up nor breaks under a child left in the background. */
	int output = memfd_create("hook-output", MFD_CLOEXEC);
	off_t size, kept;

	*outcome = (struct shell_outcome){ .exit_code = -1 };
	if (output < 0) {
		snprintf(outcome->how, sizeof(outcome->how), "could not start (%s)",
			 strerror(errno));
		return;
	}
	fcntl(output, F_SETFL, O_APPEND);
	/* Ctrl-C can still catch the child in the moment before it has its session. */
	if (run_once(command, environment, timeout_s, output, outcome) == SIGINT)
		run_once(command, environment, timeout_s, output, outcome);
	size = size_of(output);
	kept = MIN(size, (off_t)sizeof(outcome->output) - 1);
	if (pread(output, outcome->output, (size_t)kept, size - kept) < 0)
		*outcome->output = '\0';
	close(output);
}
