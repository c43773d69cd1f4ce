/* SPDX-License-Identifier: MIT */
#include "line/password.h"

#include <stdbool.h>
#include <string.h>

/* Returns what follows the mask. The bytes that fall free are zeroed, as @start may be in argv. */
static char *mask(char *start, char *end)
{
	size_t rest = strlen(end) + 1;

	if (start == end)
		return end;
	*start++ = '*';
	memmove(start, end, rest);
	memset(start + rest, 0, end - start);
	return start;
}

static void hide_parameters(char *text)
{
	static const char key[] = "password=";

	while ((text = strcasestr(text, key))) {
		text += strlen(key);
		text = mask(text, text + strcspn(text, "&\n"));
	}
}

/*
 * The last '@' ends a password, even one that should have been percent-encoded. A message that
 * names a URL goes on to its reason with ": ", and an '@' after that is the reason's own.
 */
static void hide_in_authorities(char *text)
{
	bool is_message = !memmem(text, strcspn(text, " "), "://", strlen("://"));

	while ((text = strstr(text, "://"))) {
		char *colon, *at;
		const char *end;

		text += strlen("://");
		end = is_message ? strstr(text, ": ") : NULL;
		at = memrchr(text, '@', end ? (size_t)(end - text) : strlen(text));
		colon = at ? memchr(text, ':', at - text) : NULL;
		if (colon)
			text = mask(colon + 1, at);
	}
}

void hide_passwords(char *text)
{
	hide_parameters(text);
	hide_in_authorities(text);
}
