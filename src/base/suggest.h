/* SPDX-License-Identifier: MIT */
/* "Did you mean ...?" Inline, so that the programs can share it with the library. */
#ifndef EF_BASE_SUGGEST_H
#define EF_BASE_SUGGEST_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/macros.h"

#define EF_NOT_A_TYPO SIZE_MAX

/*
 * Returns how many characters must be added, dropped, changed or swapped with a neighbour to turn
 * @typed into @known, or EF_NOT_A_TYPO if that is more than about a third of @known.
 */
static inline size_t ef_typo_distance(const char *typed, const char *known)
{
	enum {
		LONGEST = 64
	};
	size_t typed_length = strlen(typed), known_length = strlen(known), distance;
	size_t rows[3][LONGEST + 1] = { { 0 } };

	if (known_length > LONGEST)
		return EF_NOT_A_TYPO;
	for (size_t j = 0; j <= known_length; j++)
		rows[0][j] = j;
	for (size_t i = 1; i <= typed_length; i++) {
		const size_t *above = rows[(i - 1) % 3], *two_above = rows[(i + 1) % 3];
		size_t *row = rows[i % 3];

		row[0] = i;
		for (size_t j = 1; j <= known_length; j++) {
			size_t changed = above[j - 1] + (typed[i - 1] != known[j - 1]);

			row[j] = MIN(changed, MIN(above[j], row[j - 1]) + 1);
			if (i > 1 && j > 1 && typed[i - 1] == known[j - 2] &&
			    typed[i - 2] == known[j - 1])
				row[j] = MIN(row[j], two_above[j - 2] + 1);
		}
	}
	distance = rows[typed_length % 3][known_length];
	return distance <= (known_length + 1) / 3 ? distance : EF_NOT_A_TYPO;
}

#endif
