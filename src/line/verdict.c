/* SPDX-License-Identifier: MIT */
#include "line/verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "line/password.h"
#include "tool/text.h"

/* Libraries and hooks break and indent their lines. */
static void join_lines(char *text)
{
	char *end = text;

	for (const char *next = text; *next;) {
		if (!strchr("\r\n", *next)) {
			*end++ = *next++;
			continue;
		}
		next += strspn(next, "\r\n\t ");
		if (*next && end > text)
			*end++ = ' ';
	}
	*end = '\0';
}

void copy_printable(char *buffer, size_t size, const char *text)
{
	char *plain = strdup(text), *escaped = NULL;
	size_t length = 0;

	if (plain) {
		hide_passwords(plain);
		join_lines(plain);
		escaped = tool_escape(plain);
	}
	if (escaped) {
		length = MIN(strlen(escaped), size - 1);
		/* Cut between characters. */
		while ((escaped[length] & 0xc0) == 0x80)
			length--;
		memcpy(buffer, escaped, length);
	}
	buffer[length] = '\0';
	free(escaped);
	free(plain);
}

PRINTF_LIKE(3, 0)
static void format_printable(char *buffer, size_t size, const char *format, va_list args)
{
	char *text;

	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	copy_printable(buffer, size, text ? text : "");
	free(text);
}

bool fail(struct verdict *verdict, enum edidflash_status status, const char *cause,
	  const char *format, ...)
{
	struct verdict failure = { .status = status };
	va_list args;

	snprintf(failure.cause, sizeof(failure.cause), "%s", cause);
	va_start(args, format);
	format_printable(failure.message, sizeof(failure.message), format, args);
	va_end(args);
	*verdict = failure;
	return false;
}

bool fail_for_memory(struct verdict *verdict)
{
	return fail(verdict, EDIDFLASH_HOST_ERROR, "no-memory", "Out of memory.");
}

void verdict_add(struct verdict *verdict, const char *format, ...)
{
	size_t used = strlen(verdict->message);
	va_list args;

	if (used + 2 >= sizeof(verdict->message))
		return;
	if (used)
		verdict->message[used++] = ' ';
	va_start(args, format);
	format_printable(verdict->message + used, sizeof(verdict->message) - used, format, args);
	va_end(args);
}

bool succeeded(enum edidflash_status status, const struct edidflash_findings *findings,
	       struct verdict *verdict)
{
	const struct edidflash_finding *finding;

	if (status == EDIDFLASH_OK)
		return true;
	finding = findings ? edidflash_findings_error(findings) : NULL;
	if (!finding) {
		fail_for_memory(verdict);
		verdict->status = status;
		return false;
	}
	fail(verdict, status, finding->code, "%s", "");
	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++) {
		if (finding->severity != EDIDFLASH_ERROR)
			continue;
		verdict_add(verdict, "%s", finding->message);
		if (*finding->advice)
			verdict_add(verdict, "%s", finding->advice);
	}
	return false;
}

bool verdict_is(const struct verdict *verdict, const char *cause)
{
	return strcmp(verdict->cause, cause) == 0;
}

void say(const char *format, ...)
{
	char line[2048];
	va_list args;

	va_start(args, format);
	format_printable(line, sizeof(line), format, args);
	va_end(args);
	fprintf(stderr, "edidflash-line: %s\n", line);
}
