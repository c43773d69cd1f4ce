/* SPDX-License-Identifier: MIT */
#include "cli/consent.h"

#include <ctype.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/layout.h"

static bool image_is_stdin(const struct options *options)
{
	const char *image = options->operands[1];

	return image && (!strcmp(image, "-") || !strcmp(image, "/dev/stdin"));
}

/* Returns a new descriptor for the answer, or -1. A piped "y" is a script, which must say --yes. */
static int open_keyboard(const struct options *options)
{
	if (image_is_stdin(options))
		return open("/dev/tty", O_RDONLY | O_CLOEXEC);
	return isatty(STDIN_FILENO) ? dup(STDIN_FILENO) : -1;
}

bool will_ask(const struct options *options)
{
	int keyboard;

	if (has_option(options, OPTION_YES) || has_option(options, OPTION_DRY_RUN))
		return false;
	keyboard = open_keyboard(options);
	if (keyboard < 0)
		return false;
	close(keyboard);
	return true;
}

static void print_question(FILE *stream, const struct edidflash_bus *bus)
{
	print_styled(stream, TOOL_BOLD, "Write to %s? [y/N]",
		     bus->connector ? bus->connector : bus->device);
	fputc(' ', stream);
	fflush(stream);
}

static void ask(const struct edidflash_bus *bus)
{
	/* With standard error sent to a log, the program would seem to hang. */
	FILE *screen = isatty(STDERR_FILENO) ? NULL : fopen("/dev/tty", "we");

	print_question(stderr, bus);
	if (screen) {
		print_question(screen, bus);
		fclose(screen);
	}
}

static bool answers_yes(int keyboard)
{
	char answer[sizeof("yes") + 1] = "";
	size_t length = 0;
	unsigned char key;

	/* To the end of the line, so that none of it is left for the shell. */
	while (read(keyboard, &key, 1) == 1) {
		if (key == '\n')
			return !strcmp(answer, "y") || !strcmp(answer, "yes");
		if (!isspace(key) && length < sizeof(answer) - 1)
			answer[length++] = (char)tolower(key);
	}
	fputc('\n', stderr);
	return false;
}

enum edidflash_status get_consent(struct cli *cli, const struct edidflash_bus *bus)
{
	int keyboard;
	bool agreed;

	if (has_option(&cli->options, OPTION_YES))
		return EDIDFLASH_OK;
	keyboard = open_keyboard(&cli->options);
	if (keyboard < 0)
		return report_fail(
			&cli->report, EDIDFLASH_REFUSED, "no-consent",
			"Add --yes to write without being asked, or --dry-run to only look.",
			"There is no terminal to ask on. Nothing was written.");
	report_flush(&cli->report);
	ask(bus);
	agreed = answers_yes(keyboard);
	close(keyboard);
	if (agreed)
		return EDIDFLASH_OK;
	report_conclude(&cli->report, "no-consent", "Cancelled. Nothing was written.");
	return EDIDFLASH_REFUSED;
}
