/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "table/sheet.h"

#define SETTINGS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Its bytes 0x26 to 0x35 are 01, and row 0x28 is line 86. */
static struct sheet *two_columns(void)
{
	return new_sheet(style_named("hex address first"), 1, 1);
}

static void assert_outcome(const struct sheet *sheet, const char *const *settings,
			   enum edidflash_status status, const char *code, const char *text)
{
	struct import *import = import_sheet(sheet, settings);

	assert_finding(import->findings, code, text);
	assert_int_equal(import->status, status);
	if (status == EDIDFLASH_OK)
		assert_true(is_exact(import, sheet->data, sheet->size));
	free_import(import);
}

static void assert_doubts(const struct sheet *sheet, const char *text)
{
	assert_outcome(sheet, NULL, EDIDFLASH_BAD_IMAGE, "table-doubts", text);
}

static void assert_exact(const struct sheet *sheet, const char *const *settings, size_t edits)
{
	struct import *import = import_sheet(sheet, settings);

	assert_true(is_exact(import, sheet->data, sheet->size));
	assert_int_equal(import->edits, edits);
	free_import(import);
}

static void two_columns_outvote_the_third(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values"), 1, 1);

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	set_value(sheet, 0x29, 'b', 0x11);
	set_value(sheet, 0x2a, 'd', 0x47);
	assert_outcome(sheet, NULL, EDIDFLASH_OK, "table-outvoted", "0x28 (01, ");
	free(sheet);
}

static void the_checksum_settles_one_byte(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	assert_outcome(sheet, NULL, EDIDFLASH_OK, "table-settled", "Line 86 leaves byte 0x28");
	free(sheet);
}

static void the_checksum_does_not_settle_two(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	set_value(sheet, 0x29, 'h', 0x31);
	assert_doubts(sheet,
		      "2 bytes in doubt: 0x28 (07 or 01? line 86), 0x29 (31 or 01? line 87).");
	assert_doubts(sheet, "--set 0x28=0x__ --set 0x29=0x__");
	free(sheet);
}

static void the_checksum_settles_one_byte_in_each_block(void **state)
{
	struct sheet *sheet = new_sheet(style_named("hex address first"), 2, 1);

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	set_value(sheet, 0xd0, 'h', 0x07);
	assert_exact(sheet, NULL, 0);
	free(sheet);
}

static void the_checksum_supplies_no_value_that_is_not_printed(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	set_value(sheet, 0x28, 'b', 0x03);
	assert_doubts(sheet, "1 byte in doubt: 0x28 (07 or 03?");
	remove_rows(sheet, 0x28, 1);
	assert_doubts(sheet, "1 byte in doubt: 0x28 (no row).");
	free(sheet);
}

static void the_checksum_confirms_bytes_that_are_printed_once(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	*cell_of(sheet, 0x28, 'b') = '\0';
	*cell_of(sheet, 0x30, 'h') = '\0';
	assert_exact(sheet, NULL, 0);
	set_value(sheet, 0x28, 'h', 0x07);
	assert_doubts(sheet, "2 bytes in doubt: 0x28 (07? line 86), 0x30 (01? line 94).");
	free(sheet);
}

static void a_wrong_checksum_reopens_majorities(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values"), 1, 1);

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	set_value(sheet, 0x28, 'b', 0x07);
	set_value(sheet, 0x29, 'd', 0x47);
	assert_doubts(sheet, "2 bytes in doubt: 0x28 (07 or 01?");
	assert_exact(sheet, SETTINGS("0x28=0x01", "0x29=0x01"), 0);
	free(sheet);
}

static void a_wrong_checksum_with_no_suspect_is_left_to_validation(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	set_value(sheet, 0x28, 'b', 0x07);
	assert_outcome(sheet, NULL, EDIDFLASH_FAULTY, "table-checksum", "0x00 to 0x7f");
	free(sheet);
}

static void rows_that_changed_places_are_in_doubt(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values"), 1, 1);

	(void)state;
	set_value(sheet, 0x19, 'x', 0x1d);
	set_value(sheet, 0x1d, 'x', 0x19);
	assert_doubts(sheet, "--set 0x19=0x__ --set 0x1d=0x__");
	free(sheet);
}

static void names_narrow_down_where_an_unnumbered_row_is_lost(void **state)
{
	struct sheet *sheet = new_sheet(style_named("no addresses"), 1, 1);

	(void)state;
	set_text(sheet, 0x1b, 'n', "Red x");
	set_text(sheet, 0x1f, 'n', "Blue X = 0.150");
	remove_rows(sheet, 0x1d, 1);
	assert_doubts(sheet, ": --set 0x1c=0x__ --set 0x1d=0x__ --set 0x1e=0x__");
	assert_doubts(sheet, "3 bytes");
	free(sheet);
}

static void a_table_that_breaks_off_lists_the_rest(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	remove_rows(sheet, 0x50, 0x30);
	assert_doubts(sheet, "48 bytes in doubt: 0x50 (");
	free(sheet);
}

static void damage_past_the_declared_blocks_is_left_out(void **state)
{
	uint8_t data[SHEET_BYTES] = { 0 };
	struct sheet *sheet;

	(void)state;
	make_edid(data, 1, 1);
	sheet = new_sheet_of(style_named("three values"), data, sizeof(data));
	remove_rows(sheet, 0xa0, 4);
	sheet->size = 128;
	assert_outcome(sheet, NULL, EDIDFLASH_OK, "table-surplus", "0x80");
	free(sheet);
}

static void answers_are_used_up_and_edits_are_passed_on(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	remove_rows(sheet, 0x28, 2);
	assert_exact(sheet, SETTINGS("0x28=0x01", "serial=7", "0x30=0x45", "0x29=0x01"), 2);
	assert_outcome(sheet, SETTINGS("0x28=0x01"), EDIDFLASH_BAD_IMAGE, "table-doubts",
		       "1 byte in doubt: 0x29");
	free(sheet);
}

static void a_setting_is_an_edit_where_nothing_was_asked(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	set_value(sheet, 0x28, 'h', 0x07);
	assert_exact(sheet, SETTINGS("0x28=0x45"), 1);
	free(sheet);
}

static void a_wrong_answer_is_refused(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	remove_rows(sheet, 0x28, 2);
	assert_outcome(sheet, SETTINGS("0x28=0x01", "0x29=0x02"), EDIDFLASH_BAD_IMAGE,
		       "table-checksum", "0x28, 0x29");
	assert_outcome(sheet, SETTINGS("0x28=0x01", "0x29=one"), EDIDFLASH_BAD_ARGUMENT,
		       "bad-setting", "0x29=one");
	free(sheet);
}

static void an_answer_may_correct_a_byte_that_seemed_settled(void **state)
{
	struct sheet *sheet = two_columns();

	(void)state;
	set_value(sheet, 0x30, 'h', 0x07);
	set_value(sheet, 0x30, 'b', 0x07);
	remove_rows(sheet, 0x28, 1);
	assert_exact(sheet, SETTINGS("0x28=0x01", "0x30=0x01"), 0);
	free(sheet);
}

static void answering_the_checksum_leaves_it_to_validation(void **state)
{
	struct sheet *sheet = two_columns();
	char checksum[16];

	(void)state;
	remove_rows(sheet, 0x28, 1);
	snprintf(checksum, sizeof(checksum), "0x7f=0x%02x", sheet->data[0x7f]);
	assert_outcome(sheet, SETTINGS("0x28=0x02", checksum), EDIDFLASH_FAULTY, "bad-checksum",
		       "0x7f");
	free(sheet);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(two_columns_outvote_the_third),
		cmocka_unit_test(the_checksum_settles_one_byte),
		cmocka_unit_test(the_checksum_does_not_settle_two),
		cmocka_unit_test(the_checksum_settles_one_byte_in_each_block),
		cmocka_unit_test(the_checksum_supplies_no_value_that_is_not_printed),
		cmocka_unit_test(the_checksum_confirms_bytes_that_are_printed_once),
		cmocka_unit_test(a_wrong_checksum_reopens_majorities),
		cmocka_unit_test(a_wrong_checksum_with_no_suspect_is_left_to_validation),
		cmocka_unit_test(rows_that_changed_places_are_in_doubt),
		cmocka_unit_test(names_narrow_down_where_an_unnumbered_row_is_lost),
		cmocka_unit_test(a_table_that_breaks_off_lists_the_rest),
		cmocka_unit_test(damage_past_the_declared_blocks_is_left_out),
		cmocka_unit_test(answers_are_used_up_and_edits_are_passed_on),
		cmocka_unit_test(a_setting_is_an_edit_where_nothing_was_asked),
		cmocka_unit_test(a_wrong_answer_is_refused),
		cmocka_unit_test(an_answer_may_correct_a_byte_that_seemed_settled),
		cmocka_unit_test(answering_the_checksum_leaves_it_to_validation),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
