/* SPDX-License-Identifier: MIT */
/* Whether one sound EDID is evidence for what a damaged one was; see docs/repair.md. */
#ifndef EF_PANEL_WEIGH_H
#define EF_PANEL_WEIGH_H

#include <stddef.h>
#include <stdint.h>

#include "edid/image.h"

enum {
	/* Bytes that a repair may change; fewer where no stored checksum vouches for them. */
	EF_FEW_BYTES = 8,
	EF_FEW_BYTES_WITH_NEW_CHECKSUM = 4,
};

enum ef_verdict {
	/* These justify a repair. */
	EF_SAME_UNIT,
	EF_SAME_UNIT_BUT_TEXT,
	EF_SISTER_FITS_CHECKSUM,
	/* These do not. */
	EF_SISTER_MISSES_CHECKSUM,
	EF_CHANGES_SOUND_BLOCK,
	EF_ANOTHER_PRODUCT,
	EF_DROPS_SOUND_BLOCK,
	EF_TOO_DIFFERENT,
};

struct ef_weight {
	enum ef_verdict verdict;
	/* The bytes of the unit that would change. */
	size_t changes;
};

static inline bool ef_justifies(enum ef_verdict verdict)
{
	return verdict <= EF_SISTER_FITS_CHECKSUM;
}

/*
 * Weighs @candidate, which is sound, is just its declared blocks and is no longer than @unit, whose
 * header is right. Fills @result, as long as @candidate, with what the unit would hold.
 */
struct ef_weight ef_weigh(const struct edidflash_image *unit,
			  const struct edidflash_image *candidate, uint8_t *result);

size_t ef_count_differences(const uint8_t *a, const uint8_t *b, size_t size);

#endif
