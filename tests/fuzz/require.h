/* SPDX-License-Identifier: MIT */
#ifndef TESTS_FUZZ_REQUIRE_H
#define TESTS_FUZZ_REQUIRE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <edidflash/edidflash.h>

/* Unlike assert(), it holds in every build. */
#define require(condition)                                                              \
	do {                                                                            \
		if (!(condition)) {                                                     \
			fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
			abort();                                                        \
		}                                                                       \
	} while (0)

static inline bool same_bytes(const struct edidflash_image *a, const struct edidflash_image *b)
{
	return edidflash_image_size(a) == edidflash_image_size(b) &&
	       !memcmp(edidflash_image_data(a), edidflash_image_data(b), edidflash_image_size(a));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
