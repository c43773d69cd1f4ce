/* SPDX-License-Identifier: MIT */
#include "line/board.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tool/terminal.h"
#include "tool/text.h"

/* The alternate screen, without a cursor and without wrapping. */
#define TAKE_SCREEN "\033[?1049h\033[?25l\033[?7l"
#define LEAVE_SCREEN "\033[?7h\033[?25h\033[?1049l"
#define ERASE_LINE "\033[K"
#define REVERSE "\033[7m"
#define ELLIPSIS ".."

enum {
	DEFAULT_ROWS = 24,
	DEFAULT_COLUMNS = 80,
	/* Enough for a title and a few blank rows. */
	ROOMY_ROWS = 16,
	MAX_NAME_WIDTH = 24,
	/* "64 PASS". */
	TIGHT_BADGE_WIDTH = 7,
	/* "57 PPPF.PBP ". */
	MAP_GROUP = 8,
	MAP_GROUP_WIDTH = MAP_GROUP + 4,
};

static const struct look {
	const char *word, *short_word;
	enum tool_style style;
	/* It can be seen from across the room. */
	bool reversed;
} looks[FIXTURE_STATE_COUNT] = {
	[FIXTURE_STARTING] = { "...", "...", TOOL_DIM, false },
	[FIXTURE_EMPTY] = { "empty", "-", TOOL_DIM, false },
	[FIXTURE_SETTLING] = { "settle", "wait", TOOL_YELLOW, false },
	[FIXTURE_HELD] = { "held", "held", TOOL_BLUE, false },
	[FIXTURE_SCAN] = { "SCAN", "SCAN", TOOL_CYAN, true },
	[FIXTURE_BUSY] = { "BUSY", "BUSY", TOOL_YELLOW, true },
	[FIXTURE_PASS] = { "PASS", "PASS", TOOL_GREEN, true },
	[FIXTURE_FAIL] = { "FAIL", "FAIL", TOOL_RED, true },
	[FIXTURE_OFFLINE] = { "DOWN", "DOWN", TOOL_MAGENTA, true },
};

/* It waits for a scan, but the next one is for another fixture. */
static const struct look queued = { "queued", "next", TOOL_CYAN, false };

/* A frame in the making. Nothing is put past its edges. */
struct canvas {
	FILE *out;
	unsigned int rows, columns;
	unsigned int row, column;
	/* The fixture that the scanner is for. */
	int prompted;
};

/* Puts what fits of @text, which is printable. */
static void put(struct canvas *canvas, enum tool_style style, const char *text)
{
	const char *end = text;

	if (canvas->row > canvas->rows)
		return;
	for (; *end && canvas->column < canvas->columns; canvas->column++)
		do
			end++;
		while ((*end & 0xc0) == 0x80);
	fprintf(canvas->out, "%s%.*s%s", tool_style(stdout, style), (int)(end - text), text,
		tool_style(stdout, TOOL_PLAIN));
}

/* Marks a text that meets the edge: the start of a serial or a count would be read as another. */
static void put_whole(struct canvas *canvas, enum tool_style style, const char *text)
{
	unsigned int columns = canvas->columns;
	bool fits = canvas->column + tool_text_width(text, strlen(text)) <= columns;

	if (!fits)
		canvas->columns -= MIN(columns, (unsigned int)strlen(ELLIPSIS));
	put(canvas, style, text);
	canvas->columns = columns;
	if (!fits)
		put(canvas, style, ELLIPSIS);
}

PRINTF_LIKE(3, 4)
static void put_format(struct canvas *canvas, enum tool_style style, const char *format, ...)
{
	char text[512], printable[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	copy_printable(printable, sizeof(printable), text);
	put(canvas, style, printable);
}

static void next_row(struct canvas *canvas)
{
	canvas->column = 0;
	if (++canvas->row <= canvas->rows)
		fprintf(canvas->out, "\033[%uH" ERASE_LINE, canvas->row);
}

/* Returns how to show a fixture, and prepares the terminal for that. */
static const struct look *begin_look(struct canvas *canvas, size_t index, enum fixture_state state)
{
	const struct look *look =
		state == FIXTURE_SCAN && (int)index != canvas->prompted ? &queued : &looks[state];

	if (look->reversed && tool_has_colour(stdout) && canvas->row <= canvas->rows)
		fputs(REVERSE, canvas->out);
	return look;
}

static void put_badge(struct canvas *canvas, size_t index, enum fixture_state state, bool tight)
{
	const struct look *look;

	put_format(canvas, TOOL_PLAIN, "%2zu ", index + 1);
	look = begin_look(canvas, index, state);
	if (tight)
		put_format(canvas, look->style, "%-4s", look->short_word);
	else
		put_format(canvas, look->style, " %-6s", look->word);
}

static bool has_failed(const struct fixture_view *fixture)
{
	return fixture->state == FIXTURE_FAIL || fixture->state == FIXTURE_OFFLINE;
}

static int widest_serial(const struct station_view *view)
{
	size_t width = 0;

	for (size_t i = 0; i < view->fixture_count; i++)
		width = MAX(width, strlen(view->fixtures[i].serial));
	return (int)width;
}

/* A bus's name differs from its neighbours' at the end, before any settings. */
static void put_name(struct canvas *canvas, const char *name, int width)
{
	int length = (int)strcspn(name, ","), skipped = length > width ? length - width + 2 : 0;

	put_format(canvas, TOOL_PLAIN, "  %s%-*.*s", skipped ? ELLIPSIS : "",
		   skipped ? width - 2 : width, length - skipped, name + skipped);
}

static void put_remark(struct canvas *canvas, const struct fixture_view *fixture)
{
	const struct verdict *error = &fixture->error;
	char remark[sizeof(error->cause) + sizeof(": ") + sizeof(error->message)];

	if (fixture->returned) {
		put_whole(canvas, TOOL_PLAIN, "already passed");
	} else if (has_failed(fixture)) {
		snprintf(remark, sizeof(remark), "%s: %s", error->cause, error->message);
		put_whole(canvas, TOOL_RED, remark);
	} else if (*error->cause) {
		snprintf(remark, sizeof(remark), "last error: %s", error->cause);
		put_whole(canvas, TOOL_DIM, remark);
	}
}

static void draw_list(struct canvas *canvas, const struct board *board)
{
	const struct station_view *view = &board->view;
	size_t name_width = 0;

	for (size_t i = 0; i < view->fixture_count; i++)
		name_width = MAX(name_width, strcspn(view->fixtures[i].name, ","));
	name_width = MIN(name_width, MAX(MIN(MAX_NAME_WIDTH, canvas->columns / 4), 4));
	for (size_t i = 0; i < view->fixture_count; i++) {
		const struct fixture_view *fixture = &view->fixtures[i];

		next_row(canvas);
		put_badge(canvas, i, fixture->state, false);
		put_name(canvas, fixture->name, (int)name_width);
		put(canvas, TOOL_PLAIN, "  ");
		put_whole(canvas, TOOL_BOLD, fixture->serial);
		put_format(canvas, TOOL_PLAIN, "%*s  ",
			   board->serial_width - (int)strlen(fixture->serial), "");
		put_remark(canvas, fixture);
	}
}

/* With too few rows for a list: @across columns, each with what it has room for. */
static void draw_grid(struct canvas *canvas, const struct station_view *view, size_t across)
{
	int room = (int)((canvas->columns + 1) / across) - TIGHT_BADGE_WIDTH - 2;

	for (size_t i = 0; i < view->fixture_count; i++) {
		const struct fixture_view *fixture = &view->fixtures[i];
		/* Half a serial would be read as another. */
		const char *detail = (int)strlen(fixture->serial) <= room ? fixture->serial : "";

		if (has_failed(fixture) && room >= 4)
			detail = fixture->error.cause;
		if (i % across == 0)
			next_row(canvas);
		put_badge(canvas, i, fixture->state, true);
		put_format(canvas, has_failed(fixture) ? TOOL_RED : TOOL_PLAIN, " %-*.*s", room + 1,
			   MAX(room, 0), detail);
	}
}

/* With no room for that either: a letter each. */
static void draw_map(struct canvas *canvas, const struct station_view *view)
{
	size_t across = MAP_GROUP * MAX((canvas->columns + 1) / MAP_GROUP_WIDTH, 1);

	for (size_t i = 0; i < view->fixture_count; i++) {
		const struct look *look;

		if (i % across == 0)
			next_row(canvas);
		if (i % MAP_GROUP == 0)
			put_format(canvas, TOOL_DIM, "%s%2zu ", i % across ? " " : "", i + 1);
		look = begin_look(canvas, i, view->fixtures[i].state);
		put_format(canvas, look->style, "%c", *look->short_word);
	}
}

static void draw_fixtures(struct canvas *canvas, const struct board *board, size_t rows)
{
	size_t across = (board->view.fixture_count + rows - 1) / rows;

	if (across <= 1)
		draw_list(canvas, board);
	else if (across * (TIGHT_BADGE_WIDTH + 1) <= canvas->columns + 1)
		draw_grid(canvas, &board->view, across);
	else
		draw_map(canvas, &board->view);
}

void describe_totals(const struct station_view *view, char *text, size_t size)
{
	FILE *out = fmemopen(text, size, "w");
	int64_t attempts = view->passed + view->failed;

	*text = '\0';
	if (!out)
		return;
	fprintf(out, "%" PRId64 " passed, %" PRId64 " failed", view->passed, view->failed);
	if (attempts)
		fprintf(out, ", yield %.1f%%", 100.0 * (double)view->passed / (double)attempts);
	if (view->passed)
		fprintf(out, ", cycle %" PRId64 " ms", view->cycle_total_ms / view->passed);
	if (view->serials_left != INT64_MAX)
		fprintf(out, ", %" PRId64 " serial%s left", view->serials_left,
			PLURAL(view->serials_left));
	if (view->returned)
		fprintf(out, ", %" PRId64 " already passed", view->returned);
	fclose(out);
}

/* Fills @rows with as many words of @text as fit. */
static void put_wrapped(struct canvas *canvas, enum tool_style style, const char *text,
			unsigned int rows)
{
	for (; rows > 1; rows--) {
		size_t length = strlen(text);
		const char *blank =
			length > canvas->columns ? memrchr(text, ' ', canvas->columns + 1) : NULL;

		if (blank)
			length = blank - text;
		next_row(canvas);
		put_format(canvas, style, "%.*s", (int)length, text);
		text += length + strspn(text + length, " ");
	}
	next_row(canvas);
	put_whole(canvas, style, text);
}

static void draw_prompt(struct canvas *canvas, const struct board *board,
			const struct scanner *scanner)
{
	next_row(canvas);
	if (board->view.stopping) {
		put(canvas, TOOL_YELLOW, "Stopping when the units in progress are done.");
	} else if (scanner->prompted != NO_FIXTURE) {
		put_format(canvas, TOOL_CYAN, "Scan fixture %d", scanner->prompted + 1);
		if (canvas->columns >= DEFAULT_COLUMNS)
			put_format(canvas, TOOL_CYAN, " (%.40s)",
				   board->view.fixtures[scanner->prompted].name);
		put_format(canvas, TOOL_BOLD, ": %s_", scanner->typed);
	} else {
		put(canvas, TOOL_DIM, "Ctrl-C stops the run.");
	}
}

static void draw_frame(struct canvas *canvas, const struct board *board,
		       const struct scanner *scanner)
{
	const struct station_view *view = &board->view;
	bool roomy = canvas->rows >= ROOMY_ROWS;
	unsigned int notice_rows = roomy ? 3 : 1, totals_rows, frame_rows, fixture_rows;
	char totals[256];

	describe_totals(view, totals, sizeof(totals));
	totals_rows = canvas->columns < DEFAULT_COLUMNS ? 2 : 1;
	frame_rows = (roomy ? 3 : 0) + totals_rows + notice_rows + 1;
	fixture_rows = canvas->rows > frame_rows ? canvas->rows - frame_rows : 1;
	if (roomy) {
		next_row(canvas);
		put_format(canvas, TOOL_BOLD, "%s", board->job->image);
		put_format(canvas, TOOL_PLAIN, "  station %s", board->job->station);
		if (board->job->count)
			put_format(canvas, TOOL_PLAIN, "  %" PRId64 " of %" PRId64, view->passed,
				   board->job->count);
		next_row(canvas);
	}
	draw_fixtures(canvas, board, fixture_rows);
	if (roomy)
		next_row(canvas);
	put_wrapped(canvas, TOOL_BOLD, totals, totals_rows);
	put_wrapped(canvas, TOOL_PLAIN, view->notice, notice_rows);
	draw_prompt(canvas, board, scanner);
	while (canvas->row < canvas->rows)
		next_row(canvas);
}

void board_draw(struct board *board, struct station *station, const struct scanner *scanner)
{
	struct winsize window = { 0 };
	struct canvas canvas = { .prompted = scanner->prompted };
	char *frame = NULL;
	size_t size;

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
	canvas.rows = window.ws_row ? window.ws_row : DEFAULT_ROWS;
	canvas.columns = window.ws_col ? window.ws_col : DEFAULT_COLUMNS;
	canvas.out = open_memstream(&frame, &size);
	if (!canvas.out)
		return;
	station_look(station, &board->view);
	board->serial_width = MAX(board->serial_width, widest_serial(&board->view));
	draw_frame(&canvas, board, scanner);
	if (fclose(canvas.out) != 0 || !frame) {
		free(frame);
		return;
	}
	if (!board->frame || strcmp(frame, board->frame) != 0 || board->columns != canvas.columns) {
		fputs(frame, stdout);
		fflush(stdout);
	}
	free(board->frame);
	board->frame = frame;
	board->columns = canvas.columns;
}

void board_open(struct board *board, const struct job *job)
{
	struct termios quiet;

	board->job = job;
	/* Echoed keys would scroll the board. A run in the background must leave them alone. */
	board->took_keyboard =
		tcgetattr(STDIN_FILENO, &board->keyboard) == 0 &&
		(tcgetpgrp(STDIN_FILENO) == getpgrp() || tcgetpgrp(STDIN_FILENO) < 0);
	if (board->took_keyboard) {
		quiet = board->keyboard;
		quiet.c_lflag &= ~(ECHO | ICANON);
		quiet.c_cc[VMIN] = 1;
		quiet.c_cc[VTIME] = 0;
		tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
	}
	fputs(TAKE_SCREEN, stdout);
}

static void print_ending(size_t index, const struct fixture_view *fixture)
{
	const struct look *look = &looks[fixture->state];
	bool has_result = fixture->state == FIXTURE_PASS || has_failed(fixture);

	printf("%2zu  %s%-6s%s  ", index + 1, tool_style(stdout, look->style),
	       has_result ? look->word : "-", tool_style(stdout, TOOL_PLAIN));
	tool_printf(stdout, "%s%s%s", fixture->name, *fixture->serial ? "  " : "", fixture->serial);
	if (has_failed(fixture))
		tool_printf(stdout, "  %s: %s", fixture->error.cause, fixture->error.message);
	else if (fixture->returned)
		fputs("  already passed", stdout);
	putchar('\n');
}

void board_close(struct board *board, struct station *station)
{
	/* Scans that nobody asked for must not reach the shell, which would run them. */
	if (board->took_keyboard)
		tcsetattr(STDIN_FILENO, TCSAFLUSH, &board->keyboard);
	fputs(LEAVE_SCREEN, stdout);
	station_look(station, &board->view);
	for (size_t i = 0; i < board->view.fixture_count; i++)
		print_ending(i, &board->view.fixtures[i]);
	fflush(stdout);
	free(board->frame);
}
