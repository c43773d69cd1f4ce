/* SPDX-License-Identifier: MIT */
#include "line/scanner.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/prefix.h"

enum {
	/* How long units that are in from the start wait to be asked for in the order of --bus. */
	ORDER_PATIENCE_MS = 2000,
	DELETE = 0x7f,
};

void scan_join(struct station *station, size_t index)
{
	struct seat *seat = &station->seats[index];

	pthread_mutex_lock(&station->lock);
	if (!station->tickets++)
		station->first_ticket_ms = monotonic_ms();
	seat->ticket = seat->undecided ? (int64_t)index + 1 : MAX_FIXTURES + station->tickets;
	seat->undecided = false;
	*seat->scan = '\0';
	station_publish(station);
}

enum scan_outcome scan_wait(struct station *station, size_t index, int64_t duration_ms,
			    char scan[SCAN_SIZE])
{
	int64_t deadline_ms = monotonic_ms() + duration_ms;
	const struct seat *seat = &station->seats[index];
	bool pending;

	pthread_mutex_lock(&station->lock);
	do
		pending = !*seat->scan && !station->scans_ended && !station->view.stopping;
	while (pending && wait_until(&station->changed, &station->lock, deadline_ms));
	memcpy(scan, seat->scan, SCAN_SIZE);
	pthread_mutex_unlock(&station->lock);
	if (*scan)
		return SCAN_RECEIVED;
	return pending ? SCAN_PENDING : SCAN_NEVER;
}

void scan_leave(struct station *station, size_t index)
{
	pthread_mutex_lock(&station->lock);
	station->seats[index].ticket = 0;
	station_publish(station);
}

void scanner_init(struct scanner *scanner, struct station *station)
{
	*scanner = (struct scanner){
		.station = station,
		.is_terminal = isatty(STDIN_FILENO),
		.prompted = NO_FIXTURE,
	};
}

static int head_of_queue(const struct station *station)
{
	bool patient = monotonic_ms() < station->first_ticket_ms + ORDER_PATIENCE_MS;
	const struct seat *seats = station->seats;
	int head = NO_FIXTURE;

	if (station->scans_ended || station->view.stopping)
		return NO_FIXTURE;
	for (size_t i = 0; i < station->view.fixture_count; i++)
		if (seats[i].ticket && (head == NO_FIXTURE || seats[i].ticket < seats[head].ticket))
			head = (int)i;
	for (int i = 0; patient && i < head; i++)
		if (seats[i].undecided)
			return NO_FIXTURE;
	return head;
}

static void end_scans(struct scanner *scanner)
{
	struct station *station = scanner->station;

	pthread_mutex_lock(&station->lock);
	station->scans_ended = true;
	station_publish(station);
	if (!station->job->once)
		station_stop(station);
}

static bool is_readable(void)
{
	return poll(&(struct pollfd){ STDIN_FILENO, POLLIN, 0 }, 1, 0) > 0;
}

/* Looks without reading: a line that this run has no unit for belongs to whoever reads next. */
static bool list_is_used_up(const struct scanner *scanner)
{
	int waiting = 0;

	return !scanner->is_terminal && !scanner->length && is_readable() &&
	       (ioctl(STDIN_FILENO, FIONREAD, &waiting) < 0 || waiting == 0);
}

bool scanner_prompt(struct scanner *scanner)
{
	struct station *station = scanner->station;
	int head = scanner->prompted;
	bool is_new = false, ended;

	pthread_mutex_lock(&station->lock);
	ended = station->scans_ended;
	/* A prompt stands until it is answered or its unit has gone. */
	if (head == NO_FIXTURE || station->seats[head].ticket != scanner->prompted_ticket ||
	    ended) {
		head = head_of_queue(station);
		is_new = head != NO_FIXTURE;
		scanner->prompted_ticket = is_new ? station->seats[head].ticket : 0;
	}
	pthread_mutex_unlock(&station->lock);
	scanner->prompted = head;
	if (is_new && !station->has_board)
		say("scan the unit in fixture %d (%s)", head + 1,
		    station->view.fixtures[head].name);
	if (head == NO_FIXTURE && !ended && list_is_used_up(scanner))
		end_scans(scanner);
	/* A list waits for its units. A stray scan must not: it would label whichever came next. */
	return head != NO_FIXTURE || (scanner->is_terminal && !ended);
}

/* An operator can simply scan again; in a list, the next line is the next unit's. */
static bool refuse(const struct scanner *scanner, const char *scan)
{
	struct verdict verdict = { 0 };

	if (!scanner->is_terminal)
		return false;
	if (scanner->prompted == NO_FIXTURE || scanner->typed_ticket != scanner->prompted_ticket)
		verdict_add(&verdict, "The scan '%s' was dropped: no unit had asked for it.", scan);
	else if (!recipe_check_scan(scanner->station->recipe, scan, &verdict))
		verdict_add(&verdict, "Scan it again.");
	else
		return false;
	station_refuse_scan(scanner->station, verdict.message);
	return true;
}

static void deliver(struct scanner *scanner, const char *scan)
{
	struct station *station = scanner->station;
	struct seat *seat = &station->seats[scanner->prompted];

	pthread_mutex_lock(&station->lock);
	if (station->notice_is_of_scan)
		*station->view.notice = '\0';
	if (seat->ticket == scanner->prompted_ticket) {
		snprintf(seat->scan, sizeof(seat->scan), "%s", scan);
		seat->ticket = 0;
	}
	station_publish(station);
}

/* Empty lines are passed over, as many scanners end a code with both CR and LF. */
static void end_line(struct scanner *scanner)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	char *scan = scanner->typed;

	/* A line that filled the buffer stays too long, whatever it was padded with. */
	if (scanner->length < SCAN_SIZE - 1) {
		while (scanner->length && strchr(" \t", scan[scanner->length - 1]))
			scan[--scanner->length] = '\0';
		if (ef_has_prefix(scan, byte_order_mark))
			scan += strlen(byte_order_mark);
		scan += strspn(scan, " \t");
	}
	if (*scan && !refuse(scanner, scan))
		deliver(scanner, scan);
	memset(scanner->typed, 0, sizeof(scanner->typed));
	scanner->length = 0;
}

/* Returns whether the line goes on. Under the board, the terminal leaves line editing to us. */
static bool take_byte(struct scanner *scanner, char byte)
{
	bool edits = scanner->is_terminal && scanner->station->has_board;

	if (byte == '\n' || byte == '\r') {
		end_line(scanner);
		return false;
	}
	if (edits && byte == CEOF) {
		end_scans(scanner);
		return false;
	}
	if (edits && (byte == DELETE || byte == '\b')) {
		if (scanner->length)
			scanner->typed[--scanner->length] = '\0';
	} else if (scanner->length < SCAN_SIZE - 1) {
		if (!scanner->length)
			scanner->typed_ticket = scanner->prompted_ticket;
		/* A NUL must spoil the scan, not shorten it. */
		scanner->typed[scanner->length++] = (char)(byte ? byte : DELETE);
	}
	return true;
}

/* Without this, the LF of a last CR LF would look like one more line to come. */
static void skip_line_feed(struct scanner *scanner)
{
	char byte;

	if (is_readable() && read(STDIN_FILENO, &byte, 1) == 1 && byte != '\n' && byte != '\r')
		take_byte(scanner, byte);
}

void scanner_read(struct scanner *scanner)
{
	for (size_t i = 0; i < SCAN_SIZE && is_readable(); i++) {
		char byte;
		ssize_t size = read(STDIN_FILENO, &byte, 1);

		if (size < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		if (size <= 0) {
			if (!scanner->is_terminal)
				end_line(scanner);
			end_scans(scanner);
			return;
		}
		if (take_byte(scanner, byte))
			continue;
		if (byte == '\r' && !scanner->is_terminal)
			skip_line_feed(scanner);
		return;
	}
}
