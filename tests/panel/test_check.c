/* SPDX-License-Identifier: MIT */
#include "support/support.h"

#include <string.h>

#include "edid/block.h"
#include "fixture.h"

enum {
	INPUT = 0x14,
	WIDTH_CM = 0x15,
	RED_X = 0x1b,
	FIRST_CLOCK = 0x36,
	FIRST_H_BLANK = 0x39,
	FIRST_H_SYNC = 0x3f,
	FIRST_WIDTH_MM = 0x42,
	SECOND_CLOCK = 0x48,
	SECOND_WIDTH = 0x4a,
};

struct edid {
	uint8_t data[2 * EF_BLOCK];
	size_t size;
};

static struct edid edid_of(const struct fixture *f, const char *name)
{
	struct edid edid = { .size = EF_BLOCK };

	memcpy(edid.data, panel_named(f, name)->edid->data, EF_BLOCK);
	return edid;
}

static struct edid with_byte(struct edid edid, size_t offset, uint8_t value)
{
	edid.data[offset] = value;
	fix_checksums(edid.data, edid.size);
	return edid;
}

static struct edid with_clock(struct edid edid, size_t offset, unsigned int khz)
{
	return with_byte(with_byte(edid, offset, (uint8_t)(khz / 10)), offset + 1,
			 (uint8_t)(khz / 10 >> 8));
}

static struct edid with_extension(struct edid edid)
{
	edid.size = sizeof(edid.data);
	return with_byte(edid, EF_EXTENSION_COUNT, 1);
}

static enum edidflash_status check(struct fixture *f, struct edid edid, const char *panel)
{
	const struct edidflash_image image = { edid.data, edid.size };

	forget_findings(f);
	return edidflash_image_check(&image, panel ? panel_named(f, panel) : NULL, f->findings);
}

static void assert_fault(struct fixture *f, struct edid edid, const char *panel, const char *code,
			 const char *text)
{
	assert_int_equal(check(f, edid, panel), EDIDFLASH_FAULTY);
	assert_finding(f->findings, code, text);
	assert_int_equal(find_code(f->findings, code)->severity, EDIDFLASH_ERROR);
	assert_string_not_equal(find_code(f->findings, code)->advice, "");
}

static void assert_warning(struct fixture *f, struct edid edid, const char *panel, const char *code,
			   const char *text)
{
	assert_int_equal(check(f, edid, panel), EDIDFLASH_OK);
	assert_finding(f->findings, code, text);
	assert_int_equal(find_code(f->findings, code)->severity, EDIDFLASH_WARNING);
}

static void each_datasheets_own_edid_passes_with_notes_at_most(void **state)
{
	struct fixture *f = *state;
	const struct edidflash_finding *finding;

	for (size_t i = 0; i < ARRAY_SIZE(built_in_names); i++) {
		assert_int_equal(check(f, edid_of(f, built_in_names[i]), built_in_names[i]),
				 EDIDFLASH_OK);
		for (size_t j = 0; (finding = edidflash_findings_get(f->findings, j)); j++)
			assert_int_equal(finding->severity, EDIDFLASH_NOTE);
	}
}

static void slower_second_timing_is_a_note(void **state)
{
	struct fixture *f = *state;

	assert_int_equal(check(f, edid_of(f, "B156XW04-V6"), "B156XW04-V6"), EDIDFLASH_OK);
	assert_finding(f->findings, "panel-slower-timing", "Timing 2 runs at 40 Hz (50.87 MHz)");
}

static void other_resolution_is_a_fault(void **state)
{
	struct edid v6 = edid_of(*state, "B156XW04-V6");

	assert_fault(*state, v6, "B173HAN01.0", "panel-resolution",
		     "1366x768; B173HAN01.0 has 1920x1080");
	assert_fault(*state, with_clock(edid_of(*state, "B156XW04-V8"), FIRST_CLOCK, 0),
		     "B156XW04-V8", "panel-resolution", "no detailed timing");
	assert_warning(*state, with_byte(v6, SECOND_WIDTH, 0), "B156XW04-V6", "panel-resolution",
		       "Timing 2 has the resolution 1280x768");
}

static void clock_may_reach_the_limit_but_not_pass_it(void **state)
{
	const char *name = "B116XAN03.0";
	struct edid edid = edid_of(*state, name);

	assert_int_equal(check(*state, with_clock(edid, FIRST_CLOCK, 87410), name), EDIDFLASH_OK);
	assert_int_equal(check(*state, with_clock(edid, FIRST_CLOCK, 67690), name), EDIDFLASH_OK);
	assert_fault(*state, with_clock(edid, FIRST_CLOCK, 87420), name, "panel-clock",
		     "87.42 MHz; B116XAN03.0 is specified for 67.69 to 87.41 MHz");
	assert_fault(*state, with_clock(edid, FIRST_CLOCK, 67680), name, "panel-clock", "67.68");
	assert_fault(*state, with_clock(edid, SECOND_CLOCK, 90000), name, "panel-clock",
		     "Timing 2 has a pixel clock of 90 MHz");
}

static void without_a_limit_a_faster_clock_is_a_warning(void **state)
{
	assert_warning(*state, with_clock(edid_of(*state, "B173HAN01.0"), FIRST_CLOCK, 282000),
		       "B173HAN01.0", "panel-clock", "its own EDID has 141 MHz");
}

static void refresh_rate_and_blanking_are_held_to_their_limits(void **state)
{
	assert_fault(*state, with_clock(edid_of(*state, "B154EW09-V1"), FIRST_CLOCK, 52000),
		     "B154EW09-V1", "panel-refresh", "at least 50 Hz");
	assert_fault(*state, with_byte(edid_of(*state, "B116XAN03.0"), FIRST_H_BLANK, 83),
		     "B116XAN03.0", "panel-blanking", "83 pixels");
}

static void other_size_is_a_fault(void **state)
{
	const char *name = "B156XW04-V6";
	struct edid edid = edid_of(*state, name);

	assert_fault(*state, edid, "B116XAN03.0", "panel-size", "344 x 193 mm");
	assert_fault(*state, with_byte(edid, WIDTH_CM, 31), name, "panel-size", "310 x 190 mm");
	assert_int_equal(check(*state, with_byte(edid, FIRST_WIDTH_MM, 0x59), name), EDIDFLASH_OK);
	assert_int_equal(check(*state, with_byte(edid, WIDTH_CM, 0), name), EDIDFLASH_OK);
}

static void colour_is_held_only_to_limits_that_are_given(void **state)
{
	assert_fault(*state, with_byte(edid_of(*state, "B156XW04-V6"), RED_X, 0xb0), "B156XW04-V6",
		     "panel-colour", "red point has an x of 0.688");
	assert_int_equal(check(*state, with_byte(edid_of(*state, "B173HAN01.0"), RED_X, 0xb0),
			       "B173HAN01.0"),
			 EDIDFLASH_OK);
}

static void lvds_and_edp_twins_are_told_apart(void **state)
{
	struct fixture *f = *state;

	assert_fault(f, edid_of(f, "B156XW04-V8"), "B156XW04-V6", "panel-interface",
		     "declares DisplayPort; the interface of B156XW04-V6 is LVDS");
	assert_fault(f, edid_of(f, "B156XW04-V6"), "B156XW04-V8", "panel-interface", "is eDP");
	assert_finding(f->findings, "panel-product", "AUO product 0x46ec");
	assert_warning(f, with_byte(edid_of(f, "B156XW04-V8"), INPUT, 0x90), "B156XW04-V8",
		       "panel-interface", "without naming it");
}

static void analog_input_and_other_depth_are_noticed(void **state)
{
	struct edid edid = edid_of(*state, "B156XW04-V6");

	assert_fault(*state, with_byte(edid, INPUT, 0x0e), "B156XW04-V6", "panel-interface",
		     "analog");
	assert_warning(*state, with_byte(edid, INPUT, 0xa0), "B156XW04-V6", "panel-depth",
		       "8 bits");
}

static void broken_frame_is_one_fault_with_advice(void **state)
{
	struct fixture *f = *state;
	const struct edid sound = edid_of(f, "B156XW04-V8");
	struct edid header = sound, checksum = sound, blank = sound, stub = sound;

	header.data[1] = 0;
	checksum.data[EF_CHECKSUM]++;
	memset(blank.data, 0xff, EF_BLOCK);
	stub.size = 20;
	assert_fault(f, header, NULL, "bad-header", "edidflash repair");
	assert_null(edidflash_findings_get(f->findings, 1));
	assert_fault(f, checksum, NULL, "bad-checksum", "should be 0xd3");
	assert_null(edidflash_findings_get(f->findings, 1));
	assert_fault(f, blank, "B156XW04-V8", "blank", "edidflash restore");
	assert_null(edidflash_findings_get(f->findings, 1));
	assert_fault(f, stub, "B156XW04-V8", "missing-blocks", "only 20");
	assert_null(edidflash_findings_get(f->findings, 1));
	assert_fault(f, with_byte(sound, EF_VERSION, 2), NULL, "bad-version", "is 2");
	assert_null(edidflash_findings_get(f->findings, 1));
}

static void blank_extension_is_a_warning_and_a_mirrored_first_one_a_fault(void **state)
{
	struct edid edid = with_extension(edid_of(*state, "B156XW04-V8"));

	assert_warning(*state, edid, NULL, "blank-extension", "Block 1");
	memcpy(edid.data + EF_BLOCK, edid.data, EF_BLOCK);
	assert_fault(*state, edid, NULL, "missing-blocks", "base block again");
	assert_finding(((struct fixture *)*state)->findings, "mirrored", "--set extensions=0");
}

static void oddities_that_displays_get_away_with_are_warnings(void **state)
{
	struct edid edid = edid_of(*state, "B156XW04-V8"), extended = with_extension(edid);

	assert_warning(*state, with_byte(edid, FIRST_H_SYNC, 0xff), NULL, "bad-timing", "sync");
	assert_warning(*state, with_byte(edid, EF_WEEK, 60), NULL, "bad-field", "byte 0x10");
	assert_warning(*state, with_clock(edid, FIRST_CLOCK, 0), NULL, "no-preferred-timing",
		       "0x36");
	assert_warning(*state,
		       with_byte(with_byte(extended, EF_BLOCK, EF_TAG_CTA), EF_BLOCK + 2, 0xf0),
		       NULL, "bad-extension", "byte 0x82");
	assert_warning(
		*state,
		with_byte(with_byte(extended, EF_BLOCK, EF_TAG_DISPLAYID), EF_BLOCK + 1, 0x12),
		NULL, "bad-displayid-checksum", "should be 0xee");
}

static void status_agrees_with_the_findings_on_any_bytes(void **state)
{
	struct fixture *f = *state;
	uint64_t seed = 1;

	for (int round = 0; round < 500; round++) {
		const char *name = built_in_names[random_below(&seed, ARRAY_SIZE(built_in_names))];
		struct edid edid = with_extension(edid_of(f, name));
		enum edidflash_status status;

		for (uint32_t i = random_below(&seed, 40); i > 0; i--)
			edid = with_byte(edid, random_below(&seed, sizeof(edid.data)),
					 (uint8_t)random_below(&seed, 256));
		if (round % 4 == 0)
			edid.size = 1 + random_below(&seed, sizeof(edid.data));
		status = check(f, edid, name);
		assert_int_equal(status, edidflash_findings_error(f->findings) ? EDIDFLASH_FAULTY
									       : EDIDFLASH_OK);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fixture_test(each_datasheets_own_edid_passes_with_notes_at_most),
		fixture_test(slower_second_timing_is_a_note),
		fixture_test(other_resolution_is_a_fault),
		fixture_test(clock_may_reach_the_limit_but_not_pass_it),
		fixture_test(without_a_limit_a_faster_clock_is_a_warning),
		fixture_test(refresh_rate_and_blanking_are_held_to_their_limits),
		fixture_test(other_size_is_a_fault),
		fixture_test(colour_is_held_only_to_limits_that_are_given),
		fixture_test(lvds_and_edp_twins_are_told_apart),
		fixture_test(analog_input_and_other_depth_are_noticed),
		fixture_test(broken_frame_is_one_fault_with_advice),
		fixture_test(blank_extension_is_a_warning_and_a_mirrored_first_one_a_fault),
		fixture_test(oddities_that_displays_get_away_with_are_warnings),
		fixture_test(status_agrees_with_the_findings_on_any_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
