/* SPDX-License-Identifier: MIT */
#include "fixture.h"

#include <string.h>

#define SETTINGS(...) ((const char *const[]){ __VA_ARGS__, NULL })
#define NO_SETTINGS ((const char *const[]){ NULL })
#define TEXT_X "58 0a 20 20 20 20 20 20 20 20 20 20 20"
#define DUMMY "00 00 00 10 00 00 00 00 00 00 00 00 00 00 00 00 00 00"

/* Takes the result back into @edid, and checks that a failure changed nothing. */
static enum edidflash_status take(struct bytes *edid, struct edidflash_image *image,
				  enum edidflash_status status)
{
	struct bytes result = { .size = edidflash_image_size(image) };

	memcpy(result.data, edidflash_image_data(image), result.size);
	edidflash_image_free(image);
	if (status != EDIDFLASH_OK)
		assert_bytes(&result, edid);
	*edid = result;
	return status;
}

static enum edidflash_status edit(void **state, struct bytes *edid,
				  enum edidflash_strictness strictness, const char *const *settings)
{
	struct edidflash_image *image = image_of(edid);
	size_t count = 0;

	while (settings[count])
		count++;
	return take(edid, image, edidflash_image_edit(image, settings, count, strictness, *state));
}

static void assert_edit(void **state, struct bytes edid, enum edidflash_strictness strictness,
			const char *const *settings, const struct bytes *expected)
{
	assert_int_equal(edit(state, &edid, strictness, settings), EDIDFLASH_OK);
	assert_bytes(&edid, expected);
}

static void assert_refused(void **state, struct bytes edid, enum edidflash_strictness strictness,
			   const char *const *settings)
{
	assert_int_equal(edit(state, &edid, strictness, settings), EDIDFLASH_BAD_IMAGE);
}

static enum edidflash_status keep(void **state, struct bytes *edid, const struct bytes *unit,
				  unsigned int fields)
{
	struct edidflash_image *image = image_of(edid), *source = image_of(unit);
	enum edidflash_status status = edidflash_image_keep(image, source, fields, *state);

	edidflash_image_free(source);
	return take(edid, image, status);
}

/* Like monitor(), with a brightness table in place of the serial text. */
static struct bytes full_panel(void)
{
	struct bytes edid = monitor();

	patch(&edid, DESCRIPTOR_4, "00 00 00 02 00 0d 48 ff 0a 3c 64 14 0e 1a 68 20 20 20");
	return edid;
}

static void each_key_changes_its_bytes_alone(void **state)
{
	static const struct {
		const char *setting;
		size_t offset;
		const char *bytes;
	} cases[] = {
		{ "manufacturer=AUO", 0x08, "06 af" },
		{ "manufacturer=zza", 0x08, "6b 41" },
		{ "product=0x46EC", 0x0a, "ec 46" },
		{ "product=010", 0x0a, "0a 00" },
		{ "serial=4294967295", 0x0c, "ff ff ff ff" },
		{ "serial=0X01020304", 0x0c, "04 03 02 01" },
		{ "week=08", 0x10, "08" },
		{ "week=255", 0x10, "ff" },
		{ "year=1990", 0x11, "00" },
		{ "year=2245", 0x11, "ff" },
		{ "name=X", 0x5f, TEXT_X },
		{ "serial-text=A=B 456789012", 0x71, "41 3d 42 20 34 35 36 37 38 39 30 31 32" },
		{ "0x17=0xAb", 0x17, "ab" },
		{ "0x83=0", 0x83, "00" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bytes edid = monitor(), expected;

		add_cta(&edid);
		expected = edid;
		patch(&expected, cases[i].offset, cases[i].bytes);
		assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS(cases[i].setting), &expected);
	}
}

static void malformed_settings_are_named(void **state)
{
	static const char *const settings[] = {
		"serial",
		"=1",
		"colour=red",
		"seria=1",
		"serial=",
		"serial=-1",
		"serial=+1",
		"serial= 1",
		"serial=1 ",
		"serial=0x",
		"serial=1e3",
		"serial=4294967296",
		"serial=18446744073709551617",
		"product=65536",
		"product=46EC",
		"week=55",
		"week=256",
		"year=1989",
		"year=2246",
		"year=24",
		"extensions=256",
		"manufacturer=AU",
		"manufacturer=AUOX",
		"manufacturer=A1O",
		"name=",
		"name=12345678901234",
		"name=caf\xc3\xa9",
		"serial-text=a\nb",
		"give-up=1",
		"give-up=5",
		"0x=0x01",
		"0x1g=0x01",
		"0x8000=0x01",
		"0x10=0x100",
		"0x10=36",
		"0x10=",
		"16=0x01",
	};

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		struct bytes edid = monitor();

		assert_int_equal(
			edit(state, &edid, EDIDFLASH_AS_IS, SETTINGS("week=1", settings[i])),
			EDIDFLASH_BAD_ARGUMENT);
		assert_finding(*state, "bad-setting", settings[i]);
	}
}

static void a_byte_that_would_be_lost_cannot_be_set(void **state)
{
	struct bytes edid = monitor();

	assert_int_equal(edit(state, &edid, EDIDFLASH_STRICT, SETTINGS("0x80=0x01")),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_finding(*state, "bad-setting", "ends at 0x7f");
	edid.size = 2 * BLOCK;
	assert_int_equal(edit(state, &edid, EDIDFLASH_STRICT, SETTINGS("0x80=0x01")),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_finding(*state, "bad-setting", "--as-is");
}

static void a_text_takes_a_dummy_before_filler(void **state)
{
	struct bytes edid = full_panel(), expected;

	patch(&edid, DESCRIPTOR_2, "00 00 00 0f 00 00 00 00 00 00 00 00 00 00 00 00 00 20");
	expected = edid;
	patch(&expected, DESCRIPTOR_2, "00 00 00 ff 00 " TEXT_X);
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("serial-text=X"), &expected);
	assert_finding(*state, "filler-replaced", "descriptor 2");

	patch(&edid, DESCRIPTOR_3, DUMMY);
	expected = edid;
	patch(&expected, DESCRIPTOR_3, "00 00 00 ff 00 " TEXT_X);
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("serial-text=X"), &expected);
}

static void without_room_the_descriptors_are_listed(void **state)
{
	assert_refused(state, full_panel(), EDIDFLASH_STRICT, SETTINGS("serial-text=X"));
	assert_finding(*state, "no-free-descriptor",
		       "1: timing 1366x768 at 60.06 Hz\n  2: range limits\n  3: name \"Bench\"\n"
		       "  4: brightness table");
	assert_finding(*state, "no-free-descriptor", "--set give-up=N");
}

static void giving_up_makes_room_in_any_order(void **state)
{
	struct bytes expected = full_panel();

	patch(&expected, DESCRIPTOR_2, "00 00 00 ff 00 " TEXT_X);
	assert_edit(state, full_panel(), EDIDFLASH_STRICT, SETTINGS("serial-text=X", "give-up=2"),
		    &expected);
	assert_edit(state, expected, EDIDFLASH_STRICT, SETTINGS("give-up=2", "serial-text=X"),
		    &expected);
	assert_finding(*state, "descriptor-given-up", "range limits");
}

static void a_second_name_stays_with_a_warning(void **state)
{
	struct bytes edid = monitor(), expected;

	patch(&edid, DESCRIPTOR_4 + 3, "fc");
	expected = edid;
	patch(&expected, DESCRIPTOR_3 + 5, TEXT_X);
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("name=X"), &expected);
	assert_finding(*state, "repeated-descriptor", "give-up=4");
}

static void a_truncated_image_is_refused_until_its_count_is_lowered(void **state)
{
	struct bytes edid = monitor(), expected = monitor();

	add_cta(&edid);
	for (edid.size = BLOCK; edid.size < 2 * BLOCK; edid.size++) {
		assert_refused(state, edid, EDIDFLASH_STRICT, NO_SETTINGS);
		assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("extensions=0"), &expected);
	}
	assert_finding(*state, "missing-blocks", "--set extensions=0");
}

static void a_copy_of_the_base_block_is_no_extension(void **state)
{
	struct bytes edid = monitor(), expected = monitor();

	add_cta(&edid);
	memcpy(edid.data + BLOCK, edid.data, BLOCK);
	assert_refused(state, edid, EDIDFLASH_STRICT, NO_SETTINGS);
	assert_finding(*state, "missing-blocks", "block 1 is a base block again");
	assert_refused(state, edid, EDIDFLASH_STRICT, SETTINGS("serial=1"));
	assert_refused(state, edid, EDIDFLASH_FIX_CHECKSUMS, SETTINGS("serial=1"));
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("extensions=0"), &expected);
}

static void lowering_the_count_drops_even_a_damaged_block(void **state)
{
	struct bytes edid = monitor(), expected;

	add_cta(&edid);
	expected = edid;
	add_displayid(&edid);
	edid.data[2 * BLOCK + 9]++;
	assert_refused(state, edid, EDIDFLASH_STRICT, NO_SETTINGS);
	assert_finding(*state, "bad-checksum", "--set extensions=1");
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("extensions=1"), &expected);
	assert_finding(*state, "trailing-data", "128 bytes");
}

static void the_count_goes_into_an_eeodb(void **state)
{
	struct bytes edid = monitor(), expected;

	add_block(&edid, "02 03 07 00 e2 78 03");
	add_cta(&edid);
	add_displayid(&edid);
	patch(&edid, 0x7e, "01");
	assert_edit(state, edid, EDIDFLASH_STRICT, NO_SETTINGS, &edid);
	expected = edid;
	expected.size = 3 * BLOCK;
	patch(&expected, 0x86, "02");
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("extensions=2"), &expected);
	expected = monitor();
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("extensions=0"), &expected);
}

static void a_block_map_follows_the_count(void **state)
{
	struct bytes three = monitor(), two = monitor();

	add_block(&three, "f0 02 70");
	add_cta(&three);
	add_displayid(&three);
	add_block(&two, "f0 02");
	add_cta(&two);
	assert_edit(state, three, EDIDFLASH_STRICT, SETTINGS("extensions=2"), &two);
	memcpy(two.data + two.size, three.data + two.size, BLOCK);
	two.size += BLOCK;
	assert_edit(state, two, EDIDFLASH_STRICT, SETTINGS("extensions=3"), &three);
}

static void a_setting_does_not_hide_damage(void **state)
{
	struct bytes edid = monitor(), sound = monitor();

	edid.data[0x17] = 0x79;
	assert_refused(state, edid, EDIDFLASH_STRICT, SETTINGS("serial=1"));
	assert_finding(*state, "bad-checksum", "--fix-checksum");
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("0x17=0x78"), &sound);
}

static void the_advice_for_a_damaged_header_works(void **state)
{
	struct bytes edid = monitor(), sound = monitor();

	edid.data[0] = 0x12;
	edid.data[3] = 0x00;
	assert_refused(state, edid, EDIDFLASH_STRICT, NO_SETTINGS);
	assert_null(find_code(*state, "bad-checksum"));
	assert_finding(*state, "bad-header", "byte 0x03 is 0x00 and should be 0xff");
	assert_finding(*state, "bad-header", "--set 0x00=0x00 --set 0x03=0xff");
	assert_refused(state, edid, EDIDFLASH_FIX_CHECKSUMS, NO_SETTINGS);
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("0x00=0x00", "0x03=0xff"), &sound);
}

static void fixing_computes_every_checksum(void **state)
{
	struct bytes sound = monitor(), edid;

	add_displayid(&sound);
	edid = sound;
	edid.data[0x7f]++;
	edid.data[BLOCK + INNER_CHECKSUM]++;
	edid.size--;
	assert_edit(state, edid, EDIDFLASH_FIX_CHECKSUMS, NO_SETTINGS, &sound);
	assert_finding(*state, "checksum-fixed", "byte 0x7f was");
	assert_finding(*state, "checksum-fixed", "byte 0x9c was");
	assert_finding(*state, "checksum-fixed", "missing checksum: byte 0xff");
	edid.size--;
	assert_refused(state, edid, EDIDFLASH_FIX_CHECKSUMS, NO_SETTINGS);
}

static void a_base_block_without_its_checksum_can_be_edited(void **state)
{
	struct bytes edid = monitor(), expected = monitor();

	edid.size--;
	patch(&expected, 0x10, "01");
	assert_refused(state, edid, EDIDFLASH_STRICT, SETTINGS("week=1"));
	assert_finding(*state, "missing-blocks", "--fix-checksum");
	assert_edit(state, edid, EDIDFLASH_FIX_CHECKSUMS, SETTINGS("week=1"), &expected);
}

static void fixing_does_not_make_an_edid_of_a_blank(void **state)
{
	struct bytes edid = { .size = 2 * BLOCK };

	memset(edid.data, 0xff, edid.size);
	assert_refused(state, edid, EDIDFLASH_FIX_CHECKSUMS, NO_SETTINGS);
	assert_finding(*state, "blank", "0xff");
}

static void a_touched_displayid_block_gets_both_checksums(void **state)
{
	struct bytes edid = monitor(), expected;

	add_displayid(&edid);
	expected = edid;
	expected.data[BLOCK + INNER_CHECKSUM]--;
	patch(&expected, 0x88, "4d");
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("0x88=0x4d"), &expected);
	assert_null(edidflash_findings_get(*state, 0));
}

static void a_wrong_inner_checksum_stays_with_a_warning(void **state)
{
	struct bytes edid = monitor(), expected;

	add_displayid(&edid);
	patch(&edid, BLOCK + INNER_CHECKSUM, "00");
	expected = edid;
	patch(&expected, 0x10, "01");
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("week=1"), &expected);
	assert_finding(*state, "bad-displayid-checksum", "byte 0x9c is 0x00 and should be 0xec");
}

static void as_is_recomputes_only_what_is_touched(void **state)
{
	struct bytes edid = monitor(), expected;

	add_cta(&edid);
	edid.size += 5;
	expected = edid;
	patch(&expected, 0x10, "01");
	edid.data[0x7f]++;
	edid.data[0xff] = ++expected.data[0xff];
	assert_edit(state, edid, EDIDFLASH_AS_IS, NO_SETTINGS, &edid);
	assert_edit(state, edid, EDIDFLASH_AS_IS, SETTINGS("week=1"), &expected);
}

static void a_checksum_set_by_offset_is_not_overridden_unasked(void **state)
{
	struct bytes sound = monitor(), expected = monitor();

	expected.data[0x7f] = 0;
	assert_edit(state, sound, EDIDFLASH_AS_IS, SETTINGS("0x7f=0x00"), &expected);
	assert_refused(state, sound, EDIDFLASH_STRICT, SETTINGS("0x7f=0x00"));
	assert_edit(state, sound, EDIDFLASH_FIX_CHECKSUMS, SETTINGS("0x7f=0x00"), &sound);
}

static void whatever_is_accepted_is_sound(void **state)
{
	static const char *const settings[] = { "serial=7",	"name=X",	"give-up=3",
						"extensions=0", "extensions=2", "0x82=0x79" };
	uint64_t seed = 1;
	unsigned int accepted = 0;

	(void)state;
	for (int round = 0; round < 5000; round++) {
		struct bytes edid = random_image(&seed);
		struct edidflash_image *image = image_of(&edid);
		enum edidflash_strictness strictness = random_below(&seed, 3);
		enum edidflash_status status = edidflash_image_edit(
			image, settings + random_below(&seed, 5), 2, strictness, NULL);

		if (status == EDIDFLASH_OK && strictness != EDIDFLASH_AS_IS) {
			assert_int_equal(edidflash_image_validate(image, NULL), EDIDFLASH_OK);
			accepted++;
		}
		take(&edid, image, status);
	}
	assert_true(accepted > 500);
}

static void keeping_carries_only_the_chosen_fields(void **state)
{
	struct bytes unit = monitor(), edid = monitor(), expected = monitor();

	patch(&unit, 0x0a, "01 02 03 04 05 06 07 08");
	patch(&unit, DESCRIPTOR_2, "00 00 00 ff 00 " TEXT_X);
	patch(&unit, DESCRIPTOR_4, DUMMY);
	patch(&expected, 0x10, "07 08");
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_DATE), EDIDFLASH_OK);
	assert_bytes(&edid, &expected);
	patch(&expected, 0x0c, "03 04 05 06");
	patch(&expected, DESCRIPTOR_4 + 5, TEXT_X);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_SERIAL), EDIDFLASH_OK);
	assert_bytes(&edid, &expected);
	assert_null(edidflash_findings_get(*state, 0));
}

static void a_clone_does_not_keep_the_donors_serial_text(void **state)
{
	struct bytes unit = full_panel(), edid = monitor(), expected = monitor();

	patch(&expected, DESCRIPTOR_4, DUMMY);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_SERIAL), EDIDFLASH_OK);
	assert_bytes(&edid, &expected);
	assert_finding(*state, "serial-text-removed", "SN1");
}

static void a_serial_text_in_an_extension_is_set_and_kept_there(void **state)
{
	struct bytes edid = full_panel(), unit;

	add_block(&edid, "02 03 04 00 00 00 00 ff 00 41 0a");
	unit = edid;
	patch(&unit, 0x89, TEXT_X);
	assert_edit(state, edid, EDIDFLASH_STRICT, SETTINGS("serial-text=X"), &unit);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_SERIAL), EDIDFLASH_OK);
	assert_bytes(&edid, &unit);
}

static void an_empty_serial_text_does_not_hide_the_real_one(void **state)
{
	struct bytes unit = monitor(), edid = monitor(), expected = monitor();

	patch(&unit, DESCRIPTOR_3, "00 00 00 ff 00 0a 00 00 00 00");
	patch(&unit, DESCRIPTOR_4 + 5, TEXT_X);
	patch(&expected, DESCRIPTOR_4 + 5, TEXT_X);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_SERIAL), EDIDFLASH_OK);
	assert_bytes(&edid, &expected);
}

static void keeping_a_text_needs_room(void **state)
{
	struct bytes unit = monitor(), edid = full_panel();

	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_SERIAL), EDIDFLASH_BAD_IMAGE);
	assert_finding(*state, "no-free-descriptor", "give-up");
	assert_int_equal(edit(state, &edid, EDIDFLASH_STRICT, SETTINGS("give-up=4")), EDIDFLASH_OK);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_SERIAL), EDIDFLASH_OK);
	assert_bytes(&edid, &unit);
}

static void only_an_edid_has_an_identity(void **state)
{
	struct bytes unit = monitor(), edid = monitor();

	unit.data[0x20]++;
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_DATE), EDIDFLASH_OK);
	assert_finding(*state, "doubtful-identity", "bad checksum");
	memset(unit.data, 0x55, 4);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_DATE), EDIDFLASH_BAD_IMAGE);
	assert_finding(*state, "no-identity", "not an EDID");
	memset(unit.data, 0xff, BLOCK);
	assert_int_equal(keep(state, &edid, &unit, EDIDFLASH_UNIT_DATE), EDIDFLASH_BAD_IMAGE);
	assert_finding(*state, "no-identity", "blank");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST_WITH_FINDINGS(each_key_changes_its_bytes_alone),
		TEST_WITH_FINDINGS(malformed_settings_are_named),
		TEST_WITH_FINDINGS(a_byte_that_would_be_lost_cannot_be_set),
		TEST_WITH_FINDINGS(a_text_takes_a_dummy_before_filler),
		TEST_WITH_FINDINGS(without_room_the_descriptors_are_listed),
		TEST_WITH_FINDINGS(giving_up_makes_room_in_any_order),
		TEST_WITH_FINDINGS(a_second_name_stays_with_a_warning),
		TEST_WITH_FINDINGS(a_truncated_image_is_refused_until_its_count_is_lowered),
		TEST_WITH_FINDINGS(a_copy_of_the_base_block_is_no_extension),
		TEST_WITH_FINDINGS(lowering_the_count_drops_even_a_damaged_block),
		TEST_WITH_FINDINGS(the_count_goes_into_an_eeodb),
		TEST_WITH_FINDINGS(a_block_map_follows_the_count),
		TEST_WITH_FINDINGS(a_setting_does_not_hide_damage),
		TEST_WITH_FINDINGS(the_advice_for_a_damaged_header_works),
		TEST_WITH_FINDINGS(fixing_computes_every_checksum),
		TEST_WITH_FINDINGS(a_base_block_without_its_checksum_can_be_edited),
		TEST_WITH_FINDINGS(fixing_does_not_make_an_edid_of_a_blank),
		TEST_WITH_FINDINGS(a_touched_displayid_block_gets_both_checksums),
		TEST_WITH_FINDINGS(a_wrong_inner_checksum_stays_with_a_warning),
		TEST_WITH_FINDINGS(as_is_recomputes_only_what_is_touched),
		TEST_WITH_FINDINGS(a_checksum_set_by_offset_is_not_overridden_unasked),
		TEST_WITH_FINDINGS(whatever_is_accepted_is_sound),
		TEST_WITH_FINDINGS(keeping_carries_only_the_chosen_fields),
		TEST_WITH_FINDINGS(a_clone_does_not_keep_the_donors_serial_text),
		TEST_WITH_FINDINGS(a_serial_text_in_an_extension_is_set_and_kept_there),
		TEST_WITH_FINDINGS(an_empty_serial_text_does_not_hide_the_real_one),
		TEST_WITH_FINDINGS(keeping_a_text_needs_room),
		TEST_WITH_FINDINGS(only_an_edid_has_an_identity),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
