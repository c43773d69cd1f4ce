/* SPDX-License-Identifier: MIT */
#include "fixture.h"

#include <stdlib.h>

void patch(struct bytes *edid, size_t offset, const char *hex)
{
	for (char *end; *hex; hex = end) {
		assert_true(offset < edid->size);
		edid->data[offset++] = (uint8_t)strtoul(hex, &end, 16);
		assert_ptr_not_equal(hex, end);
	}
	fix_checksums(edid->data, edid->size);
}

struct bytes monitor(void)
{
	struct bytes edid = { .size = BLOCK };

	patch(&edid, 0,
	      "00 ff ff ff ff ff ff 00 52 74 34 12 78 56 34 12 0f 15 01 04 a5 22 13 78 02 "
	      "0b b5 97 57 54 8c 26 23 50 54 00 00 00 "
	      "81 c0 01 01 01 01 01 01 01 01 01 01 01 01 01 01 "
	      "ce 1d 56 e2 50 00 1e 30 26 16 36 00 58 c1 10 00 00 18 "
	      "00 00 00 fd 00 30 4b 1e 53 11 01 0a 20 20 20 20 20 20 "
	      "00 00 00 fc 00 42 65 6e 63 68 0a 20 20 20 20 20 20 20 "
	      "00 00 00 ff 00 53 4e 31 0a 20 20 20 20 20 20 20 20 20");
	return edid;
}

void add_block(struct bytes *edid, const char *hex)
{
	edid->data[0x7e]++;
	edid->size += BLOCK;
	patch(edid, edid->size - BLOCK, hex);
}

void add_cta(struct bytes *edid)
{
	add_block(edid, "02 03 0d 41 42 90 05 65 03 0c 00 10 00 "
			"01 1d 80 18 71 1c 16 20 58 2c 25 00 c4 8e 21 00 00 9e");
}

void add_displayid(struct bytes *edid)
{
	add_block(edid, "70 12 17 00 00 03 00 14 "
			"4c d0 00 84 ff 0e 9f 00 2f 80 1f 00 6f 08 3d 00 02 00 04 00 ec");
}

struct bytes random_image(uint64_t *seed)
{
	static const char *const starts[] = {
		"f0 02 70",	     "10 01 09", "02 03 7f 00 e2 78 05", "70 20 79 00 00 22 70 36",
		"02 03 30 00 f6 22", "00",
	};
	struct bytes edid = monitor();
	uint32_t damage = 1U << random_below(seed, 11);

	for (uint32_t count = random_below(seed, 6); count; count--) {
		uint32_t kind = random_below(seed, 2 * ARRAY_SIZE(starts));

		if (kind < ARRAY_SIZE(starts))
			add_block(&edid, starts[kind]);
		else if (kind % 2)
			add_cta(&edid);
		else
			add_displayid(&edid);
	}
	while (--damage)
		random_fill(seed, edid.data + random_below(seed, (uint32_t)edid.size), 1);
	if (random_below(seed, 3) == 0)
		edid.size = 1 + random_below(seed, (uint32_t)edid.size);
	return edid;
}

struct edidflash_image *image_of(const struct bytes *edid)
{
	struct edidflash_image *image = edidflash_image_new(edid->data, edid->size);

	assert_non_null(image);
	return image;
}

void assert_bytes(const struct bytes *edid, const struct bytes *expected)
{
	assert_int_equal(edid->size, expected->size);
	assert_memory_equal(edid->data, expected->data, edid->size);
}

int make_findings(void **state)
{
	*state = edidflash_findings_new();
	return *state ? 0 : -1;
}

int free_findings(void **state)
{
	edidflash_findings_free(*state);
	return 0;
}
