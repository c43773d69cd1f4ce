/* SPDX-License-Identifier: MIT */
#include "tool/terminal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
	USUAL_COLUMNS = 80,
};

bool tool_reserve_standard_streams(void)
{
	int fd;

	/* "/" is there even on a rescue stick without /dev/null. */
	do
		fd = open("/", O_PATH);
	while (fd >= 0 && fd <= STDERR_FILENO);
	return fd >= 0 && close(fd) == 0;
}

bool tool_is_live(FILE *stream)
{
	const char *term = getenv("TERM");

	return isatty(fileno(stream)) && !(term && !strcmp(term, "dumb"));
}

bool tool_has_colour(FILE *stream)
{
	const char *no_color = getenv("NO_COLOR");

	return !(no_color && *no_color) && tool_is_live(stream);
}

const char *tool_style(FILE *stream, enum tool_style style)
{
	static const char *const sequences[] = {
		[TOOL_PLAIN] = "\033[0m",  [TOOL_BOLD] = "\033[1m",
		[TOOL_DIM] = "\033[2m",	   [TOOL_RED] = "\033[31m",
		[TOOL_GREEN] = "\033[32m", [TOOL_YELLOW] = "\033[33m",
		[TOOL_BLUE] = "\033[34m",  [TOOL_MAGENTA] = "\033[35m",
		[TOOL_CYAN] = "\033[36m",  [TOOL_ALARM] = "\033[1;37;41m",
	};

	return tool_has_colour(stream) ? sequences[style] : "";
}

unsigned int tool_columns(FILE *stream)
{
	struct winsize size;

	if (ioctl(fileno(stream), TIOCGWINSZ, &size) < 0)
		return 0;
	/* A serial console does not know its size. */
	return size.ws_col ? size.ws_col : USUAL_COLUMNS;
}
