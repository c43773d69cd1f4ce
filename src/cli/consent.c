/* SPDX-License-Identifier: MIT */
#include "cli/consent.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "cli/layout.h"

static bool image_is_stdin(const struct options *options)
{
	const char *image = options->operands[1];

	return image && (!strcmp(image, "-") || !strcmp(image, "/dev/stdin"));
}

/* Returns where the answer comes from, or NULL. A piped "y" is a script, which must say --yes. */
static FILE *open_keyboard(const struct options *options)
{
	if (image_is_stdin(options))
		return fopen("/dev/tty", "re");
	return isatty(STDIN_FILENO) ? stdin : NULL;
}

static void close_keyboard(FILE *keyboard)
{
	if (keyboard != stdin)
		fclose(keyboard);
}

bool will_ask(const struct options *options)
{
	FILE *keyboard;

	if (has_option(options, OPTION_YES) || has_option(options, OPTION_DRY_RUN))
		return false;
	keyboard = open_keyboard(options);
	if (!keyboard)
		return false;
	close_keyboard(keyboard);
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

static bool answers_yes(FILE *keyboard)
{
	char answer[sizeof("yes") + 1] = "";
	size_t length = 0;
	int c;

	/* To the end of the line, so that none of it is left for the shell. */
	while ((c = getc(keyboard)) != EOF && c != '\n')
		if (!isspace(c) && length < sizeof(answer) - 1)
			answer[length++] = (char)tolower(c);
	if (c == EOF)
		fputc('\n', stderr);
	return c != EOF && (!strcmp(answer, "y") || !strcmp(answer, "yes"));
}

enum edidflash_status get_consent(struct cli *cli, const struct edidflash_bus *bus)
{
	FILE *keyboard;
	bool agreed;

	if (has_option(&cli->options, OPTION_YES))
		return EDIDFLASH_OK;
	keyboard = open_keyboard(&cli->options);
	if (!keyboard)
		return report_fail(
			&cli->report, EDIDFLASH_REFUSED, "no-consent",
			"Add --yes to write without being asked, or --dry-run to only look.",
			"There is no terminal to ask on. Nothing was written.");
	report_flush(&cli->report);
	ask(bus);
	agreed = answers_yes(keyboard);
	close_keyboard(keyboard);
	if (agreed)
		return EDIDFLASH_OK;
	report_conclude(&cli->report, "no-consent", "Cancelled. Nothing was written.");
	return EDIDFLASH_REFUSED;
}
