/* SPDX-License-Identifier: MIT */
/* Writes that must succeed, and what they may cost. */
#include <string.h>

#include "eeprom/trial.h"

/* Onto a blank chip and over another EDID. */
static void expect_written(struct trial *trial, const char *settings)
{
	given_image(trial, 2);
	for (size_t blocks = 0; blocks <= 2; blocks += 2) {
		given_chip(trial, 256, blocks);
		expect_status(trial, settings, EDIDFLASH_OK);
		assert_false(trial->touched_segment_pointer);
	}
}

static void blank_chip_costs_one_cycle_more_than_its_pages(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	expect_status(trial, "", EDIDFLASH_OK);
	assert_int_equal(trial->write_cycles, 33);
	assert_int_equal(trial->changes, 33);
}

static void same_content_costs_no_cycle_and_no_backup(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	memcpy(trial->old, trial->image, 256);
	expect_status(trial, "", EDIDFLASH_OK);
	assert_int_equal(trial->write_cycles, 0);
	assert_false(trial->backed_up);
}

static void new_serial_costs_two_cycles(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	memcpy(trial->old, trial->image, 256);
	trial->image[0x0c]++;
	fix_checksums(trial->image, 256);
	expect_status(trial, "", EDIDFLASH_OK);
	assert_int_equal(trial->write_cycles, 2);
}

static void change_in_the_extension_alone_spoils_block_0_meanwhile(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	memcpy(trial->old, trial->image, 256);
	trial->image[0x90]++;
	fix_checksums(trial->image, 256);
	expect_status(trial, "", EDIDFLASH_OK);
	assert_int_equal(trial->write_cycles, 4);
}

static void damaged_header_and_garbage_are_overwritten(void **state)
{
	struct trial *trial = *state;
	uint64_t seed = 3;

	given_image(trial, 2);
	given_chip(trial, 256, 2);
	memset(trial->old, 0x5a, 4);
	expect_status(trial, "kind=usb", EDIDFLASH_OK);
	for (unsigned int type = 0; type < 32; type++) {
		random_fill(&seed, trial->old, 256);
		trial->old[2] = (uint8_t)type;
		expect_status(trial, "kind=hdmi", EDIDFLASH_OK);
		assert_false(trial->touched_segment_pointer);
	}
}

static void edid_stored_twice_is_not_taken_for_a_small_chip(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 1);
	memcpy(trial->old + 128, trial->old, 128);
	given_image(trial, 2);
	expect_status(trial, "", EDIDFLASH_OK);
}

static void small_chip_takes_back_its_own_mirrored_dump(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 128, 1);
	given_image(trial, 1);
	memcpy(trial->image + 128, trial->image, 128);
	trial->image_size = 256;
	expect_status(trial, "", EDIDFLASH_OK);
}

static void any_page_size_and_slow_cycles_need_no_flag(void **state)
{
	static const char *const chips[] = { "page=1", "page=2", "page=4", "page=16",
					     "twr_us=20000" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		expect_written(*state, chips[i]);
}

static void small_pages_are_learnt_once(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	expect_status(trial, "page=4", EDIDFLASH_OK);
	assert_in_range(trial->write_cycles, 64, 68);
}

static void larger_pages_are_used_when_asked_for(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	trial->options[EDIDFLASH_PAGE_SIZE] = 16;
	expect_status(trial, "page=16", EDIDFLASH_OK);
	assert_in_range(trial->write_cycles, 16, 18);
	expect_status(trial, "page=8", EDIDFLASH_OK);
}

static void adapters_quirks_need_no_flag(void **state)
{
	static const char *const adapters[] = {
		"chop=1",
		"max_read=26,max_write=26",
		"max_read=26,max_write=26,too_long=EIO,nack=hidden",
		"zero_len=0",
		"nack=hidden,twr_us=20000",
		"split=1",
		"funcs=smbus-block",
		"funcs=smbus-byte",
		"nack=EREMOTEIO",
		"nack=EIO",
		"nack=ETIMEDOUT",
		"nack=EAGAIN",
	};

	for (size_t i = 0; i < ARRAY_SIZE(adapters); i++)
		expect_written(*state, adapters[i]);
}

static void noise_and_dropped_transfers_leave_a_true_backup(void **state)
{
	char settings[64];

	for (int seed = 1; seed <= 50; seed++) {
		snprintf(settings, sizeof(settings), "noise_ppm=4000,drop_ppm=50000,seed=%d", seed);
		expect_written(*state, settings);
	}
}

static void checksum_byte_is_written_last(void **state)
{
	struct trial *trial = *state;

	expect_written(trial, "wp=fuse");
	assert_int_equal(trial->checksum_change, trial->changes);
	expect_written(trial, "wp=fuse,page=1");
}

static void shorter_image_backs_up_the_whole_old_edid(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 512, 4);
	given_image(trial, 1);
	expect_status(trial, "", EDIDFLASH_OK);
	assert_int_equal(trial->backup_size, 512);

	expect_status(trial, "segment=none", EDIDFLASH_OK);
	assert_int_equal(trial->backup_size, 256);
	assert_finding(trial->findings, "missing-blocks", "not backed up");
}

static void segment_pointer_reaches_32_kib(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, EDIDFLASH_MAX_SIZE, 3);
	given_image(trial, 256);
	expect_status(trial, "segment=pointer", EDIDFLASH_OK);
}

static void stuck_cell_that_need_not_change_is_no_obstacle(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	expect_status(trial, "stuck=1", EDIDFLASH_OK);
	memcpy(trial->old, trial->image, 256);
	trial->image[0x90]++;
	fix_checksums(trial->image, 256);
	expect_status(trial, "stuck=0x26", EDIDFLASH_OK);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(blank_chip_costs_one_cycle_more_than_its_pages),
		TRIAL_TEST(same_content_costs_no_cycle_and_no_backup),
		TRIAL_TEST(new_serial_costs_two_cycles),
		TRIAL_TEST(change_in_the_extension_alone_spoils_block_0_meanwhile),
		TRIAL_TEST(damaged_header_and_garbage_are_overwritten),
		TRIAL_TEST(edid_stored_twice_is_not_taken_for_a_small_chip),
		TRIAL_TEST(small_chip_takes_back_its_own_mirrored_dump),
		TRIAL_TEST(any_page_size_and_slow_cycles_need_no_flag),
		TRIAL_TEST(small_pages_are_learnt_once),
		TRIAL_TEST(larger_pages_are_used_when_asked_for),
		TRIAL_TEST(adapters_quirks_need_no_flag),
		TRIAL_TEST(noise_and_dropped_transfers_leave_a_true_backup),
		TRIAL_TEST(checksum_byte_is_written_last),
		TRIAL_TEST(shorter_image_backs_up_the_whole_old_edid),
		TRIAL_TEST(segment_pointer_reaches_32_kib),
		TRIAL_TEST(stuck_cell_that_need_not_change_is_no_obstacle),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
