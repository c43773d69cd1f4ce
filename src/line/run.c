/* SPDX-License-Identifier: MIT */
/* edidflash-line run: sets the line up, then serves signals, the scanner and the board. */
#include <errno.h>
#include <inttypes.h>
#include <malloc.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/prefix.h"
#include "line/board.h"
#include "line/commands.h"
#include "line/fixture.h"
#include "tool/terminal.h"

enum {
	TICK_MS = 100,
	FRAME_MS = 50,
};

struct line {
	struct job job;
	struct recipe recipe;
	struct station station;
	struct fixture fixtures[MAX_FIXTURES];
	struct scanner scanner;
	struct board board;
	int signal_fd;
	bool signalled;
};

/* Two paths may lead to one mock's file. */
static bool is_same_device(const char *a, const char *b)
{
	struct stat files[2];

	if (ef_has_prefix(a, "mock:") && ef_has_prefix(b, "mock:") &&
	    stat(a + strlen("mock:"), &files[0]) == 0 && stat(b + strlen("mock:"), &files[1]) == 0)
		return files[0].st_dev == files[1].st_dev && files[0].st_ino == files[1].st_ino;
	return *a && strcmp(a, b) == 0;
}

static bool open_fixture(struct line *line, size_t index, struct verdict *verdict)
{
	const char *const *buses = line->job.buses.words;
	struct fixture *fixture = &line->fixtures[index];

	*fixture = (struct fixture){
		.station = &line->station,
		.job = &line->job,
		.index = index,
		.port = port_new(&line->job, buses[index], verdict),
	};
	if (!fixture->port)
		return false;
	hooks_init(&fixture->hooks, &line->recipe, index + 1, buses[index]);
	for (size_t i = 0; i < index; i++)
		if (strcmp(buses[i], buses[index]) == 0 ||
		    is_same_device(port_device(line->fixtures[i].port), port_device(fixture->port)))
			return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
				    "Fixtures %zu (%s) and %zu (%s) are on the same bus.", i + 1,
				    buses[i], index + 1, buses[index]);
	return true;
}

static bool open_ledger(struct line *line, struct verdict *verdict)
{
	const struct job *job = &line->job;
	const struct serial_range *range = &job->serials.range;
	int64_t own = edidflash_decoded_summary(line->recipe.decoded)->serial, left;
	struct ledger *ledger =
		ledger_open(job->ledger, false, 1000 * job->ledger_timeout_s, verdict);

	line->station.ledger = ledger;
	if (!ledger || !ledger_start_run(ledger, job->station, verdict))
		return job_blame(job, "ledger", verdict);
	if (job->serials.kind != SERIALS_COUNTED)
		return true;
	/* Its owner is the unit that the image was read from, or every chip that comes loaded. */
	if (own >= range->first && own <= range->last) {
		say("The image itself carries the serial %" PRId64 ", so no unit is given it.",
		    own);
		if (!ledger_withhold(ledger, own, verdict))
			return false;
	}
	if (!ledger_count_left(ledger, range, &left, verdict))
		return false;
	station_set_serials_left(&line->station, left);
	return true;
}

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };

static void fill_stop_signals(sigset_t *signals)
{
	sigemptyset(signals);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		struct sigaction inherited;

		/* nohup is respected. SIGINT is not: a shell's "&" ignores it unasked. */
		if (stop_signals[i] != SIGHUP || sigaction(SIGHUP, NULL, &inherited) != 0 ||
		    inherited.sa_handler != SIG_IGN)
			sigaddset(signals, stop_signals[i]);
	}
}

/* Must come before any thread is made, since they inherit the mask. */
static bool take_signals(struct line *line, struct verdict *verdict)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	/* A ledger at the file size limit is an error to report. */
	signal(SIGXFSZ, SIG_IGN);
	/* Ctrl-Z, or a read in the background, would freeze fixtures with their protection off. */
	signal(SIGTSTP, SIG_IGN);
	signal(SIGTTIN, SIG_IGN);
	/* If it came ignored, hooks would have no exit status. */
	signal(SIGCHLD, SIG_DFL);
	fill_stop_signals(&signals);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
	line->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	return line->signal_fd >= 0 || fail(verdict, EDIDFLASH_HOST_ERROR, "host",
					    "The run cannot start: %s.", strerror(errno));
}

static void read_signal(struct line *line)
{
	struct signalfd_siginfo info;

	if (read(line->signal_fd, &info, sizeof(info)) != sizeof(info))
		return;
	line->signalled = true;
	station_stop(&line->station);
	if (!line->station.has_board)
		say("Stopping when the units in progress are done.");
}

static void attend(struct line *line)
{
	struct station *station = &line->station;
	bool scans = line->job.serials.kind == SERIALS_SCANNED;
	int64_t drawn_ms = 0;

	while (station_is_open(station)) {
		bool listens = scans && scanner_prompt(&line->scanner);
		struct pollfd sources[] = {
			{ line->signal_fd, POLLIN, 0 },
			{ station->wake_fd, POLLIN, 0 },
			{ listens ? STDIN_FILENO : -1, POLLIN, 0 },
		};
		eventfd_t wakes;

		if (station->has_board && monotonic_ms() >= drawn_ms + FRAME_MS) {
			board_draw(&line->board, station, &line->scanner);
			drawn_ms = monotonic_ms();
		}
		poll(sources, ARRAY_SIZE(sources), TICK_MS);
		if (sources[0].revents)
			read_signal(line);
		if (sources[1].revents)
			eventfd_read(station->wake_fd, &wakes);
		if (sources[2].revents)
			scanner_read(&line->scanner);
	}
}

static void serve(struct line *line)
{
	struct station *station = &line->station;
	size_t count = line->job.buses.count, started = 0;
	struct verdict why;

	scanner_init(&line->scanner, station);
	while (started < count && pthread_create(&line->fixtures[started].thread, NULL,
						 fixture_serve, &line->fixtures[started]) == 0)
		started++;
	for (size_t i = started; i < count; i++) {
		fail_for_memory(&why);
		station_fail(station, &why);
		station_stop(station);
		station_close_fixture(station, i);
	}
	attend(line);
	while (started)
		pthread_join(line->fixtures[--started].thread, NULL);
}

static enum edidflash_status sum_up(struct line *line, struct outcome *outcome)
{
	const struct station *station = &line->station;
	const struct station_view *view = &station->view;
	bool had_units = view->passed + view->failed + view->returned > 0;
	char totals[256];

	outcome->verdict = station->ending;
	/* Once there are objects for units, every object is one. */
	outcome->json = line->job.json && !had_units;
	if (had_units) {
		describe_totals(view, totals, sizeof(totals));
		say("%s.", totals);
	}
	if (station->scans_ended && !line->job.once && !line->job.count)
		say("The run ended with its scans: standard input has no more.");
	if (station->status != EDIDFLASH_OK)
		return station->status;
	if (line->job.once && !had_units)
		fail(&outcome->verdict, EDIDFLASH_UNREACHABLE, "no-device",
		     "No fixture has a unit in it, so nothing was done.");
	else if (view->passed < line->job.count && !line->signalled)
		fail(&outcome->verdict, EDIDFLASH_REFUSED, "no-scan",
		     "The scans ended after %" PRId64 " of %" PRId64 " passes.", view->passed,
		     line->job.count);
	return outcome->verdict.status;
}

static bool set_up(struct line *line, struct verdict *verdict)
{
#ifdef M_ARENA_MAX
	/* Threads take turns at the ledger's work, and each one's heap would grow to fit it. */
	mallopt(M_ARENA_MAX, 1);
#endif
	if (!station_init(&line->station, &line->recipe, verdict) || !take_signals(line, verdict))
		return false;
	for (size_t i = 0; i < line->job.buses.count; i++)
		if (!open_fixture(line, i, verdict))
			return job_blame_line(&line->job, line->job.buses.lines[i], verdict);
	if (!open_ledger(line, verdict))
		return false;
	return poll(&(struct pollfd){ line->signal_fd, POLLIN, 0 }, 1, 0) == 0 ||
	       fail(verdict, EDIDFLASH_REFUSED, "stopped",
		    "The run was stopped before it began. Nothing was written.");
}

static enum edidflash_status operate(struct line *line, struct outcome *outcome)
{
	struct station *station = &line->station;
	const struct job *job = &line->job;
	enum edidflash_status status;

	line->signal_fd = -1;
	if (set_up(line, &outcome->verdict)) {
		station->has_board = tool_is_live(stdout) && !job->json &&
				     !(job->verbose && isatty(STDERR_FILENO));
		if (station->has_board)
			board_open(&line->board, job);
		serve(line);
		if (station->has_board)
			board_close(&line->board, station);
		status = sum_up(line, outcome);
	} else {
		status = outcome->verdict.status;
	}
	for (size_t i = 0; i < job->buses.count; i++)
		port_free(line->fixtures[i].port);
	ledger_close(station->ledger);
	station_release(station);
	if (line->signal_fd >= 0)
		close(line->signal_fd);
	return status;
}

static enum edidflash_status run(int argc, char **argv, struct outcome *outcome)
{
	struct line *line = calloc(1, sizeof(*line));
	struct verdict *verdict = &outcome->verdict;
	enum edidflash_status status;
	bool loaded;

	if (!line) {
		fail_for_memory(verdict);
		return verdict->status;
	}
	loaded = job_load(&line->job, argc, argv, verdict) &&
		 recipe_load(&line->recipe, &line->job, verdict);
	outcome->json |= line->job.json;
	status = loaded ? operate(line, outcome) : verdict->status;
	recipe_release(&line->recipe);
	job_release(&line->job);
	free(line);
	return status;
}

const struct command run_command = {
	.name = "run",
	.usage = "Usage: edidflash-line run [IMAGE] --bus BUS... --serial FIRST..LAST|stdin\n"
		 "                          --ledger FILE|URL [--once | --count N] [--job FILE]\n"
		 "\n"
		 "Programs each unit that is clipped into a fixture, without asking. Every option\n"
		 "can be a key in a job file; see edidflash-job(5).\n",
	.example = "Example:\n"
		   "  edidflash-line run panel:B156XW04-V6 --bus mock:a.bin mock:b.bin \\\n"
		   "      --serial 1000..1999 --ledger line.db --once\n",
	.options = job_options,
	.run = run,
};
