/* SPDX-License-Identifier: MIT */
/* Whole files: raw bytes, several EDIDs, none, and the way out and back in. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "format/reading.h"

static void assert_round_trips(const uint8_t *data, size_t size)
{
	const char *format;

	for (size_t i = 0; (format = edidflash_format_name(i)); i++) {
		struct file file = { 0 };

		add_rendered(&file, data, size, format);
		assert_reads(&file, data, size);
	}
}

static void every_format_reads_back(void **state)
{
	for (uint64_t seed = 0; seed < 40; seed++) {
		struct edid edid = sample_edid(1 + (size_t)seed % MOST_BLOCKS, seed);

		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		assert_round_trips(edid.data, edid.size);
	}
}

static void every_format_reads_back_the_largest_image(void **state)
{
	static uint8_t data[EDIDFLASH_MAX_SIZE];

	(void)state;
	make_edid(data, sizeof(data) / BLOCK, 1);
	assert_round_trips(data, sizeof(data));
}

static void every_format_reads_back_damage(void **state)
{
	for (uint64_t seed = 0; seed < 60; seed++) {
		struct edid edid = sample_edid(1 + (size_t)seed % 3, seed);
		uint64_t random = seed;

		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		edid.data[random_below(&random, 8)] ^= (uint8_t)(seed % 2 ? 0x55 : 0);
		random_fill(&random, edid.data + random_below(&random, (uint32_t)edid.size - 8), 8);
		assert_round_trips(edid.data, edid.size);
	}
}

static void every_format_reads_back_garbage(void **state)
{
	for (uint64_t seed = 0; seed < 60; seed++) {
		uint8_t data[2 * BLOCK];
		uint64_t random = seed;

		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		random_fill(&random, data, sizeof(data));
		assert_round_trips(data, seed % 2 ? BLOCK : sizeof(data));
	}
}

static void every_format_reads_back_a_header_within_a_block(void **state)
{
	(void)state;
	for (size_t at = 8; at < BLOCK - 8; at += 8) {
		struct edid edid = sample_edid(1, 1);

		(void)state;
		memcpy(edid.data + at, edid.data, 8);
		assert_round_trips(edid.data, edid.size);
	}
}

static void every_format_reads_back_any_filler(void **state)
{
	for (int filler = 0; filler <= UINT8_MAX; filler++) {
		uint8_t data[BLOCK];

		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		memset(data, filler, sizeof(data));
		assert_round_trips(data, sizeof(data));
	}
}

static void every_format_reads_back_padding_and_mirrors(void **state)
{
	struct edid edid = sample_edid(1, 2);

	(void)state;
	memcpy(edid.data + BLOCK, edid.data, BLOCK);
	assert_round_trips(edid.data, 2 * BLOCK);
	memset(edid.data + BLOCK, 0xff, BLOCK);
	assert_round_trips(edid.data, 2 * BLOCK);
}

static void different_edids_are_listed_in_order(void **state)
{
	struct edid first = sample_edid(2, 3), second = sample_edid(1, 4),
		    third = sample_edid(1, 5);
	struct file file = { 0 };

	(void)state;
	add_hex(&file, first.data, first.size);
	add_hex(&file, second.data, second.size);
	add_rendered(&file, third.data, third.size, "ihex");
	assert_picks(&file, 1, first.data, first.size);
	assert_picks(&file, 2, second.data, second.size);
	assert_picks(&file, 3, third.data, third.size);
	assert_null(take(&file, 4, NULL));
	assert_refused(&file, "several-edids", "hex dump at line 17; 3: TST");
}

static void plain_dump_after_one_with_offsets_is_not_swallowed(void **state)
{
	struct edid first = sample_edid(1, 3), second = sample_edid(1, 4);
	struct file file = { 0 };

	(void)state;
	add_rows(&file, first.data, first.size, &(struct layout){ .before = "@07x " });
	add_hex(&file, second.data, second.size);
	assert_picks(&file, 2, second.data, second.size);
	assert_refused(&file, "several-edids", "line 9");
}

static void dump_without_its_first_row_is_pointed_out(void **state)
{
	struct edid edid = sample_edid(1, 3);
	struct file file = { 0 };

	(void)state;
	add_hex(&file, edid.data + 16, BLOCK - 16);
	assert_refused(&file, "partial-block", "after 112 bytes");
}

static void edids_that_differ_only_in_an_extension_are_two(void **state)
{
	struct edid first = sample_edid(2, 6), second = first;
	struct file file = { 0 };

	(void)state;
	second.data[BLOCK + 50]++;
	fix_checksums(second.data, second.size);
	add_hex(&file, first.data, first.size);
	add_hex(&file, second.data, second.size);
	assert_picks(&file, 2, second.data, second.size);
	assert_refused(&file, "several-edids", "--pick");
}

static void raw_edids_end_to_end_are_listed(void **state)
{
	struct edid first = sample_edid(2, 7), second = sample_edid(1, 8);
	struct file file = { 0 };

	(void)state;
	/* The second must not pass for the extension that the first lacks. */
	add_raw(&file, first.data, BLOCK);
	add_raw(&file, second.data, second.size);
	assert_picks(&file, 1, first.data, BLOCK);
	assert_picks(&file, 2, second.data, second.size);
	assert_refused(&file, "several-edids", "at byte 128");
}

static void padded_mirrored_and_plain_copies_are_one(void **state)
{
	struct edid edid = sample_edid(1, 9);
	struct file file = { 0 };

	(void)state;
	add_hex(&file, edid.data, BLOCK);
	memset(edid.data + BLOCK, 0xff, BLOCK);
	add_rendered(&file, edid.data, 2 * BLOCK, "dat");
	memcpy(edid.data + BLOCK, edid.data, BLOCK);
	add_rendered(&file, edid.data, 2 * BLOCK, "c");
	add_base64(&file, edid.data, BLOCK, 76, "\n");
	assert_reads(&file, edid.data, BLOCK);
}

static void partial_copies_give_way_to_the_whole(void **state)
{
	struct edid edid = sample_edid(2, 10);
	struct file file = { 0 };

	(void)state;
	for (size_t size = 80; size <= edid.size; size = size < BLOCK ? BLOCK : size + BLOCK) {
		add(&file, "EDID:\n");
		add_hex(&file, edid.data, size);
	}
	assert_reads(&file, edid.data, edid.size);
}

static void incomplete_edid_is_not_passed_over_in_silence(void **state)
{
	struct edid first = sample_edid(1, 11), second = sample_edid(1, 12);
	struct file file = { 0 };

	(void)state;
	add_hex(&file, first.data, first.size);
	add_hex(&file, second.data, 96);
	assert_null(take(&file, 2, NULL));
	assert_refused(&file, "several-edids", "line 9, incomplete");
}

static void quoted_header_is_no_edid(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file = { 0 };

	(void)state;
	add(&file, "Each starts with 00 FF FF FF FF FF FF 00, as in\n\n"
		   "    00 ff ff ff ff ff ff 00 10 ac 32 a1 4c 31 47 30 ...\n\nMine is:\n");
	add_hex(&file, edid.data, edid.size);
	assert_reads(&file, edid.data, edid.size);
}

static void edid_is_found_within_a_binary_file(void **state)
{
	struct edid edid = sample_edid(2, 14);
	struct file file = { 0 };

	(void)state;
	add_raw(&file, "bplist00\xd1\1\2", 11);
	add_raw(&file, edid.data, edid.size);
	add_raw(&file, "\0\0\0\10", 4);
	assert_reads_with_note(&file, edid.data, edid.size, "embedded-edid");
}

static void chip_with_a_displaced_edid_is_taken_whole(void **state)
{
	uint8_t chip[2 * BLOCK] = { 0 };
	struct file file = { 0 };

	(void)state;
	make_edid(chip + 33, 1, 15);
	add_raw(&file, chip, sizeof(chip));
	assert_picks(&file, 2, chip + 33, BLOCK);
	assert_reads_with_note(&file, chip, sizeof(chip), "embedded-edid");
}

static void chip_full_of_words_is_taken_whole(void **state)
{
	char chip[BLOCK];
	struct file file = { 0 };

	(void)state;
	for (size_t i = 0; i < sizeof(chip); i++)
		chip[i] = "garbage\n"[i % 8];
	add_raw(&file, chip, sizeof(chip));
	assert_reads(&file, (uint8_t *)chip, sizeof(chip));
}

static void dump_of_a_large_chip_gives_its_edid(void **state)
{
	static uint8_t chip[2 * EDIDFLASH_MAX_SIZE];
	struct file file = { 0 };

	(void)state;
	make_edid(chip, 2, 16);
	add_raw(&file, chip, sizeof(chip));
	assert_reads_with_note(&file, chip, 2 * BLOCK, "stray-bytes");
}

static void files_without_an_edid_say_what_they_are(void **state)
{
	struct file file = { 0 };

	(void)state;
	add(&file, "%s", "");
	assert_refused(&file, "empty-file", "empty");
	add(&file, "Monitor 12, 1920 x 1080\n10 20 30\n");
	assert_refused(&file, "no-edid", "edidflash-formats(5)");
	add(&file, "%%PDF-1.7\n\1\2\3");
	assert_refused(&file, "no-edid", "pdftotext");
}

static void input_past_the_limit_is_refused(void **state)
{
	struct file file = { calloc(EDIDFLASH_MAX_INPUT_SIZE + 1, 1),
			     EDIDFLASH_MAX_INPUT_SIZE + 1 };

	(void)state;
	assert_refused(&file, "file-too-large", "16 MiB");
}

static void saved_file_loads(void **state)
{
	struct edid edid = sample_edid(2, 17);
	struct edidflash_image *image = edidflash_image_new(edid.data, edid.size);
	struct edidflash_source *source;
	const struct edidflash_source_entry *entry;
	char *directory = make_scratch(), path[PATH_MAX];

	(void)state;
	snprintf(path, sizeof(path), "%s/misnamed.bin", directory);
	assert_int_equal(edidflash_image_save(image, "srec", path, NULL), EDIDFLASH_OK);
	assert_int_equal(edidflash_source_load(path, &source, NULL), EDIDFLASH_OK);
	entry = edidflash_source_get(source, 0);
	assert_memory_equal(edidflash_image_data(entry->image), edid.data, edid.size);
	assert_string_equal(entry->form, "S-record file");
	assert_int_equal(entry->line, 2);
	assert_null(edidflash_source_get(source, 1));
	edidflash_source_free(source);
	edidflash_image_free(image);
	remove_scratch(directory);
}

static void failed_save_leaves_no_file(void **state)
{
	struct edidflash_image *image = edidflash_image_new("short", 5);
	char *directory = make_scratch(), path[PATH_MAX];

	(void)state;
	snprintf(path, sizeof(path), "%s/out", directory);
	assert_int_equal(edidflash_image_save(image, "inf", path, NULL), EDIDFLASH_BAD_IMAGE);
	assert_int_equal(edidflash_image_save(image, "gif", path, NULL), EDIDFLASH_BAD_ARGUMENT);
	assert_int_equal(access(path, F_OK), -1);
	assert_int_equal(edidflash_image_save(image, "raw", directory, NULL), EDIDFLASH_HOST_ERROR);
	edidflash_image_free(image);
	remove_scratch(directory);
}

static void missing_file_is_named(void **state)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct edidflash_source *source;

	(void)state;
	assert_int_equal(edidflash_source_load("/no/such.bin", &source, findings),
			 EDIDFLASH_BAD_IMAGE);
	assert_finding(findings, "unreadable-file", "/no/such.bin");
	edidflash_findings_free(findings);
}

static void failed_rendering_leaves_nothing_to_free(void **state)
{
	static const char *const formats[] = { "pdf", "inf" };
	struct edidflash_image *image = edidflash_image_new(sample_edid(1, 1).data, BLOCK - 1);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		char stale, *data = &stale;
		size_t size = 1;

		assert_int_not_equal(edidflash_image_render(image, formats[i], &data, &size, NULL),
				     EDIDFLASH_OK);
		assert_null(data);
		assert_int_equal(size, 0);
	}
	edidflash_image_free(image);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_format_reads_back),
		cmocka_unit_test(every_format_reads_back_the_largest_image),
		cmocka_unit_test(every_format_reads_back_damage),
		cmocka_unit_test(every_format_reads_back_garbage),
		cmocka_unit_test(every_format_reads_back_a_header_within_a_block),
		cmocka_unit_test(every_format_reads_back_any_filler),
		cmocka_unit_test(every_format_reads_back_padding_and_mirrors),
		cmocka_unit_test(different_edids_are_listed_in_order),
		cmocka_unit_test(plain_dump_after_one_with_offsets_is_not_swallowed),
		cmocka_unit_test(dump_without_its_first_row_is_pointed_out),
		cmocka_unit_test(edids_that_differ_only_in_an_extension_are_two),
		cmocka_unit_test(raw_edids_end_to_end_are_listed),
		cmocka_unit_test(padded_mirrored_and_plain_copies_are_one),
		cmocka_unit_test(partial_copies_give_way_to_the_whole),
		cmocka_unit_test(incomplete_edid_is_not_passed_over_in_silence),
		cmocka_unit_test(quoted_header_is_no_edid),
		cmocka_unit_test(edid_is_found_within_a_binary_file),
		cmocka_unit_test(chip_with_a_displaced_edid_is_taken_whole),
		cmocka_unit_test(chip_full_of_words_is_taken_whole),
		cmocka_unit_test(dump_of_a_large_chip_gives_its_edid),
		cmocka_unit_test(files_without_an_edid_say_what_they_are),
		cmocka_unit_test(input_past_the_limit_is_refused),
		cmocka_unit_test(saved_file_loads),
		cmocka_unit_test(failed_save_leaves_no_file),
		cmocka_unit_test(missing_file_is_named),
		cmocka_unit_test(failed_rendering_leaves_nothing_to_free),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
