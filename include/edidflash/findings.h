/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_FINDINGS_H
#define EDIDFLASH_FINDINGS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** How a call ended. The values are the exit codes of edidflash(1). */
enum edidflash_status {
	EDIDFLASH_OK = 0,
	/** Differs, or has faults. Results are still delivered. */
	EDIDFLASH_FAULTY = 1,
	EDIDFLASH_BAD_ARGUMENT = 2,
	EDIDFLASH_BAD_IMAGE = 3,
	/** No bus, no permission, in use, or nothing at 0x50. */
	EDIDFLASH_UNREACHABLE = 4,
	/** Refused for safety; nothing was written. */
	EDIDFLASH_REFUSED = 5,
	/** The write failed and the chip is as it was. */
	EDIDFLASH_FAILED_INTACT = 6,
	/** The write failed and the chip may have changed. */
	EDIDFLASH_FAILED_CHANGED = 7,
	/** A file on this side could not be written, or memory ran out. */
	EDIDFLASH_HOST_ERROR = 8,
};

enum edidflash_severity {
	EDIDFLASH_NOTE,
	EDIDFLASH_WARNING,
	EDIDFLASH_ERROR,
};

/**
 * One thing that a call has to tell. No string is NULL. Messages may quote file names and other
 * outside text as it came, so escape them for wherever they go.
 */
struct edidflash_finding {
	enum edidflash_severity severity;
	/** Stable, for programs: "bad-checksum", "write-protected". */
	const char *code;
	/** What happened, in English sentences. */
	const char *message;
	/** What to do next, in terms of edidflash(1); may be empty. */
	const char *advice;
};

/** A list that calls append to, oldest first. */
struct edidflash_findings;

/** Returns an empty list for the caller to free, or NULL if memory ran out. */
struct edidflash_findings *edidflash_findings_new(void);
void edidflash_findings_free(struct edidflash_findings *findings);

/** Returns the finding at @index, valid until the list is freed, or NULL past the end. */
const struct edidflash_finding *edidflash_findings_get(const struct edidflash_findings *findings,
						       size_t index);

/** Returns the first finding of severity EDIDFLASH_ERROR, or NULL. */
const struct edidflash_finding *edidflash_findings_error(const struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
