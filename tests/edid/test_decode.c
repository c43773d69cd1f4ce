/* SPDX-License-Identifier: MIT */
#include "fixture.h"

#include <string.h>

static struct edidflash_decoded *decode(const struct bytes *edid)
{
	struct edidflash_image *image = image_of(edid);
	struct edidflash_decoded *decoded = edidflash_decode(image);

	edidflash_image_free(image);
	assert_non_null(decoded);
	return decoded;
}

/* Fails unless the overview has @lines, each as "name: value", with " ! fault" if it has one. */
static void assert_shown(const struct bytes *edid, const char *lines)
{
	struct edidflash_decoded *decoded = decode(edid);
	const struct edidflash_field *line;
	char text[8192] = "";
	FILE *out = fmemopen(text, sizeof(text) - 1, "w");

	assert_non_null(out);
	for (size_t i = 0; (line = edidflash_decoded_overview(decoded, i)); i++)
		fprintf(out, "%s: %s%s%s\n", line->name, line->value, line->fault ? " ! " : "",
			line->fault ? line->fault : "");
	fclose(out);
	edidflash_decoded_free(decoded);
	if (!strstr(text, lines))
		fail_msg("no\n%sin\n%s", lines, text);
}

static void assert_shown_when_patched(size_t offset, const char *hex, const char *lines)
{
	struct bytes edid = monitor();

	patch(&edid, offset, hex);
	assert_shown(&edid, lines);
}

static void assert_model(size_t offset, const char *hex, const char *model)
{
	struct bytes edid = monitor();
	struct edidflash_decoded *decoded;

	patch(&edid, offset, hex);
	decoded = decode(&edid);
	assert_string_equal(edidflash_decoded_summary(decoded)->model, model);
	edidflash_decoded_free(decoded);
}

static void the_summary_says_who_the_display_is(void **state)
{
	struct bytes edid = monitor();
	struct edidflash_decoded *decoded = decode(&edid);
	const struct edidflash_summary *summary = edidflash_decoded_summary(decoded);

	(void)state;
	assert_string_equal(summary->manufacturer, "TST");
	assert_int_equal(summary->product_code, 0x1234);
	assert_int_equal(summary->serial, 0x12345678);
	assert_string_equal(summary->serial_text, "SN1");
	assert_string_equal(summary->name, "Bench");
	assert_string_equal(summary->model, "Bench");
	assert_int_equal(summary->week, 15);
	assert_int_equal(summary->year, 2011);
	assert_int_equal(summary->version, 1);
	assert_int_equal(summary->revision, 4);
	assert_int_equal(summary->input, EDIDFLASH_INPUT_DISPLAYPORT);
	assert_int_equal(summary->bits_per_colour, 8);
	assert_int_equal(summary->width_cm, 34);
	assert_int_equal(summary->height_cm, 19);
	assert_float_equal(summary->red.x, 604 / 1024.0, 1e-6);
	assert_float_equal(summary->white.y, 337 / 1024.0, 1e-6);
	edidflash_decoded_free(decoded);
}

static void the_overview_has_every_block(void **state)
{
	struct bytes edid = monitor();

	(void)state;
	add_cta(&edid);
	add_displayid(&edid);
	assert_shown(&edid,
		     "manufacturer: TST\n"
		     "product: 4660 (0x1234)\n"
		     "serial: 305419896 (0x12345678)\n"
		     "date: week 15 of 2011\n"
		     "version: 1.4\n"
		     "input: digital, DisplayPort, 8 bits per colour\n"
		     "size: 34 x 19 cm\n"
		     "gamma: 2.20\n"
		     "colour points: red (0.590, 0.340), green (0.330, 0.550)\n"
		     ": blue (0.150, 0.140), white (0.313, 0.329)\n"
		     "timing 1: 1366x768 at 60.06 Hz, 76.30 MHz, total 1592x798, 344 x 193 mm\n"
		     "range limits: 48-75 Hz, 30-83 kHz, up to 170 MHz\n"
		     "name: \"Bench\"\n"
		     "serial text: \"SN1\"\n"
		     "extensions: 2\n");
	assert_shown(&edid, "data blocks: video, HDMI\n"
			    "timing 2: 1920x1080i at 60.00 Hz, 74.25 MHz, total 2200x1125,");
	assert_shown(&edid, "timing 3: 3840x2160 at 60.00 Hz, 533.25 MHz, total 4000x2222\n"
			    "data blocks: type I timings\n"
			    "inner checksum: 0xec, right\n");
}

static void timings_come_from_all_blocks_in_order(void **state)
{
	static const struct {
		size_t offset;
		uint32_t khz;
		unsigned int h_front, h_sync, v_front, v_sync;
	} expected[] = {
		{ 0x36, 76300, 38, 22, 3, 6 },	 { 0x8d, 74250, 88, 44, 4, 10 },
		{ 0x108, 533250, 48, 32, 3, 5 }, { 0x188, 53325, 48, 32, 3, 5 },
		{ 0x207, 53325, 48, 32, 3, 5 },	 { 0x285, 76300, 38, 22, 3, 6 },
	};
	struct bytes edid = monitor();
	struct edidflash_decoded *decoded;

	(void)state;
	add_cta(&edid);
	add_displayid(&edid);
	add_block(&edid, "70 20 17 00 00 22 00 14 "
			 "4c d0 00 84 ff 0e 9f 00 2f 80 1f 00 6f 08 3d 00 02 00 04 00");
	add_block(&edid, "02 03 1b 00 f6 22 02 "
			 "4c d0 00 84 ff 0e 9f 00 2f 80 1f 00 6f 08 3d 00 02 00 04 00");
	add_block(&edid, "10 01 01 00 00 ce 1d 56 e2 50 00 1e 30 26 16 36 00 58 c1 10 00 00 18");
	decoded = decode(&edid);
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		const struct edidflash_timing *timing = edidflash_decoded_timing(decoded, i);

		assert_non_null(timing);
		assert_int_equal(timing->offset, expected[i].offset);
		assert_int_equal(timing->pixel_clock_khz, expected[i].khz);
		assert_int_equal(timing->h_front, expected[i].h_front);
		assert_int_equal(timing->h_sync, expected[i].h_sync);
		assert_int_equal(timing->v_front, expected[i].v_front);
		assert_int_equal(timing->v_sync, expected[i].v_sync);
	}
	assert_null(edidflash_decoded_timing(decoded, ARRAY_SIZE(expected)));
	edidflash_decoded_free(decoded);
}

static void special_values_are_read_as_the_standard_says(void **state)
{
	(void)state;
	assert_shown_when_patched(0x10, "ff", "date: model year 2011\n");
	assert_shown_when_patched(0x10, "00", "date: 2011\n");
	assert_shown_when_patched(0x13, "03", "input: digital\n");
	assert_shown_when_patched(0x14, "68", "input: analog, 0.7/0.0 V, separate sync\n");
	assert_shown_when_patched(0x15, "4f 00", "size: aspect ratio 1.78\n");
	assert_shown_when_patched(0x15, "00 00 ff", "size: not given\ngamma: not given\n");
	assert_shown_when_patched(DESCRIPTOR_2 + 4, "0e", "48-330 Hz, 285-338 kHz");
}

static void text_is_escaped(void **state)
{
	(void)state;
	assert_model(DESCRIPTOR_3 + 5, "1b 5b 5c e9 25 73", "\\x1b[\\x5c\\xe9%s");
}

static void a_panel_without_a_name_goes_by_its_part_number(void **state)
{
	(void)state;
	assert_model(DESCRIPTOR_3,
		     "00 00 00 fe 00 41 55 4f 0a 20 20 20 20 20 20 20 20 20 "
		     "00 00 00 fe 00 42 31 35 36 20 56 38 20 0a",
		     "B156 V8");
	assert_model(DESCRIPTOR_3, "00 00 00 fe 00 41 42 43 44 45 81 42 31 35 36 58 57 34",
		     "B156XW4");
}

static void the_brightness_table_marks_unverified_units(void **state)
{
	(void)state;
	assert_shown_when_patched(DESCRIPTOR_4,
				  "00 00 00 02 00 0d 48 ff 0a 3c 64 14 0e 1a 68 20 20 20",
				  "brightness: 10/60/200 nits at 5/28/100% PWM, 208 nits at most\n"
				  ": panel 800 mW, backlight 560 to 2080 mW (units unverified)\n"
				  ": raw 0d 48 ff 0a 3c 64 14 0e 1a 68 20 20 20\n");
}

static void lenovos_descriptor_names_the_real_maker(void **state)
{
	(void)state;
	assert_shown_when_patched(
		DESCRIPTOR_3, "00 00 00 0f 00 81 0a 3c 81 0a 32 14 01 00 06 af 34 12",
		"Lenovo data: 1280 wide 16:10 at 60 Hz, 1280 wide 16:10 at 50 Hz\n"
		": panel AUO 0x1234, 200 nits (unit unverified)\n"
		": raw 81 0a 3c");
}

static void spwg_descriptors_are_not_plain_texts(void **state)
{
	(void)state;
	assert_shown_when_patched(DESCRIPTOR_2,
				  "df 13 56 e2 50 00 1e 30 26 16 36 00 58 c1 10 00 00 18 "
				  "00 00 00 fe 00 41 42 43 44 45 03 42 31 35 34 0a 20 20 "
				  "00 00 00 fe 00 01 02 03 04 05 06 07 08 02 01 0a 20 20",
				  "SPWG parts: panel \"B154\", PC maker's \"ABCDE\", revision 3\n"
				  ": raw 41 42 43 44 45 03 42 31 35 34 0a 20 20\n"
				  "SPWG link: 2 LVDS channels, with self-test\n");
}

static void faults_of_the_base_block_are_marked(void **state)
{
	struct bytes edid = monitor();

	(void)state;
	assert_shown_when_patched(0x01, "00", "ff 00 ! should be 00 ff ff ff ff ff ff 00\n");
	assert_shown_when_patched(0x08, "00 00", "manufacturer: @@@ ! not three letters\n");
	assert_shown_when_patched(0x10, "37", "! no such week\n");
	assert_shown_when_patched(0x12, "02", "version: 2.4 ! not from 1.0 to 1.4\n");
	assert_shown_when_patched(0x3e, "ff", "mm ! the sync ends after the blanking\n");
	assert_shown_when_patched(0x38, "00 e2 00", "! a timing without a width or height\n");
	assert_shown_when_patched(DESCRIPTOR_2 + 5, "4c", "! the least vertical rate is above");
	edid.data[0x7f]++;
	assert_shown(&edid, " ! should be 0x");
	memset(edid.data, 0xff, BLOCK);
	assert_shown(&edid, "content: 128 bytes of 0xff ! blank\n");
}

static void faults_of_extensions_are_marked(void **state)
{
	struct bytes edid = monitor();

	(void)state;
	add_block(&edid, "f0 02 02");
	add_block(&edid, "02 03 06 00 45");
	add_displayid(&edid);
	add_block(&edid, "70 12 7a");
	add_block(&edid, "00");
	patch(&edid, 3 * BLOCK + INNER_CHECKSUM, "00");
	memcpy(edid.data + 5 * BLOCK, edid.data, BLOCK);
	assert_shown(&edid, "! block 3 has tag 0x70;");
	assert_shown(&edid, "! the video data block overruns");
	assert_shown(&edid, "inner checksum: 0x00 ! should be 0xec\n");
	assert_shown(&edid, "section length: 122 bytes ! longer than the block\n");
	assert_shown(&edid, "! a copy of block 0");
}

static void a_short_image_says_only_what_it_holds(void **state)
{
	struct bytes edid = monitor();

	(void)state;
	for (edid.size = 1; edid.size < BLOCK; edid.size++) {
		struct edidflash_decoded *decoded = decode(&edid);
		const struct edidflash_summary *summary = edidflash_decoded_summary(decoded);

		assert_string_equal(summary->manufacturer, edid.size >= 0x0a ? "TST" : "");
		assert_int_equal(summary->serial, edid.size >= 0x10 ? 0x12345678 : 0);
		assert_int_equal(summary->year, edid.size >= 0x12 ? 2011 : 0);
		assert_string_equal(summary->name, edid.size >= DESCRIPTOR_4 ? "Bench" : "");
		assert_int_equal(!edidflash_decoded_timing(decoded, 0), edid.size < DESCRIPTOR_2);
		edidflash_decoded_free(decoded);
		assert_shown(&edid, " of 128 bytes ! truncated\n");
	}
}

static void bytes_past_the_edid_are_no_fault(void **state)
{
	struct bytes edid = monitor();

	(void)state;
	memcpy(edid.data + BLOCK, edid.data, BLOCK);
	edid.size += BLOCK;
	assert_shown(&edid, "right\ncontent: a copy of block 0\n");
}

static void assert_printable(const struct edidflash_field *field)
{
	const char *texts[] = { field->group, field->name, field->value,
				field->fault ? field->fault : "" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		for (const char *c = texts[i]; *c; c++)
			assert_in_range(*c, ' ', '~');
}

static bool is_fault_shown(const struct edidflash_decoded *decoded, size_t offset)
{
	const struct edidflash_field *line;

	for (size_t i = 0; (line = edidflash_decoded_overview(decoded, i)); i++)
		if (line->fault && offset >= line->offset && offset < line->offset + line->size)
			return true;
	return false;
}

static void fields_cover_each_byte_of_any_image_once(void **state)
{
	uint64_t seed = 2;

	(void)state;
	for (int round = 0; round < 2000; round++) {
		struct bytes edid = random_image(&seed);
		struct edidflash_decoded *decoded = decode(&edid);
		const struct edidflash_field *field;
		size_t end = 0;

		for (size_t i = 0; (field = edidflash_decoded_field(decoded, i)); i++) {
			assert_int_equal(field->offset, end);
			assert_true(field->size > 0);
			assert_true(!field->fault || is_fault_shown(decoded, field->offset));
			assert_printable(field);
			end += field->size;
		}
		assert_int_equal(end, edid.size);
		for (size_t i = 0; (field = edidflash_decoded_overview(decoded, i)); i++) {
			assert_true(field->offset + field->size <= edid.size);
			assert_printable(field);
		}
		edidflash_decoded_free(decoded);
	}
}

static void whatever_fails_validation_has_a_marked_line(void **state)
{
	uint64_t seed = 3;

	(void)state;
	for (int round = 0; round < 1000; round++) {
		struct bytes edid = random_image(&seed);
		struct edidflash_image *image = image_of(&edid);
		struct edidflash_decoded *decoded = decode(&edid);
		const struct edidflash_field *line;
		bool is_marked = false;

		for (size_t i = 0; (line = edidflash_decoded_overview(decoded, i)); i++)
			is_marked |= line->fault != NULL;
		assert_true(is_marked || edidflash_image_validate(image, NULL) == EDIDFLASH_OK);
		edidflash_decoded_free(decoded);
		edidflash_image_free(image);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_summary_says_who_the_display_is),
		cmocka_unit_test(the_overview_has_every_block),
		cmocka_unit_test(timings_come_from_all_blocks_in_order),
		cmocka_unit_test(special_values_are_read_as_the_standard_says),
		cmocka_unit_test(text_is_escaped),
		cmocka_unit_test(a_panel_without_a_name_goes_by_its_part_number),
		cmocka_unit_test(the_brightness_table_marks_unverified_units),
		cmocka_unit_test(lenovos_descriptor_names_the_real_maker),
		cmocka_unit_test(spwg_descriptors_are_not_plain_texts),
		cmocka_unit_test(faults_of_the_base_block_are_marked),
		cmocka_unit_test(faults_of_extensions_are_marked),
		cmocka_unit_test(a_short_image_says_only_what_it_holds),
		cmocka_unit_test(bytes_past_the_edid_are_no_fault),
		cmocka_unit_test(fields_cover_each_byte_of_any_image_once),
		cmocka_unit_test(whatever_fails_validation_has_a_marked_line),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
