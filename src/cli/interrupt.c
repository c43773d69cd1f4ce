/* SPDX-License-Identifier: MIT */
#include "cli/interrupt.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tool/terminal.h"

static const struct {
	int number;
	const char *name;
} signals[] = {
	{ SIGINT, "SIGINT" },
	{ SIGTERM, "SIGTERM" },
	{ SIGHUP, "SIGHUP" },
	{ SIGQUIT, "SIGQUIT" },
};

static const char nothing_written[] = "Interrupted. Nothing was written.";

/* A handler can format nothing, so its words are prepared. */
static char last_words[1024];
static size_t last_words_size;
static int last_words_fd;

static volatile sig_atomic_t noted;

/*
 * Until the commit nothing is at stake, and what is under way may be long: a wait for input, for
 * the bus's lock or for an answer, or a search through a library.
 */
static void abort_now(int number)
{
	ssize_t said = write(last_words_fd, last_words, last_words_size);

	(void)said;
	(void)number;
	_exit(EDIDFLASH_REFUSED);
}

static void note(int number)
{
	noted = number;
}

static void handle_with(void (*handler)(int))
{
	struct sigaction action = { .sa_handler = handler, .sa_flags = SA_RESTART }, old;

	sigfillset(&action.sa_mask);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		/* What nohup(1) or a shell's background job ignores stays ignored. */
		if (sigaction(signals[i].number, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
			sigaction(signals[i].number, &action, NULL);
}

static void prepare_json(const struct report *report)
{
	struct report aborted = *report;
	char *line;

	aborted.stream = NULL;
	aborted.told = json_array();
	report_add(&aborted, EDIDFLASH_ERROR, "interrupted", "", "%s", nothing_written);
	line = report_render_json(&aborted, EDIDFLASH_REFUSED);
	snprintf(last_words, sizeof(last_words), "%s", line ? line : "");
	free(line);
	json_decref(aborted.told);
}

void interrupts_abort(const struct report *report)
{
	if (report->json)
		prepare_json(report);
	else
		snprintf(last_words, sizeof(last_words), "%s%s\n", tool_is_live(stderr) ? "\n" : "",
			 nothing_written);
	last_words_fd = report->json ? STDOUT_FILENO : STDERR_FILENO;
	last_words_size = strlen(last_words);
	handle_with(abort_now);
}

void interrupts_defer(void)
{
	handle_with(note);
	signal(SIGTSTP, SIG_IGN);
	signal(SIGTTOU, SIG_IGN);
}

const char *interrupt_noted(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (signals[i].number == noted)
			return signals[i].name;
	return NULL;
}
