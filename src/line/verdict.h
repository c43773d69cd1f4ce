/* SPDX-License-Identifier: MIT */
/* How a step ended, in the form that the operator sees and the ledger keeps. */
#ifndef LINE_VERDICT_H
#define LINE_VERDICT_H

#include <stdbool.h>

#include <edidflash/edidflash.h>

#include "base/macros.h"

/* All zero is success. The texts are valid UTF-8 on one line, and hold no password. */
struct verdict {
	enum edidflash_status status;
	char cause[32];
	char message[1024];
};

/* Replaces @verdict, whose old message may be among the arguments. Returns false. */
bool fail(struct verdict *verdict, enum edidflash_status status, const char *cause,
	  const char *format, ...) PRINTF_LIKE(4, 5);

bool fail_for_memory(struct verdict *verdict);

/* Adds a sentence to the message. */
void verdict_add(struct verdict *verdict, const char *format, ...) PRINTF_LIKE(2, 3);

/* Returns whether a library call gave EDIDFLASH_OK; if not, its errors become @verdict. */
bool succeeded(enum edidflash_status status, const struct edidflash_findings *findings,
	       struct verdict *verdict);

bool verdict_is(const struct verdict *verdict, const char *cause);

/* Copies as much of @text as fits, made fit for a verdict. */
void copy_printable(char *buffer, size_t size, const char *text);

/* Prints a line on standard error, after the program's name. */
void say(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
