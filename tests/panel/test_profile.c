/* SPDX-License-Identifier: MIT */
#include "support/support.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/suggest.h"
#include "edid/block.h"
#include "fixture.h"

/* Lines 1 to 6 of a profile, with its EDID in a file beside it. */
#define HEAD "[profile]\nversion = 1\n[edid]\nfile = edid.bin\n[panel]\nname = TEST 1\n"

static void put_edid(const struct fixture *f, const char *name, uint64_t seed)
{
	uint8_t edid[EF_BLOCK];

	make_edid(edid, 1, seed);
	put_file(f, name, edid, sizeof(edid));
}

static enum edidflash_status try_profile(struct fixture *f, const char *text,
					 const struct edidflash_panel **panel)
{
	put_edid(f, "edid.bin", 1);
	put_text(f, "test.ini", text);
	return edidflash_panels_find(f->panels, path_in(f, "test.ini").text, panel, f->findings);
}

static void assert_bad_profile(struct fixture *f, const char *text, const char *complaint)
{
	const struct edidflash_panel *panel;

	forget_findings(f);
	assert_int_equal(try_profile(f, text, &panel), EDIDFLASH_BAD_ARGUMENT);
	assert_null(panel);
	assert_finding(f->findings, "bad-profile", complaint);
}

static void assert_wiring(const struct edidflash_panel *panel, const char *expected)
{
	const struct edidflash_wire *wire;
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	assert_non_null(out);
	for (size_t i = 0; (wire = edidflash_panel_wire(panel, i)); i++) {
		fprintf(out, "%s%s", i ? "; " : "", wire->key);
		for (size_t j = 0; j < wire->pin_count; j++)
			fprintf(out, " %u", wire->pins[j]);
	}
	fclose(out);
	assert_string_equal(text, expected);
	free(text);
}

static void lvds_panels_have_their_datasheets_pins(void **state)
{
#define DDC "edid-power 4; edid-clock 6; edid-data 7; "
	assert_wiring(panel_named(*state, "B156XW04 V6"), DDC "ground 10 13 16");
	assert_wiring(panel_named(*state, "B154EW09 V1"), DDC "ground 1 10 13 16 19 22 25");
	assert_wiring(panel_named(*state, "B116XAN03.0"),
		      DDC "ground 10 13 16; signal-ground 22 24 26 28");
}

static void edp_panels_have_aux_pins_and_a_caution(void **state)
{
	static const char *const names[] = { "B156XW04 V8", "B173HAN01.0" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const struct edidflash_panel *panel = panel_named(*state, names[i]);

		assert_wiring(panel, "aux-p 9; aux-n 10; hpd 17; power 12 13; ground 15 16; "
				     "signal-ground 2 5 8 11");
		assert_non_null(strstr(panel->caution, "AUX is not I2C"));
		assert_int_equal(panel->power_on_wait_ms, 200);
		assert_int_equal(panel->least_off_ms, 500);
		assert_true(panel->supply_v.min == 3.0 && panel->supply_v.max > 3.599 &&
			    panel->supply_v.max < 3.601);
	}
}

static void what_a_datasheet_lacks_or_gets_wrong_is_left_out(void **state)
{
	const struct edidflash_panel *panel = panel_named(*state, "B173HAN01.0");

	assert_true(panel->clock_mhz.max == 0);
	assert_true(panel->red.x.max == 0);
	assert_string_equal(panel->connector, "");
}

static void built_in_edids_equal_the_reference_files(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(built_in_names); i++) {
		const struct edidflash_image *edid = panel_named(*state, built_in_names[i])->edid;
		char name[64], hex[3 * EF_BLOCK + 1] = "";
		FILE *file;

		snprintf(name, sizeof(name), "panels/%s.hex", built_in_names[i]);
		file = open_test_data(name);
		assert_int_equal(fread(hex, 3, EF_BLOCK, file), EF_BLOCK);
		fclose(file);
		assert_int_equal(edidflash_image_size(edid), EF_BLOCK);
		for (size_t j = 0; j < EF_BLOCK; j++)
			assert_int_equal(edidflash_image_data(edid)[j],
					 strtoul(hex + 3 * j, NULL, 16));
	}
}

static void names_match_in_any_case_and_with_any_separator(void **state)
{
	static const char *const names[] = { "b156xw04 v6", "B156XW04.V6", "b156XW04v6",
					     "B156XW04_V.6", "AUO B156XW04 V6" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		assert_string_equal(panel_named(*state, names[i])->name, "B156XW04-V6");
}

static void assert_rejected(struct fixture *f, const char *name, const char *code, const char *text)
{
	const struct edidflash_panel *panel;

	forget_findings(f);
	assert_int_equal(edidflash_panels_find(f->panels, name, &panel, f->findings),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_null(panel);
	assert_finding(f->findings, code, text);
}

static void mistyped_name_gets_a_suggestion(void **state)
{
	assert_rejected(*state, "B156WX04 V8", "unknown-panel", "mean B156XW04-V8?");
	assert_rejected(*state, "B156XW04-V7", "unknown-panel", "B156XW04-V6 or B156XW04-V8?");
	assert_rejected(*state, "NOPE", "unknown-panel", "edidflash panels");
	assert_rejected(*state, "", "unknown-panel", "edidflash panels");
}

static void part_of_a_name_is_never_taken_for_it(void **state)
{
	assert_rejected(*state, "B156XW04", "ambiguous-panel", "B156XW04-V6 or B156XW04-V8?");
	assert_rejected(*state, "B116XAN03", "unknown-panel", "mean B116XAN03.0?");
}

static void typo_distance_counts_a_swap_as_one(void **state)
{
	(void)state;
	assert_int_equal(ef_typo_distance("write", "write"), 0);
	assert_int_equal(ef_typo_distance("wirte", "write"), 1);
	assert_int_equal(ef_typo_distance("diagnos", "diagnose"), 1);
	assert_int_equal(ef_typo_distance("varifyy", "verify"), 2);
	assert_true(ef_typo_distance("flash", "list") == EF_NOT_A_TYPO);
	assert_true(ef_typo_distance("", "read") == EF_NOT_A_TYPO);
}

static void panel_is_recognised_by_maker_and_product(void **state)
{
	const struct fixture *f = *state;
	const struct edidflash_panel *panel = panel_named(f, "B156XW04-V8");
	struct edidflash_image *image = image_of(edidflash_image_data(panel->edid), EF_BLOCK);

	image->data[EF_SERIAL] ^= 1;
	assert_ptr_equal(edidflash_panels_recognise(f->panels, image), panel);
	image->size = EF_SERIAL - 1;
	assert_null(edidflash_panels_recognise(f->panels, image));
	image->size = EF_BLOCK;
	image->data[EF_PRODUCT] ^= 1;
	assert_null(edidflash_panels_recognise(f->panels, image));
	edidflash_image_free(image);
}

static void reload(struct fixture *f)
{
	edidflash_panels_free(f->panels);
	assert_int_equal(edidflash_panels_load(&f->panels, f->findings), EDIDFLASH_OK);
}

static void make_profile_directory(const struct fixture *f)
{
	put_directory(f, "edidflash");
	put_directory(f, "edidflash/panels");
	put_edid(f, "edidflash/panels/edid.bin", 1);
}

static void users_profiles_add_to_and_replace_the_built_in_ones(void **state)
{
	struct fixture *f = *state;

	make_profile_directory(f);
	put_text(f, "edidflash/panels/a.ini", HEAD);
	put_text(f, "edidflash/panels/b.INI",
		 "[profile]\nversion=1\n[edid]\nfile=edid.bin\n[panel]\nname=b156xw04 v6\n");
	reload(f);
	assert_string_equal(panel_named(f, "test-1")->path,
			    path_in(f, "edidflash/panels/a.ini").text);
	assert_string_equal(panel_named(f, "B156XW04-V6")->name, "b156xw04 v6");
	assert_null(edidflash_findings_get(f->findings, 0));
}

static void broken_user_profile_is_a_warning(void **state)
{
	struct fixture *f = *state;

	make_profile_directory(f);
	put_text(f, "edidflash/panels/a.ini", HEAD "interface = SCART\n");
	assert_int_equal(mkfifo(path_in(f, "edidflash/panels/fifo.ini").text, 0600), 0);
	reload(f);
	assert_null(edidflash_findings_error(f->findings));
	assert_finding(f->findings, "bad-profile", "a.ini, line 7: interface must be LVDS");
	assert_non_null(panel_named(f, "B173HAN01.0"));
}

static void profile_may_be_written_on_windows_and_indented(void **state)
{
	const struct edidflash_panel *panel;

	assert_int_equal(
		try_profile(*state,
			    "\xef\xbb\xbf[profile]\r\n  version = 1\r\n  [panel]\r\n"
			    "  name = X # comment\r\n  note = one\r\n# aside\r\n"
			    "     two ; comment\r\n  interface = edp\r\n"
			    "[limits]\r\nclock-mhz = 65 .. 80.5\r\nresolution = 1366 x 768\r\n"
			    "[edid]\r\nfile = edid.bin",
			    &panel),
		EDIDFLASH_OK);
	assert_string_equal(panel->name, "X");
	assert_string_equal(panel->note, "one two");
	assert_string_equal(panel->interface, "eDP");
	assert_true(panel->clock_mhz.min == 65 && panel->clock_mhz.max == 80.5);
	assert_int_equal(panel->height, 768);
}

static void lines_of_any_length_are_read_exactly(void **state)
{
	char note[1000] = "", hex[4 * EF_BLOCK + 1], *text;
	const struct edidflash_panel *panel;
	uint8_t edid[2 * EF_BLOCK];
	uint64_t seed = 1;

	make_edid(edid, 2, seed);
	for (size_t i = 0; i < sizeof(edid); i++)
		snprintf(hex + 2 * i, 3, "%02X", edid[i]);
	for (int round = 0; round < 20; round++) {
		for (size_t i = 0; i < sizeof(note) - 1; i++)
			note[i] = "a#=[ "[random_below(&seed, i && i < sizeof(note) - 2 ? 5 : 1)];
		for (char *comment; (comment = strstr(note, " # "));)
			comment[1] = 'a';
		assert_true(asprintf(&text,
				     ";%s\n[profile]\nversion=1\n[panel]\nname=X\nnote=%s\n"
				     "[edid]\nhex=%s\n",
				     note, note, hex) > 0);
		assert_int_equal(try_profile(*state, text, &panel), EDIDFLASH_OK);
		free(text);
		assert_string_equal(panel->note, note);
		assert_memory_equal(edidflash_image_data(panel->edid), edid, sizeof(edid));
	}
	assert_true(asprintf(&text, HEAD "note = %s\nstray words\n", note) > 0);
	assert_bad_profile(*state, text, "line 8: expected");
	free(text);
}

static void errors_name_the_line_and_the_cause(void **state)
{
	static const struct {
		const char *text, *complaint;
	} cases[] = {
		{ HEAD "name = again\n", "line 7: 'name' was already given on line 6" },
		{ HEAD "[limits\n", "line 7: expected" },
		{ HEAD "[limits]\nclock = 1..2\n", "line 8: [limits] has no key 'clock'" },
		{ HEAD "[limits]\nclock_MHz = 1..2\n", "mean 'clock-mhz' in [limits]?" },
		{ HEAD "hpd = 17\n", "mean 'hpd' in [wiring]?" },
		{ HEAD "[limits]\nclock-mhz = 80..65\n", "line 8: clock-mhz must be a range" },
		{ HEAD "[limits]\nclock-mhz = 80\n", "line 8: clock-mhz must be a range" },
		{ HEAD "[limits]\nresolution = 1366.5x768\n", "line 8: resolution must be" },
		{ HEAD "[power]\nsupply-v = 3,0..3,6\n", "line 8: supply-v must be a range" },
		{ HEAD "[power]\non-wait-ms = 99999999999\n", "line 8: on-wait-ms must be" },
		{ HEAD "[wiring]\nground = 1-3\n", "line 8: ground must be pin numbers" },
		{ HEAD "[edid]\nhex = 00 ff f\n", "line 8: byte 0x02 of the EDID" },
		{ HEAD "[edid]\nhex = 00\n", "line 8: give the EDID as hex or as a file" },
		{ "[profile]\nversion=1\n[edid]\nhex=00ff\n",
		  "line 4: the EDID is unusable. Trunc" },
		{ "[profile]\nversion=1\n[edid]\nfile=gone\n", "line 4: the EDID is unusable" },
		{ "[new]\nkey=1\n[profile]\nversion = 2\n", "line 4: version must be 1" },
		{ "[profile]\nversion=1\n[panel]\nname=a/b\n", "line 4: name must have" },
		{ "[profile]\nversion=1\n[panel]\nname=X\n", "lacks 'hex' or 'file'" },
		{ "[profile]\nversion=1\n", "lacks 'name'" },
		{ "", "lacks 'version = 1'" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_bad_profile(*state, cases[i].text, cases[i].complaint);
}

static void impossible_wiring_is_refused(void **state)
{
	assert_bad_profile(*state, HEAD "[wiring]\nedid-power = 4\nground = 1, 4\n",
			   "line 9: pin 4 is already edid-power");
	assert_bad_profile(*state, HEAD "[wiring]\nground = 31\n[connector]\npins = 30\n",
			   "line 8: the connector has 30 pins");
	assert_bad_profile(*state, HEAD "interface = eDP\n[wiring]\nedid-clock = 6\n",
			   "line 9: eDP has no edid-clock");
}

static void any_editors_text_is_read(void **state)
{
	static const char *const texts[] = {
		"\xef\xbb\xbf" HEAD "note = a?b\n",
		HEAD "note\xc2\xa0=\xc2\xa0"
		     "a?b\xc2\xa0\n",
		HEAD "note = a\xb5"
		     "b\n",
		"[profile]\rversion=1\r[edid]\rfile=edid.bin\r[panel]\rname=TEST 1\rnote=a?b",
		"[Profile]\nVersion=1\n[EDID]\nFile=edid.bin\n[Panel]\nNAME=TEST 1\n  Note=a?b",
	};
	struct fixture *f = *state;
	const struct edidflash_panel *panel;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		assert_int_equal(try_profile(f, texts[i], &panel), EDIDFLASH_OK);
		assert_string_equal(panel->name, "TEST 1");
		assert_string_equal(panel->note, "a?b");
	}
}

static void utf16_is_read(void **state)
{
	static const uint16_t text[] = u"\ufeff" HEAD "note = 5 \u00b5s\r\n";
	struct fixture *f = *state;
	const struct edidflash_panel *panel;

	put_edid(f, "edid.bin", 1);
	put_file(f, "wide.ini", text, sizeof(text) - sizeof(*text));
	assert_int_equal(
		edidflash_panels_find(f->panels, path_in(f, "wide.ini").text, &panel, NULL),
		EDIDFLASH_OK);
	assert_string_equal(panel->note, "5 \xc2\xb5s");
}

static void file_that_is_no_text_is_refused(void **state)
{
	struct fixture *f = *state;

	put_edid(f, "edid.bin", 1);
	assert_rejected(f, path_in(f, "edid.bin").text, "bad-profile", "it is not text");
	assert_rejected(f, "missing.ini", "bad-profile", "No such file");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fixture_test(lvds_panels_have_their_datasheets_pins),
		fixture_test(edp_panels_have_aux_pins_and_a_caution),
		fixture_test(what_a_datasheet_lacks_or_gets_wrong_is_left_out),
		fixture_test(built_in_edids_equal_the_reference_files),
		fixture_test(names_match_in_any_case_and_with_any_separator),
		fixture_test(mistyped_name_gets_a_suggestion),
		fixture_test(part_of_a_name_is_never_taken_for_it),
		cmocka_unit_test(typo_distance_counts_a_swap_as_one),
		fixture_test(panel_is_recognised_by_maker_and_product),
		fixture_test(users_profiles_add_to_and_replace_the_built_in_ones),
		fixture_test(broken_user_profile_is_a_warning),
		fixture_test(profile_may_be_written_on_windows_and_indented),
		fixture_test(lines_of_any_length_are_read_exactly),
		fixture_test(errors_name_the_line_and_the_cause),
		fixture_test(impossible_wiring_is_refused),
		fixture_test(any_editors_text_is_read),
		fixture_test(utf16_is_read),
		fixture_test(file_that_is_no_text_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
