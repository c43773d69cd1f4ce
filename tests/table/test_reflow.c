/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "table/damage.h"
#include "table/flow.h"

static bool can_be_recovered(const struct style *style)
{
	return strpbrk(style->columns, "xi") && strpbrk(strpbrk(style->columns, "hbd") + 1, "hbd");
}

static bool advises_layout(const struct import *import)
{
	const struct edidflash_finding *finding = find_code(import->findings, "no-edid");

	return finding && strstr(finding->advice, "pdftotext -layout");
}

/* Answers the doubts truly, and fails on a wrong image. Returns whether there is an image. */
static bool import_answering(const char *text, const struct sheet *sheet, size_t *doubts)
{
	struct import *first = import_file(text),
		      *second = import_answered(text, first, sheet->data);
	bool exact = is_exact(second, sheet->data, sheet->size);

	if (!exact && second->status == EDIDFLASH_OK)
		fail_msg("%s: a wrong image", sheet->style->name);
	*doubts += first->doubts;
	free_import(first);
	free_import(second);
	return exact;
}

static void every_flow_is_read_if_rows_have_an_address_and_two_values(void **state)
{
	size_t tables = style_count * FLOWS, doubts = 0;

	(void)state;
	for (size_t i = 0; i < tables; i++) {
		struct sheet *sheet = new_sheet(&styles[i / FLOWS], 1 + i % 2, i);
		char *text = reflow_sheet(sheet, i % FLOWS);

		if (!import_answering(text, sheet, &doubts) && can_be_recovered(sheet->style))
			fail_msg("%s, flow %zu", sheet->style->name, i % FLOWS);
		free(text);
		free(sheet);
	}
	assert_true(20 * doubts < tables);
}

static void damage_never_gives_a_wrong_byte(void **state)
{
	size_t tables = 0, exact = 0, doubts = 0;

	(void)state;
	for (size_t i = 0; i < 3 * style_count * FLOWS; i++) {
		struct sheet *sheet = new_sheet(&styles[i / FLOWS % style_count], 1, i);
		uint64_t seed = i;
		char *text;

		for (size_t faults = 1 + i % 8; faults--;)
			damage_sheet(sheet, &seed);
		text = reflow_sheet(sheet, i % FLOWS);
		exact += import_answering(text, sheet, &doubts);
		tables += can_be_recovered(sheet->style);
		free(text);
		free(sheet);
	}
	assert_true(100 * exact >= 95 * tables);
}

static void swapped_rows_are_not_placed_by_order(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values"), 1, 1);
	struct sheet_row row = sheet->row[0x1b];
	size_t doubts = 0;
	char *text;

	(void)state;
	sheet->row[0x1b] = sheet->row[0x20];
	sheet->row[0x20] = row;
	text = reflow_sheet(sheet, PAGE_A_LINE);
	assert_true(import_answering(text, sheet, &doubts));
	free(text);
	free(sheet);
}

static void doubts_name_the_lines_of_the_file(void **state)
{
	struct sheet *sheet = new_sheet(style_named("semicolons"), 1, 1);

	(void)state;
	set_text(sheet, 0x4c, 'h', "?");
	set_text(sheet, 0x4c, 'b', "?");
	set_text(sheet, 0x4c, 'x', "0x4C");
	for (enum flow flow = 0; flow < FLOWS; flow++) {
		char *text = reflow_sheet(sheet, flow), expected[64];
		struct import *import = import_file(text);
		const struct edidflash_finding *finding =
			find_code(import->findings, "table-doubts");
		const char *address = strstr(text, "0x4C");
		size_t line = 1;

		for (const char *at = text; at < address; at++)
			line += *at == '\n';
		snprintf(expected, sizeof(expected), "0x4c (illegible, line %zu)", line);
		assert_true(finding && strstr(finding->message, expected));
		free_import(import);
		free(text);
	}
	free(sheet);
}

/* Prints the sheet in bands of @height rows, each of them column by column. */
static char *print_columns(const struct sheet *sheet, size_t height)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_text(&text, &size);

	for (size_t top = 0; top < sheet->rows; top += height)
		for (size_t column = 0; sheet->style->columns[column]; column++)
			for (size_t row = top; row < MIN(top + height, sheet->rows); row++)
				fprintf(out, "%s\n", sheet->row[row].cell[column]);
	assert_int_equal(fclose(out), 0);
	return text;
}

static void columns_pasted_in_turn_give_no_wrong_byte(void **state)
{
	static const size_t heights[] = { 2, 3, 8, 45, 128 };
	size_t doubts = 0;

	(void)state;
	for (size_t i = 0; i < style_count * ARRAY_SIZE(heights); i++) {
		struct sheet *sheet = new_sheet(&styles[i % style_count], 1, i);
		char *text = print_columns(sheet, heights[i / style_count]);

		import_answering(text, sheet, &doubts);
		free(text);
		free(sheet);
	}
}

static void rows_beyond_recovery_are_refused_with_advice(void **state)
{
	struct sheet *sheet = new_sheet(style_named("hex alone"), 1, 1);
	char *text = reflow_sheet(sheet, CELL_A_LINE);
	struct import *import = import_file(text);

	(void)state;
	assert_true(advises_layout(import));
	free_import(import);
	free(text);
	free(sheet);
}

static void two_tables_are_kept_apart(void **state)
{
	struct sheet *first = new_sheet(style_named("three values"), 1, 1);
	struct sheet *second = new_sheet(style_named("three values"), 2, 2);
	char *head = reflow_sheet(first, CELL_A_LINE), *tail = reflow_sheet(second, CELL_A_LINE),
	     *text;
	struct edidflash_source *source;

	(void)state;
	assert_true(asprintf(&text, "%s%s", head, tail) > 0);
	assert_int_equal(edidflash_source_parse(text, strlen(text), &source, NULL), EDIDFLASH_OK);
	for (size_t i = 0; i < 2; i++) {
		const struct edidflash_source_entry *entry = edidflash_source_get(source, i);
		const struct sheet *sheet = i ? second : first;

		assert_non_null(entry);
		assert_int_equal(edidflash_image_size(entry->image), sheet->size);
		assert_memory_equal(edidflash_image_data(entry->image), sheet->data, sheet->size);
	}
	edidflash_source_free(source);
	free(text);
	free(tail);
	free(head);
	free(second);
	free(first);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_flow_is_read_if_rows_have_an_address_and_two_values),
		cmocka_unit_test(damage_never_gives_a_wrong_byte),
		cmocka_unit_test(swapped_rows_are_not_placed_by_order),
		cmocka_unit_test(doubts_name_the_lines_of_the_file),
		cmocka_unit_test(columns_pasted_in_turn_give_no_wrong_byte),
		cmocka_unit_test(rows_beyond_recovery_are_refused_with_advice),
		cmocka_unit_test(two_tables_are_kept_apart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
