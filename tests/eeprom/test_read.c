/* SPDX-License-Identifier: MIT */
#include <string.h>
#include <unistd.h>

#include "eeprom/trial.h"

static void note_segment_pointer(void *user, const char *line)
{
	struct trial *trial = user;

	trial->touched_segment_pointer |= strstr(line, "@0x30") != NULL;
}

/* The read must give the chip's first @size bytes. */
static void expect_read(struct trial *trial, const char *settings, size_t asked,
			enum edidflash_status status, size_t size)
{
	struct edidflash_eeprom *eeprom = open_chip(trial, settings);
	struct edidflash_image *image;

	plug_in(trial);
	trial->touched_segment_pointer = false;
	edidflash_eeprom_set_trace(eeprom, note_segment_pointer, trial);
	assert_int_equal(edidflash_eeprom_read(eeprom, asked, &image, trial->findings), status);
	assert_int_equal(edidflash_image_size(image), size);
	assert_memory_equal(edidflash_image_data(image), trial->old, MIN(size, trial->chip_size));
	assert_false(look_at_chip(trial));
	edidflash_image_free(image);
	edidflash_eeprom_free(eeprom);
}

static void declared_blocks_are_read_and_no_more(void **state)
{
	struct trial *trial = *state;

	for (size_t blocks = 1; blocks <= 5; blocks++) {
		given_chip(trial, 1024, blocks);
		expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_OK, blocks * 128);
		assert_int_equal(trial->touched_segment_pointer, blocks > 2);
	}
}

static void eeodb_raises_the_count(void **state)
{
	static const uint8_t cta_with_eeodb[] = { 0x02, 0x03, 0x07, 0x00, 0xe2, 0x78, 3 };
	struct trial *trial = *state;

	given_chip(trial, 1024, 4);
	trial->old[0x7e] = 1;
	memcpy(trial->old + 128, cta_with_eeodb, sizeof(cta_with_eeodb));
	fix_checksums(trial->old, 512);
	expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_OK, 512);
}

static void blank_and_damaged_chips_are_still_dumped(void **state)
{
	struct trial *trial = *state;

	expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_FAULTY, 256);
	assert_finding(trial->findings, "blank", "0xff");
	assert_false(trial->touched_segment_pointer);

	given_chip(trial, 256, 1);
	trial->old[0x40]++;
	expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_FAULTY, 128);
	assert_finding(trial->findings, "bad-checksum", "0x7f");

	trial->old[0x7e] = 0x40;
	expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_FAULTY, 256);
	assert_false(trial->touched_segment_pointer);
}

static void missing_segment_pointer_gives_what_can_be_read(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 512, 4);
	expect_read(trial, "segment=none", EDIDFLASH_READ_DECLARED, EDIDFLASH_FAULTY, 256);
	assert_finding(trial->findings, "missing-blocks", "512");
	assert_finding(trial->findings, "no-segment-pointer", "0x30");
}

static void mirror_is_never_passed_off_as_a_block(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 512, 4);
	expect_read(trial, "segment=ignored", EDIDFLASH_READ_DECLARED, EDIDFLASH_FAULTY, 256);
	assert_finding(trial->findings, "mirrored", "Block 2");
	expect_read(trial, "split=1", 512, EDIDFLASH_FAULTY, 256);

	given_chip(trial, 128, 2);
	expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_FAULTY, 128);
	assert_finding(trial->findings, "mirrored", "too small");
}

static void real_copy_of_block_0_is_no_mirror(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 512, 3);
	memcpy(trial->old + 256, trial->old, 128);
	expect_read(trial, "", EDIDFLASH_READ_DECLARED, EDIDFLASH_OK, 384);
}

static void all_reads_until_the_chip_starts_over(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 1);
	expect_read(trial, "", EDIDFLASH_READ_ALL, EDIDFLASH_OK, 256);
	given_chip(trial, 1024, 1);
	expect_read(trial, "", EDIDFLASH_READ_ALL, EDIDFLASH_OK, 1024);
	given_chip(trial, 4096, 2);
	trial->options[EDIDFLASH_ADDRESS_WIDTH] = 2;
	expect_read(trial, "addr16=1", EDIDFLASH_READ_ALL, EDIDFLASH_OK, 4096);
}

static void noisy_reads_are_voted_true(void **state)
{
	struct trial *trial = *state;
	char settings[64];

	given_chip(trial, 256, 2);
	for (int seed = 1; seed <= 300; seed++) {
		snprintf(settings, sizeof(settings), "noise_ppm=4000,drop_ppm=50000,seed=%d", seed);
		expect_read(trial, settings, EDIDFLASH_READ_DECLARED, EDIDFLASH_OK, 256);
	}
}

static void probe_follows_the_chip_as_it_comes_and_goes(void **state)
{
	struct trial *trial = *state;
	struct edidflash_eeprom *eeprom = open_chip(trial, "create=0");
	struct edidflash_image *image;
	char away[PATH_MAX + 8];

	plug_in(trial);
	snprintf(away, sizeof(away), "%s.away", trial->path);
	assert_int_equal(edidflash_eeprom_probe(eeprom, NULL), EDIDFLASH_OK);
	assert_int_equal(rename(trial->path, away), 0);
	assert_int_equal(edidflash_eeprom_probe(eeprom, trial->findings), EDIDFLASH_UNREACHABLE);
	assert_finding(trial->findings, "no-device", "0x50");
	assert_int_equal(edidflash_eeprom_read(eeprom, 128, &image, NULL), EDIDFLASH_UNREACHABLE);
	assert_null(image);
	assert_int_equal(rename(away, trial->path), 0);
	assert_int_equal(edidflash_eeprom_probe(eeprom, NULL), EDIDFLASH_OK);
	edidflash_eeprom_free(eeprom);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(declared_blocks_are_read_and_no_more),
		TRIAL_TEST(eeodb_raises_the_count),
		TRIAL_TEST(blank_and_damaged_chips_are_still_dumped),
		TRIAL_TEST(missing_segment_pointer_gives_what_can_be_read),
		TRIAL_TEST(mirror_is_never_passed_off_as_a_block),
		TRIAL_TEST(real_copy_of_block_0_is_no_mirror),
		TRIAL_TEST(all_reads_until_the_chip_starts_over),
		TRIAL_TEST(noisy_reads_are_voted_true),
		TRIAL_TEST(probe_follows_the_chip_as_it_comes_and_goes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
