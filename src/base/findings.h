/* SPDX-License-Identifier: MIT */
/* How library code reports. Every function here accepts NULL for the list. */
#ifndef EF_BASE_FINDINGS_H
#define EF_BASE_FINDINGS_H

#include <edidflash/findings.h>

#include "base/macros.h"

/* @code must be a string literal; messages and advice are whole sentences. */
void ef_report(struct edidflash_findings *findings, enum edidflash_severity severity,
	       const char *code, const char *format, ...) PRINTF_LIKE(4, 5);

/* Sets the advice of the finding that was reported last. */
void ef_advise(struct edidflash_findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);

/* Reports an error and yields @status. A macro, so that static analysers see the value. */
#define ef_fail(findings, status, code, ...) \
	(ef_report(findings, EDIDFLASH_ERROR, code, __VA_ARGS__), (status))

#define ef_no_memory(findings) \
	ef_fail(findings, EDIDFLASH_HOST_ERROR, "no-memory", "Out of memory.")

#endif
