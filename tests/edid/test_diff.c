/* SPDX-License-Identifier: MIT */
#include "fixture.h"

#include <string.h>

static struct edidflash_diff *compare(const struct bytes *before, const struct bytes *after,
				      unsigned int ignored)
{
	struct edidflash_image *first = image_of(before), *second = image_of(after);
	struct edidflash_diff *diff = edidflash_diff_new(first, second, ignored);

	edidflash_image_free(first);
	edidflash_image_free(second);
	assert_non_null(diff);
	return diff;
}

/* The checksums' own changes are left out of @expected, to keep it short. */
static void assert_changes(const struct bytes *before, const struct bytes *after,
			   unsigned int ignored, const char *expected)
{
	struct edidflash_diff *diff = compare(before, after, ignored);
	const struct edidflash_change *change;
	char text[2048] = "";
	FILE *out = fmemopen(text, sizeof(text) - 1, "w");

	assert_non_null(out);
	for (size_t i = 0; (change = edidflash_diff_get(diff, i)); i++)
		if (ignored || strcmp(change->name, "checksum") != 0)
			fprintf(out, "%s: %s %s -> %s [%s] 0x%02zx+%zu\n", change->group,
				change->name, change->before, change->after, change->unit,
				change->offset, change->size);
	fclose(out);
	edidflash_diff_free(diff);
	assert_string_equal(text, expected);
}

static void assert_patch_changes(size_t offset, const char *hex, unsigned int ignored,
				 const char *expected)
{
	struct bytes before = monitor(), after;

	add_cta(&before);
	after = before;
	patch(&after, offset, hex);
	assert_changes(&before, &after, ignored, expected);
}

static void a_change_names_its_field_and_unit(void **state)
{
	(void)state;
	assert_patch_changes(0x36, "c6 1b", 0,
			     "timing 1: pixel clock 76.30 -> 71.10 [MHz] 0x36+2\n");
	assert_patch_changes(0x8d, "02", 0, "timing 2: pixel clock 74.25 -> 74.26 [MHz] 0x8d+2\n");
	assert_patch_changes(0x5f, "54", 0,
			     "descriptor 3: name \"Bench\" -> \"Tench\" [] 0x5f+13\n");
}

static void bytes_that_decode_alike_are_given_in_hex(void **state)
{
	(void)state;
	assert_patch_changes(0x6a, "00 00", 0, "descriptor 3: name 20 20 -> 00 00 [] 0x6a+2\n");
	assert_patch_changes(0xf0, "5a", 0, "block 1 (CTA-861): padding 00 -> 5a [] 0xf0+1\n");
}

static void descriptors_of_different_kinds_are_one_change(void **state)
{
	(void)state;
	assert_patch_changes(
		DESCRIPTOR_2, "df 13 56 e2 50 00 1e 30 26 16 36 00 58 c1 10 00 00 18", 0,
		"descriptor 2: content range limits -> timing 1366x768 at 40.04 Hz [] 0x48+18\n");
}

static void parts_that_only_moved_are_not_listed(void **state)
{
	(void)state;
	assert_patch_changes(0x84, "65 03 0c 00 10 00 42 90 05", 0,
			     "block 1 (CTA-861): content the same parts -> in another order [] "
			     "0x84+9\n");
	assert_patch_changes(0x84, "40 41 90", 0,
			     "block 1, video data: content video (length 2) -> video (length 0), "
			     "video (length 1) [] 0x84+3\n");
}

static void a_block_on_one_side_is_one_change(void **state)
{
	struct bytes one = monitor(), two = monitor(), blank = { .size = BLOCK };

	(void)state;
	add_cta(&two);
	assert_changes(&one, &two, 0,
		       "block 0 (base): extensions 0 -> 1 [] 0x7e+1\n"
		       "block 1: content absent -> CTA-861 [] 0x80+128\n");
	memset(blank.data, 0xff, BLOCK);
	assert_changes(&blank, &one, 0,
		       "block 0: content blank (0xff) -> EDID of TST 0x1234 [] 0x00+128\n");
}

static void ignored_fields_take_the_checksum_with_them(void **state)
{
	const char *serial_and_date = "01 02 03 04 05";

	(void)state;
	assert_patch_changes(0x0c, serial_and_date, EDIDFLASH_UNIT_SERIAL | EDIDFLASH_UNIT_DATE,
			     "");
	assert_patch_changes(0x0c, serial_and_date, EDIDFLASH_UNIT_SERIAL,
			     "block 0 (base): week 15 -> 5 [] 0x10+1\n");
	assert_patch_changes(0x0c, "00 00 00 00 01 02", EDIDFLASH_UNIT_DATE,
			     "block 0 (base): serial 305419896 (0x12345678) -> 0 [] 0x0c+4\n");
}

static void ignoring_the_serial_covers_its_text_but_not_what_it_displaced(void **state)
{
	(void)state;
	assert_patch_changes(DESCRIPTOR_4 + 5, "58 59", EDIDFLASH_UNIT_SERIAL, "");
	assert_patch_changes(0x9f, "00 00 00 ff 00 58 0a", EDIDFLASH_UNIT_SERIAL, "");
	assert_patch_changes(DESCRIPTOR_4 + 3, "10 00 00 00 00", EDIDFLASH_UNIT_SERIAL, "");
	assert_patch_changes(
		DESCRIPTOR_3 + 3, "ff", EDIDFLASH_UNIT_SERIAL,
		"descriptor 3: content name \"Bench\" -> serial text \"Bench\" [] 0x5d+1\n");
}

static bool differs_in(const struct bytes *a, const struct bytes *b, size_t start, size_t end)
{
	return start < end && (end > MIN(a->size, b->size) ||
			       memcmp(a->data + start, b->data + start, end - start) != 0);
}

static void changes_hold_every_differing_byte_and_none_is_idle(void **state)
{
	uint64_t seed = 4;

	(void)state;
	for (int round = 0; round < 2000; round++) {
		struct bytes before = random_image(&seed);
		struct bytes after = round % 3 ? before : random_image(&seed);
		struct edidflash_diff *diff;
		const struct edidflash_change *change;
		size_t end = 0;

		for (uint32_t count = random_below(&seed, 4); count; count--)
			random_fill(&seed, after.data + random_below(&seed, (uint32_t)after.size),
				    1);
		if (round % 5 == 0)
			after.size = 1 + random_below(&seed, (uint32_t)after.size);
		diff = compare(&before, &after, 0);
		for (size_t i = 0; (change = edidflash_diff_get(diff, i)); i++) {
			assert_true(change->offset >= end);
			assert_false(differs_in(&before, &after, end, change->offset));
			end = change->offset + change->size;
			assert_true(differs_in(&before, &after, change->offset, end));
			assert_string_not_equal(change->before, change->after);
		}
		assert_true(end <= MAX(before.size, after.size));
		assert_false(differs_in(&before, &after, end, MAX(before.size, after.size)));
		edidflash_diff_free(diff);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_change_names_its_field_and_unit),
		cmocka_unit_test(bytes_that_decode_alike_are_given_in_hex),
		cmocka_unit_test(descriptors_of_different_kinds_are_one_change),
		cmocka_unit_test(parts_that_only_moved_are_not_listed),
		cmocka_unit_test(a_block_on_one_side_is_one_change),
		cmocka_unit_test(ignored_fields_take_the_checksum_with_them),
		cmocka_unit_test(ignoring_the_serial_covers_its_text_but_not_what_it_displaced),
		cmocka_unit_test(changes_hold_every_differing_byte_and_none_is_idle),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
