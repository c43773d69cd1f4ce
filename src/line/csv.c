/* SPDX-License-Identifier: MIT */
#include "line/csv.h"

#include <inttypes.h>
#include <string.h>

void csv_print_header(void)
{
	fputs("attempt,time,station,fixture,serial,serial_text,result,exit,cause,message,"
	      "duration_ms,write_cycles,resumes,image_sha256,bytes_before,bytes_after\r\n",
	      stdout);
}

static bool starts_formula(const char *text)
{
	text += strspn(text, " ");
	return *text && strchr("=+-@\t\r\n", *text);
}

/*
 * Quotes do not stop a spreadsheet from running a formula; an apostrophe does. One also goes after
 * a semicolon or a tab, where a spreadsheet set to split there would start a cell.
 */
static void print_text(const char *text)
{
	bool quoted = strpbrk(text, "\",;\t\r\n") || starts_formula(text);

	fputs(quoted ? ",\"" : ",", stdout);
	for (const char *next = text; *next; next++) {
		if ((next == text || strchr(";\t", next[-1])) && starts_formula(next))
			putchar('\'');
		if (*next == '"')
			putchar('"');
		putchar(*next);
	}
	if (quoted)
		putchar('"');
}

static void print_number(int64_t value, bool is_known)
{
	putchar(',');
	if (is_known)
		printf("%" PRId64, value);
}

static void print_bytes(const struct edidflash_image *image)
{
	static const char digits[] = "0123456789abcdef";
	const uint8_t *data = image ? edidflash_image_data(image) : NULL;
	size_t size = image ? edidflash_image_size(image) : 0;

	putchar(',');
	for (size_t i = 0; i < size; i++) {
		putchar_unlocked(digits[data[i] >> 4]);
		putchar_unlocked(digits[data[i] & 0xf]);
	}
}

void csv_print_attempt(const struct attempt *attempt)
{
	bool ended = attempt_has_ended(attempt);

	printf("%" PRId64, attempt->id);
	print_text(attempt->time);
	print_text(attempt->station);
	print_text(attempt->fixture);
	print_number(attempt->identity.serial, attempt->identity.serial != NO_SERIAL);
	print_text(attempt->identity.text);
	print_text(result_name(attempt->result));
	print_number(attempt->verdict.status, attempt->result != RESULT_RUNNING);
	print_text(attempt->verdict.cause);
	print_text(attempt->verdict.message);
	print_number(attempt->duration_ms, ended);
	print_number(attempt->write_cycles, ended);
	print_number(attempt->resumes, attempt->resumes != 0);
	print_text(attempt->image_sha256);
	print_bytes(attempt->before);
	print_bytes(attempt->after);
	fputs("\r\n", stdout);
}
