/* SPDX-License-Identifier: MIT */
#include "line/station.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

static const struct identity no_identity = { .serial = NO_SERIAL };

bool station_init(struct station *station, const struct recipe *recipe, struct verdict *verdict)
{
	const struct word_list *buses = &recipe->job->buses;

	station->job = recipe->job;
	station->recipe = recipe;
	pthread_mutex_init(&station->lock, NULL);
	pthread_cond_init(&station->changed, NULL);
	station->view.fixture_count = station->open_count = buses->count;
	for (size_t i = 0; i < buses->count; i++) {
		struct fixture_view *fixture = &station->view.fixtures[i];

		copy_printable(fixture->name, sizeof(fixture->name), buses->words[i]);
		station->seats[i] = (struct seat){ .unit = no_identity, .undecided = true };
	}
	station->view.serials_left = INT64_MAX;
	station->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	return station->wake_fd >= 0 || fail(verdict, EDIDFLASH_HOST_ERROR, "host",
					     "The run cannot start: %s.", strerror(errno));
}

void station_release(struct station *station)
{
	if (station->wake_fd >= 0)
		close(station->wake_fd);
	pthread_cond_destroy(&station->changed);
	pthread_mutex_destroy(&station->lock);
}

void station_publish(struct station *station)
{
	pthread_cond_broadcast(&station->changed);
	eventfd_write(station->wake_fd, 1);
	pthread_mutex_unlock(&station->lock);
}

void station_stop(struct station *station)
{
	pthread_mutex_lock(&station->lock);
	station->view.stopping = true;
	station_publish(station);
}

void station_fail(struct station *station, const struct verdict *why)
{
	pthread_mutex_lock(&station->lock);
	if (station->ending.status == EDIDFLASH_OK)
		station->ending = *why;
	station->status = MAX(station->status, why->status);
	pthread_mutex_unlock(&station->lock);
}

static void abort_run(struct station *station, const struct verdict *why)
{
	station_fail(station, why);
	station_stop(station);
}

bool station_rest(struct station *station, int64_t duration_ms)
{
	int64_t deadline_ms = monotonic_ms() + duration_ms;
	bool running;

	pthread_mutex_lock(&station->lock);
	while (!station->view.stopping &&
	       wait_until(&station->changed, &station->lock, deadline_ms))
		continue;
	running = !station->view.stopping;
	pthread_mutex_unlock(&station->lock);
	return running;
}

void station_close_fixture(struct station *station, size_t index)
{
	pthread_mutex_lock(&station->lock);
	station->seats[index].closed = true;
	station->seats[index].undecided = false;
	station->open_count--;
	station_publish(station);
}

bool station_is_open(struct station *station)
{
	bool open;

	pthread_mutex_lock(&station->lock);
	open = station->open_count > 0;
	pthread_mutex_unlock(&station->lock);
	return open;
}

void station_look(struct station *station, struct station_view *view)
{
	pthread_mutex_lock(&station->lock);
	*view = station->view;
	pthread_mutex_unlock(&station->lock);
}

void station_show(struct station *station, size_t index, enum fixture_state state)
{
	struct fixture_view *fixture = &station->view.fixtures[index];

	pthread_mutex_lock(&station->lock);
	if (fixture->state == state) {
		pthread_mutex_unlock(&station->lock);
		return;
	}
	fixture->state = state;
	fixture->returned = false;
	*fixture->serial = '\0';
	if (state == FIXTURE_EMPTY || state == FIXTURE_HELD)
		station->seats[index].undecided = false;
	station_publish(station);
}

void station_show_unit(struct station *station, size_t index, const struct identity *identity)
{
	pthread_mutex_lock(&station->lock);
	identity_label(identity, station->view.fixtures[index].serial);
	station_publish(station);
}

static void set_notice(struct station *station, size_t index, const char *message)
{
	struct station_view *view = &station->view;

	snprintf(view->notice, sizeof(view->notice), "Fixture %zu: %s", index + 1, message);
	station->notice_is_of_scan = false;
}

void station_warn(struct station *station, size_t index, const char *message)
{
	pthread_mutex_lock(&station->lock);
	set_notice(station, index, message);
	station_publish(station);
	if (!station->has_board)
		say("fixture %zu (%s): %s", index + 1, station->view.fixtures[index].name, message);
}

void station_refuse_scan(struct station *station, const char *message)
{
	pthread_mutex_lock(&station->lock);
	snprintf(station->view.notice, sizeof(station->view.notice), "%s", message);
	station->notice_is_of_scan = true;
	station_publish(station);
	if (!station->has_board)
		say("%s", message);
}

static bool nothing_works(const struct station *station)
{
	for (size_t i = 0; i < station->view.fixture_count; i++)
		if (station->view.fixtures[i].state != FIXTURE_OFFLINE)
			return false;
	return !station->has_worked;
}

void station_show_offline(struct station *station, size_t index, const struct verdict *why)
{
	struct fixture_view *fixture = &station->view.fixtures[index];
	struct verdict ending;
	bool news, hopeless;

	pthread_mutex_lock(&station->lock);
	news = fixture->state != FIXTURE_OFFLINE || !verdict_is(&fixture->error, why->cause);
	station->has_worked |=
		fixture->state != FIXTURE_STARTING && fixture->state != FIXTURE_OFFLINE;
	station->seats[index].undecided = false;
	fixture->state = FIXTURE_OFFLINE;
	fixture->error = *why;
	*fixture->serial = '\0';
	hopeless = nothing_works(station);
	station_publish(station);
	if (news)
		station_warn(station, index, why->message);
	if (hopeless) {
		fail(&ending, why->status, why->cause, "No fixture can be used. %s", why->message);
		abort_run(station, &ending);
	}
}

void station_set_serials_left(struct station *station, int64_t left)
{
	pthread_mutex_lock(&station->lock);
	/* Fixtures may tell in another order than they were served in. */
	station->view.serials_left = MIN(station->view.serials_left, left);
	station_publish(station);
}

int64_t station_admit(struct station *station)
{
	const struct job *job = station->job;
	int64_t turn = 0;

	pthread_mutex_lock(&station->lock);
	/* Under --once every unit is in progress from the start. */
	if ((job->once || !station->view.stopping) &&
	    (!job->count || station->view.passed + station->in_progress < job->count)) {
		station->in_progress++;
		turn = ++station->turns;
	}
	pthread_mutex_unlock(&station->lock);
	return turn;
}

void station_dismiss(struct station *station)
{
	pthread_mutex_lock(&station->lock);
	station->in_progress--;
	pthread_mutex_unlock(&station->lock);
}

static bool print_attempt(const struct station *station, size_t index,
			  const struct attempt *attempt)
{
	bool printed = true;

	flockfile(stdout);
	if (station->job->json) {
		json_t *object = attempt_json(attempt);

		json_object_set_new(object, "fixture_number", json_integer((json_int_t)index + 1));
		printed = print_json_line(object);
	} else {
		attempt_print(attempt, stdout);
	}
	printed = fflush(stdout) == 0 && printed;
	funlockfile(stdout);
	return printed;
}

static void count_attempt(struct station *station, size_t index, const struct attempt *attempt)
{
	struct station_view *view = &station->view;
	struct fixture_view *fixture = &view->fixtures[index];

	fixture->state = result_is_good(attempt->result) ? FIXTURE_PASS : FIXTURE_FAIL;
	fixture->returned = attempt->result == RESULT_ALREADY_PASSED;
	identity_label(&attempt->identity, fixture->serial);
	if (attempt->result == RESULT_PASS) {
		view->passed++;
		view->cycle_total_ms += attempt->duration_ms;
	} else if (attempt->result == RESULT_ALREADY_PASSED) {
		view->returned++;
	} else {
		view->failed++;
		fixture->error = attempt->verdict;
		set_notice(station, index, attempt->verdict.message);
	}
}

void station_report(struct station *station, size_t index, const struct attempt *attempt)
{
	const struct job *job = station->job;
	struct verdict lost;

	if (!station->has_board && !print_attempt(station, index, attempt)) {
		fail(&lost, EDIDFLASH_HOST_ERROR, "output",
		     "The run was stopped, since its output cannot be written (%s). The ledger has "
		     "every unit.",
		     strerror(errno));
		abort_run(station, &lost);
	}
	pthread_mutex_lock(&station->lock);
	count_attempt(station, index, attempt);
	station->in_progress--;
	if (job->once)
		station->status = MAX(station->status, attempt->verdict.status);
	if (job->count && station->view.passed == job->count)
		station->view.stopping = true;
	station_publish(station);
	if (!job->once && verdict_is(&attempt->verdict, "serials-used-up"))
		abort_run(station, &attempt->verdict);
}

static int find_unit(const struct station *station, size_t except, const struct identity *identity)
{
	for (size_t i = 0; i < station->view.fixture_count; i++)
		if (i != except && identity_equals(&station->seats[i].unit, identity))
			return (int)i;
	return NO_FIXTURE;
}

/*
 * A unit may have been moved faster than its last fixture noticed. So that one has to see it twice
 * more, since its first look may have begun before the move.
 */
int station_seat_unit(struct station *station, size_t index, const struct identity *identity)
{
	int64_t enough = 0;
	int other, watched = NO_FIXTURE;

	pthread_mutex_lock(&station->lock);
	while ((other = find_unit(station, index, identity)) != NO_FIXTURE) {
		const struct seat *seat = &station->seats[other];

		if (other != watched)
			enough = seat->sightings + 2;
		watched = other;
		if (seat->closed || seat->sightings >= enough)
			break;
		station->seat_waiters++;
		pthread_cond_wait(&station->changed, &station->lock);
		station->seat_waiters--;
	}
	if (other == NO_FIXTURE)
		station->seats[index].unit = *identity;
	pthread_mutex_unlock(&station->lock);
	return other;
}

void station_sight_unit(struct station *station, size_t index)
{
	pthread_mutex_lock(&station->lock);
	station->seats[index].sightings++;
	if (station->seat_waiters)
		pthread_cond_broadcast(&station->changed);
	pthread_mutex_unlock(&station->lock);
}

void station_unseat_unit(struct station *station, size_t index)
{
	pthread_mutex_lock(&station->lock);
	station->seats[index].unit = no_identity;
	station_publish(station);
}
