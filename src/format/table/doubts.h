/* SPDX-License-Identifier: MIT */
/* Telling the user which bytes of a table to look up. */
#ifndef EF_FORMAT_TABLE_DOUBTS_H
#define EF_FORMAT_TABLE_DOUBTS_H

#include <edidflash/findings.h>

#include "format/table/bytes.h"

/* What has become of a byte. */
enum ef_verdict {
	EF_AS_READ,
	EF_IN_DOUBT,
	EF_ANSWERED,
	EF_BY_CHECKSUM,
};

/* Each takes one of @verdicts for each byte of @table. */

/* Returns EDIDFLASH_BAD_IMAGE, unless memory runs out. */
enum edidflash_status ef_report_doubts(const struct ef_table *table,
				       const enum ef_verdict *verdicts,
				       struct edidflash_findings *findings);

/* The same, for answers that the checksum of the block at @start refutes. */
enum edidflash_status ef_report_wrong_answers(const struct ef_table *table,
					      const enum ef_verdict *verdicts, size_t start,
					      struct edidflash_findings *findings);

/* Notes where @image is one of several values that the table prints. */
enum edidflash_status ef_report_choices(const struct ef_table *table,
					const enum ef_verdict *verdicts,
					const struct edidflash_image *image,
					struct edidflash_findings *findings);

#endif
