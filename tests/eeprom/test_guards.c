/* SPDX-License-Identifier: MIT */
/* What is refused before the first write cycle. */
#include <string.h>

#include "eeprom/trial.h"

static void given_spd(struct trial *trial, const uint8_t start[3])
{
	uint64_t seed = 5;

	random_fill(&seed, trial->old, 256);
	memcpy(trial->old, start, 3);
}

static void expect_refused_as_ram(struct trial *trial, const char *generation)
{
	static const char *const buses[] = { "kind=smbus", "kind=usb", "kind=soc", "kind=gpu" };

	trial->options[EDIDFLASH_FORCE_BUS] = trial->options[EDIDFLASH_FORCE_CONTENT] = 1;
	given_image(trial, 3);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(buses); i++) {
		trial->options[EDIDFLASH_ADDRESS_WIDTH] = 1 + i % 2;
		expect_status(trial, buses[i / 2], EDIDFLASH_REFUSED);
		assert_finding(trial->findings, "memory-spd", "RAM");
		assert_finding(trial->findings, "memory-spd", generation);
		assert_false(trial->touched_segment_pointer);
	}
}

static void memory_modules_are_refused_whatever_the_flags(void **state)
{
	static const struct {
		const char *generation;
		uint8_t start[3];
	} modules[] = {
		{ "SDR", { 0x80, 0x08, 0x04 } },  { "DDR ", { 0x80, 0x08, 0x07 } },
		{ "DDR2", { 0x80, 0x08, 0x08 } }, { "DDR3", { 0x92, 0x11, 0x0b } },
		{ "DDR4", { 0x23, 0x11, 0x0c } }, { "LPDDR", { 0x23, 0x11, 0x10 } },
		{ "DDR5", { 0x51, 0x18, 0x0a } }, { "DDR5", { 0x30, 0x10, 0x12 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++) {
		given_spd(*state, modules[i].start);
		expect_refused_as_ram(*state, modules[i].generation);
	}
}

static void module_with_unusual_size_bytes_is_known_by_its_checksum(void **state)
{
	/* The CRC-16/XMODEM of these three bytes and 123 zeros. */
	static const uint8_t ddr3[] = { 0x42, 0x42, 0x0b }, crc[] = { 0x66, 0x2f };
	struct trial *trial = *state;

	memset(trial->old, 0, 256);
	memcpy(trial->old, ddr3, sizeof(ddr3));
	memcpy(trial->old + 126, crc, sizeof(crc));
	expect_refused_as_ram(trial, "DDR3");

	trial->old[2] = 0x08;
	trial->old[63] = 0x42 + 0x42 + 0x08;
	expect_refused_as_ram(trial, "DDR2");
}

static void ddr4_module_is_known_with_its_second_page_selected(void **state)
{
	static const char maker_date_and_part[] =
		"\x80\xce\x01\x21\x14\1\2\3\4M471A1K43DB1-CWE    ";
	struct trial *trial = *state;

	memset(trial->old, 0, 256);
	memcpy(trial->old + 0x40, maker_date_and_part, sizeof(maker_date_and_part));
	expect_refused_as_ram(trial, "DDR4");
}

static void edid_whose_third_byte_looks_like_ddr4_is_an_edid(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 1);
	trial->old[2] = 0x0c;
	given_image(trial, 1);
	expect_status(trial, "kind=usb", EDIDFLASH_OK);
	trial->old[1] = trial->old[3] = 0x3c;
	expect_status(trial, "kind=usb", EDIDFLASH_OK);
}

static void chipset_bus_is_not_even_probed_unasked(void **state)
{
	struct trial *trial = *state;

	memset(trial->old, 0, 256);
	given_image(trial, 1);
	expect_status(trial, "kind=smbus", EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "not-a-display-bus", "--force=bus");
	assert_int_equal(trial->transfers, 0);

	trial->options[EDIDFLASH_FORCE_BUS] = 1;
	expect_status(trial, "kind=smbus", EDIDFLASH_OK);
	given_image(trial, 3);
	expect_status(trial, "kind=smbus,segment=pointer", EDIDFLASH_REFUSED);
	assert_false(trial->touched_segment_pointer);
}

static void foreign_content_needs_force_off_a_connector(void **state)
{
	static const size_t places[] = { 0, 0x40, 0xc0 };
	struct trial *trial = *state;

	given_image(trial, 2);
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		given_chip(trial, 256, 0);
		memcpy(trial->old + places[i], "R-Pi\1", 6);
		trial->options[EDIDFLASH_FORCE_CONTENT] = 0;
		expect_status(trial, "kind=soc", EDIDFLASH_REFUSED);
		assert_finding(trial->findings, "foreign-content", "--force=content");
		trial->options[EDIDFLASH_FORCE_CONTENT] = 1;
		expect_status(trial, "kind=soc", EDIDFLASH_OK);
	}
}

static void nvidia_pattern_is_not_taken_for_a_backup(void **state)
{
	struct trial *trial = *state;

	for (size_t i = 0; i < 256; i += 4)
		trial->old[i] = 0;
	given_image(trial, 1);
	expect_status(trial, "kind=gpu", EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "nvidia-pattern", "NVIDIA");
	expect_status(trial, "kind=hdmi", EDIDFLASH_OK);
	assert_finding(trial->findings, "nvidia-pattern", "no backup");
}

static void image_past_256_bytes_needs_a_segment_pointer(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 512, 1);
	given_image(trial, 3);
	expect_status(trial, "segment=none", EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "no-segment-pointer", "too small");
	expect_status(trial, "funcs=smbus-block", EDIDFLASH_REFUSED);
}

static void chip_with_two_byte_addresses_needs_to_be_told(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 4096, 2);
	given_image(trial, 3);
	expect_status(trial, "addr16=1,page=32", EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "two-byte-address", "--address-width 2");

	trial->options[EDIDFLASH_ADDRESS_WIDTH] = 2;
	expect_status(trial, "addr16=1,page=32", EDIDFLASH_OK);
	assert_false(trial->touched_segment_pointer);
	expect_status(trial, "addr16=1,page=32,funcs=smbus-block", EDIDFLASH_OK);
}

static void blank_chip_with_two_byte_addresses_is_not_scribbled_on(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 4096, 0);
	given_image(trial, 2);
	expect_status(trial, "addr16=1", EDIDFLASH_FAILED_INTACT);
	assert_finding(trial->findings, "write-protected", "--address-width 2");
	assert_int_equal(trial->changes, 0);
}

static void small_chip_survives_being_addressed_wide(void **state)
{
	struct trial *trial = *state;

	trial->options[EDIDFLASH_ADDRESS_WIDTH] = 2;
	given_image(trial, 2);
	expect_status(trial, "", EDIDFLASH_FAILED_INTACT);
	assert_finding(trial->findings, "one-byte-address", "Leave out");
	expect_status(trial, "split=1", EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "one-byte-address", "Leave out");
	given_chip(trial, 256, 2);
	expect_status(trial, "split=1", EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "one-byte-address", "Leave out");
}

static void bus_too_noisy_to_trust_is_refused(void **state)
{
	static const char *const buses[] = { "noise_ppm=100000", "noise_ppm=400000",
					     "noise_ppm=1000000" };
	struct trial *trial = *state;

	given_image(trial, 2);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(buses); i++) {
		given_chip(trial, 256, i % 2);
		expect_status(trial, buses[i / 2], EDIDFLASH_REFUSED);
		assert_finding(trial->findings, "unstable-reads", "too noisy");
	}
}

static void nothing_is_written_without_a_backup(void **state)
{
	struct trial *trial = *state;

	given_image(trial, 1);
	trial->backup_fails = true;
	expect_status(trial, "", EDIDFLASH_HOST_ERROR);
}

static void options_out_of_range_are_rejected(void **state)
{
	struct edidflash_eeprom *eeprom = open_chip(*state, "");

	assert_int_equal(edidflash_eeprom_set(eeprom, EDIDFLASH_PAGE_SIZE, 0, NULL),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_int_equal(edidflash_eeprom_set(eeprom, EDIDFLASH_PAGE_SIZE, 12, NULL),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_int_equal(edidflash_eeprom_set(eeprom, EDIDFLASH_PAGE_SIZE, 256, NULL),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_int_equal(edidflash_eeprom_set(eeprom, EDIDFLASH_ADDRESS_WIDTH, 3, NULL),
			 EDIDFLASH_BAD_ARGUMENT);
	edidflash_eeprom_free(eeprom);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(memory_modules_are_refused_whatever_the_flags),
		TRIAL_TEST(module_with_unusual_size_bytes_is_known_by_its_checksum),
		TRIAL_TEST(ddr4_module_is_known_with_its_second_page_selected),
		TRIAL_TEST(edid_whose_third_byte_looks_like_ddr4_is_an_edid),
		TRIAL_TEST(chipset_bus_is_not_even_probed_unasked),
		TRIAL_TEST(foreign_content_needs_force_off_a_connector),
		TRIAL_TEST(nvidia_pattern_is_not_taken_for_a_backup),
		TRIAL_TEST(image_past_256_bytes_needs_a_segment_pointer),
		TRIAL_TEST(chip_with_two_byte_addresses_needs_to_be_told),
		TRIAL_TEST(blank_chip_with_two_byte_addresses_is_not_scribbled_on),
		TRIAL_TEST(small_chip_survives_being_addressed_wide),
		TRIAL_TEST(bus_too_noisy_to_trust_is_refused),
		TRIAL_TEST(nothing_is_written_without_a_backup),
		TRIAL_TEST(options_out_of_range_are_rejected),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
