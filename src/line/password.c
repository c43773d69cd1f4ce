/* SPDX-License-Identifier: MIT */
#include "line/password.h"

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

/* The last '@' ends the password, even one that should have been percent-encoded. */
static void hide_in_authority(char *text)
{
	char *authority = strstr(text, "://");
	char *colon = authority ? strchr(authority + 1, ':') : NULL;
	char *at = colon ? strrchr(colon, '@') : NULL;

	if (at)
		mask(colon + 1, at);
}

void hide_passwords(char *text)
{
	hide_parameters(text);
	hide_in_authority(text);
}
