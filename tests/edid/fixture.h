/* SPDX-License-Identifier: MIT */
/* Made-up EDIDs whose every field is known, and shorthands for looking at them. */
#ifndef TESTS_EDID_FIXTURE_H
#define TESTS_EDID_FIXTURE_H

#include "support/support.h"

enum {
	BLOCK = EDIDFLASH_BLOCK_SIZE,
	DESCRIPTOR_2 = 0x48,
	DESCRIPTOR_3 = 0x5a,
	DESCRIPTOR_4 = 0x6c,
	/* Within the block of add_displayid(). */
	INNER_CHECKSUM = 28,
};

struct bytes {
	uint8_t data[6 * BLOCK];
	size_t size;
};

/* One block: a 1366x768 timing, range limits, the name "Bench" and the serial text "SN1". */
struct bytes monitor(void);

/* Each appends a block, and counts it. The CTA block has 1080i; the DisplayID one 3840x2160. */
void add_cta(struct bytes *edid);
void add_displayid(struct bytes *edid);
void add_block(struct bytes *edid, const char *hex);

/* Overwrites bytes from @offset on with @hex, and makes the blocks' checksums right. */
void patch(struct bytes *edid, size_t offset, const char *hex);

/* Up to six blocks of any length: from noise, through damaged EDIDs, to sound ones. */
struct bytes random_image(uint64_t *seed);

struct edidflash_image *image_of(const struct bytes *edid);
void assert_bytes(const struct bytes *edid, const struct bytes *expected);

/* As cmocka's set-up and tear-down, these put an empty list of findings in the state. */
int make_findings(void **state);
int free_findings(void **state);

#define TEST_WITH_FINDINGS(test) cmocka_unit_test_setup_teardown(test, make_findings, free_findings)

#endif
