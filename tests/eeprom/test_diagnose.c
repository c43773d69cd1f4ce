/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "eeprom/trial.h"

/* @codes is every finding, in order. */
static void expect_codes(struct trial *trial, const char *settings, enum edidflash_status status,
			 const char *codes)
{
	struct edidflash_eeprom *eeprom = open_chip(trial, settings);
	const struct edidflash_finding *finding;
	struct edidflash_image *image;
	char found[256] = "";
	int used = 0;

	plug_in(trial);
	assert_int_equal(edidflash_eeprom_diagnose(eeprom, &image, trial->findings), status);
	for (size_t i = 0; (finding = edidflash_findings_get(trial->findings, i)); i++)
		used += sprintf(found + used, "%s%s", i ? " " : "", finding->code);
	assert_string_equal(found, codes);
	assert_int_equal(image != NULL, status <= EDIDFLASH_FAULTY);
	assert_false(look_at_chip(trial));
	edidflash_image_free(image);
	edidflash_eeprom_free(eeprom);
}

static void sound_display_has_no_findings(void **state)
{
	given_chip(*state, 256, 2);
	expect_codes(*state, "", EDIDFLASH_OK, "");
	expect_codes(*state, "kind=usb,max_read=26,too_long=EIO", EDIDFLASH_OK, "");
}

static void each_damage_has_its_one_code(void **state)
{
	struct trial *trial = *state;

	expect_codes(trial, "", EDIDFLASH_FAULTY, "blank");
	given_chip(trial, 256, 2);
	trial->old[0] = 0x50;
	expect_codes(trial, "", EDIDFLASH_FAULTY, "bad-header");
	given_chip(trial, 256, 2);
	trial->old[0x90]++;
	expect_codes(trial, "", EDIDFLASH_FAULTY, "bad-checksum");
	given_chip(trial, 256, 2);
	trial->old[0x7e] = 9;
	expect_codes(trial, "", EDIDFLASH_FAULTY, "bad-checksum");
	given_chip(trial, 256, 2);
	memset(trial->old + 128, 0, 128);
	expect_codes(trial, "", EDIDFLASH_FAULTY, "blank-extension");
	given_chip(trial, 256, 3);
	expect_codes(trial, "", EDIDFLASH_FAULTY, "missing-blocks");
}

static void mirror_is_a_fault_only_where_a_block_is_missing(void **state)
{
	given_chip(*state, 128, 1);
	expect_codes(*state, "", EDIDFLASH_OK, "mirrored");
	given_chip(*state, 128, 2);
	expect_codes(*state, "", EDIDFLASH_FAULTY, "missing-blocks mirrored");
	given_chip(*state, 512, 3);
	expect_codes(*state, "segment=ignored", EDIDFLASH_FAULTY, "missing-blocks mirrored");
}

static void noise_is_measured_and_not_blamed_on_the_chip(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 2);
	expect_codes(trial, "noise_ppm=4000", EDIDFLASH_FAULTY, "unstable-reads");
	assert_finding(trial->findings, "unstable-reads", "error rate of 0.");
	expect_codes(trial, "noise_ppm=250000", EDIDFLASH_FAULTY, "unstable-reads");
	assert_finding(trial->findings, "unstable-reads", "error rate of 2");
	expect_codes(trial, "drop_ppm=100000", EDIDFLASH_FAULTY, "unstable-reads");
}

static void strangers_are_named(void **state)
{
	struct trial *trial = *state;

	memcpy(trial->old, "\x23\x11\x0c", 4);
	expect_codes(trial, "kind=usb", EDIDFLASH_FAULTY, "memory-spd");
	expect_codes(trial, "kind=smbus", EDIDFLASH_REFUSED, "not-a-display-bus");
	memcpy(trial->old, "R-Pi", 5);
	expect_codes(trial, "kind=soc", EDIDFLASH_FAULTY, "not-a-display-bus");

	given_chip(trial, 4096, 1);
	expect_codes(trial, "addr16=1", EDIDFLASH_FAULTY, "two-byte-address");
	given_chip(trial, 256, 0);
	for (size_t i = 0; i < 256; i += 4)
		trial->old[i] = 0;
	expect_codes(trial, "", EDIDFLASH_FAULTY, "nvidia-pattern");
}

static void unreachable_chip_says_why(void **state)
{
	expect_codes(*state, "bound=1", EDIDFLASH_UNREACHABLE, "driver-bound");
	expect_codes(*state, "drop_ppm=1000000", EDIDFLASH_UNREACHABLE, "no-device");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(sound_display_has_no_findings),
		TRIAL_TEST(each_damage_has_its_one_code),
		TRIAL_TEST(mirror_is_a_fault_only_where_a_block_is_missing),
		TRIAL_TEST(noise_is_measured_and_not_blamed_on_the_chip),
		TRIAL_TEST(strangers_are_named),
		TRIAL_TEST(unreachable_chip_says_why),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
