/* SPDX-License-Identifier: MIT */
/* Attempts as RFC 4180 rows on standard output. */
#ifndef LINE_CSV_H
#define LINE_CSV_H

#include "line/attempt.h"

void csv_print_header(void);
void csv_print_attempt(const struct attempt *attempt);

#endif
