/* SPDX-License-Identifier: MIT */
/* Writes that must fail, say why, and leave the chip as well off as can be. */
#include <string.h>
#include <unistd.h>

#include "eeprom/trial.h"

static void protection_is_noticed_at_once(void **state)
{
	static const char *const chips[] = { "wp=silent", "wp=nack", "wp=busy",
					     "wp=silent,nack=hidden" };
	struct trial *trial = *state;

	given_image(trial, 2);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
		given_chip(trial, 256, i % 2 * 2);
		expect_status(trial, chips[i / 2], EDIDFLASH_FAILED_INTACT);
		assert_finding(trial->findings, "write-protected", "at byte 0x");
		assert_finding(trial->findings, "write-protected", "WP pin");
		assert_int_equal(trial->changes, 0);
		assert_in_range(trial->write_cycles, 0, strstr(chips[i / 2], "busy") ? 4 : 0);
	}
}

static void protected_upper_half_costs_two_cycles(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	for (size_t blocks = 0; blocks <= 2; blocks++) {
		given_chip(trial, 256, blocks);
		expect_status(trial, "wp=upper", EDIDFLASH_FAILED_INTACT);
		assert_finding(trial->findings, "write-protected", "upper half");
		assert_int_equal(trial->write_cycles, 2);
	}
}

static void every_stuck_cell_is_named_and_rolled_back(void **state)
{
	struct trial *trial = *state;
	char settings[32], offset[32];

	given_image(trial, 2);
	for (size_t i = 0; i < 512; i++) {
		size_t cell = i / 2;

		given_chip(trial, 256, i % 2 * 2);
		if (trial->old[cell] == trial->image[cell])
			continue;
		snprintf(settings, sizeof(settings), "stuck=%zu", cell);
		snprintf(offset, sizeof(offset), "byte 0x%02zx ", cell);
		expect_status(trial, settings, EDIDFLASH_FAILED_INTACT);
		assert_finding(trial->findings, "stuck-cell", offset);
	}
}

static void lone_stuck_cell_is_not_taken_for_protection(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 1);
	memcpy(trial->old, trial->image, 128);
	trial->image[0x0c]++;
	fix_checksums(trial->image, 128);
	expect_status(trial, "stuck=0x0c", EDIDFLASH_FAILED_INTACT);
	assert_finding(trial->findings, "stuck-cell", "0x0c");
	expect_status(trial, "wp=silent", EDIDFLASH_FAILED_INTACT);
	assert_finding(trial->findings, "write-protected", "0x0c");
}

static void stuck_cell_under_an_edid_stops_the_write_at_its_page(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	expect_status(trial, "stuck=0xf4", EDIDFLASH_FAILED_INTACT);
	assert_in_range(trial->write_cycles, 1, 10);
}

static void image_too_long_for_the_chip_is_rolled_back(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 2);
	for (size_t blocks = 0; blocks <= 1; blocks++) {
		given_chip(trial, 128, blocks);
		expect_status(trial, "", EDIDFLASH_FAILED_INTACT);
		assert_finding(trial->findings, "chip-too-small", "too small");
		assert_int_equal(trial->write_cycles, 2);
	}
}

static void segment_pointer_without_effect_never_hits_block_0(void **state)
{
	static const char *const buses[] = { "segment=ignored", "split=1",
					     "segment=none,nack=hidden" };
	struct trial *trial = *state;

	given_image(trial, 3);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(buses); i++) {
		given_chip(trial, 512, i % 2 * 2);
		expect_status(trial, buses[i / 2], EDIDFLASH_FAILED_INTACT);
		assert_finding(trial->findings, "chip-too-small", "adapter cannot");
		given_chip(trial, 512, 3);
		expect_status(trial, buses[i / 2], EDIDFLASH_REFUSED);
		assert_finding(trial->findings, "no-segment-pointer", "adapter cannot");
	}

	given_chip(trial, 512, 0);
	memcpy(trial->image + 256, trial->image, 128);
	expect_status(trial, "segment=ignored", EDIDFLASH_FAILED_INTACT);
}

static void segment_pointer_that_serves_only_reads_is_rolled_back(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 512, 3);
	given_image(trial, 3);
	expect_status(trial, "segment=reads", EDIDFLASH_FAILED_INTACT);
	assert_finding(trial->findings, "write-protected", "adapter cannot");
}

static void unplugging_is_never_called_intact(void **state)
{
	struct trial *trial = *state;
	char settings[64];

	given_image(trial, 2);
	for (size_t i = 0; i < 120; i++) {
		given_chip(trial, 256, i % 2 * 2);
		snprintf(settings, sizeof(settings), "unplug_after=%zu,nack=%s", 2 + i / 4,
			 i / 2 % 2 ? "hidden" : "ENXIO");
		expect_status(trial, settings, EDIDFLASH_FAILED_CHANGED);
		assert_non_null(
			strstr(edidflash_findings_error(trial->findings)->message, "unplugged"));
	}
}

static void swap_at_page_five(void *user, const char *stage, size_t done, size_t total)
{
	struct trial *trial = user;

	(void)total;
	if (!strcmp(stage, "writing") && done >= 40 && !trial->changes++) {
		make_edid(trial->old, 2, 77);
		plug_in(trial);
	}
}

static bool accept_backup(void *user, const struct edidflash_write_report *report)
{
	(void)user, (void)report;
	return true;
}

/* Slower than any operator's hand, as a question or a database can be. */
static bool swap_during_backup(void *user, const struct edidflash_write_report *report)
{
	struct trial *trial = user;

	(void)report;
	make_edid(trial->old, 2, 77);
	plug_in(trial);
	usleep(350000);
	return true;
}

static enum edidflash_status write_while_swapping(struct trial *trial, edidflash_backup_fn *backup)
{
	struct edidflash_eeprom *eeprom = open_chip(trial, "");
	struct edidflash_image *image;
	struct edidflash_write *write;
	enum edidflash_status status;

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	plug_in(trial);
	image = edidflash_image_new(trial->image, trial->image_size);
	edidflash_eeprom_set_progress(eeprom, swap_at_page_five, trial);
	assert_int_equal(edidflash_write_prepare(eeprom, image, &write, NULL), EDIDFLASH_OK);
	status = edidflash_write_commit_with(write, backup, trial, trial->findings);
	assert_int_equal(edidflash_write_commit_with(write, backup, trial, NULL),
			 EDIDFLASH_BAD_ARGUMENT);
	edidflash_write_free(write);
	edidflash_image_free(image);
	edidflash_eeprom_free(eeprom);
	look_at_chip(trial);
	return status;
}

static void display_swapped_before_the_write_is_left_alone(void **state)
{
	struct trial *trial = *state;

	assert_int_equal(write_while_swapping(trial, swap_during_backup), EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "chip-changed", "Nothing was written");
	assert_memory_equal(trial->cells, trial->old, 256);
}

static void display_swapped_midway_gets_neither_edid(void **state)
{
	struct trial *trial = *state;
	size_t changed = 0;

	assert_int_equal(write_while_swapping(trial, accept_backup), EDIDFLASH_FAILED_CHANGED);
	assert_finding(trial->findings, "chip-changed", "swapped");
	for (size_t i = 0; i < 256; i++)
		changed += trial->cells[i] != trial->old[i];
	assert_in_range(changed, 0, 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(protection_is_noticed_at_once),
		TRIAL_TEST(protected_upper_half_costs_two_cycles),
		TRIAL_TEST(every_stuck_cell_is_named_and_rolled_back),
		TRIAL_TEST(lone_stuck_cell_is_not_taken_for_protection),
		TRIAL_TEST(stuck_cell_under_an_edid_stops_the_write_at_its_page),
		TRIAL_TEST(image_too_long_for_the_chip_is_rolled_back),
		TRIAL_TEST(segment_pointer_without_effect_never_hits_block_0),
		TRIAL_TEST(segment_pointer_that_serves_only_reads_is_rolled_back),
		TRIAL_TEST(unplugging_is_never_called_intact),
		TRIAL_TEST(display_swapped_before_the_write_is_left_alone),
		TRIAL_TEST(display_swapped_midway_gets_neither_edid),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
