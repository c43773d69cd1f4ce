/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "edid/block.h"
#include "edid/image.h"
#include "table/sheet.h"

static void assert_imports(struct sheet *sheet)
{
	struct import *import = import_sheet(sheet, NULL);

	if (!is_exact(import, sheet->data, sheet->size))
		fail_msg("%s: %zu doubts in %zu bytes", sheet->style->name, import->doubts,
			 sheet->size);
	free_import(import);
	free(sheet);
}

static void every_layout_imports_exactly(void **state)
{
	uint64_t seed = 0;

	(void)state;
	for (size_t i = 0; i < style_count; i++)
		for (size_t round = 0; round < 6; round++)
			assert_imports(new_sheet(&styles[i], 1 + round % 2, seed++));
}

static bool is_sound(struct corpus_entry *entry)
{
	struct edidflash_image image = { entry->data, entry->size };

	return entry->size == ef_declared_size(entry->data, entry->size) &&
	       edidflash_image_validate(&image, NULL) == EDIDFLASH_OK;
}

/* A few are ambiguous as they stand: "step 10 16 22" has two pairs of hex and decimal. */
static void real_edids_import_in_every_layout(void **state)
{
	FILE *corpus = open_test_data("corpus/edids.tsv");
	static struct corpus_entry entry;
	size_t count = 0, doubts = 0;

	(void)state;
	for (size_t i = 0; read_corpus_entry(corpus, &entry); i++) {
		struct import *first, *second;
		struct sheet *sheet;
		char *text;

		if (i % 3 || entry.size > SHEET_BYTES || !is_sound(&entry))
			continue;
		sheet = new_sheet_of(&styles[count++ % style_count], entry.data, entry.size);
		text = print_sheet(sheet);
		first = import_text(text, NULL);
		second = import_answered(text, first, entry.data);
		assert_true(is_exact(second, entry.data, entry.size));
		doubts += first->doubts;
		free_import(first);
		free_import(second);
		free(text);
		free(sheet);
	}
	assert_true(100 * doubts < count);
	fclose(corpus);
}

static void values_may_follow_a_wrapped_name(void **state)
{
	struct sheet *sheet = new_sheet(style_named("grouped, pasted"), 1, 1);

	(void)state;
	set_text(sheet, 0x15, 'n', "Width is 34\ncm, rounded\nto 1 cm\n");
	set_text(sheet, 0x16, 'n', "Height is 19\n");
	set_text(sheet, 0x7f, 'n', "Checksum: all 128\nbytes add up to 00\n");
	assert_imports(sheet);
}

static void two_rows_that_ran_together_are_parted(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values, tabs"), 1, 1);
	const uint8_t *pair = &sheet->data[0x18];

	(void)state;
	set_text(sheet, 0x18, 'x', "18 19");
	snprintf(cell_of(sheet, 0x18, 'h'), CELL_SIZE, "%02X %02X", pair[0], pair[1]);
	snprintf(cell_of(sheet, 0x18, 'd'), CELL_SIZE, "%u %u", pair[0], pair[1]);
	remove_rows(sheet, 0x19, 1);
	assert_imports(sheet);
}

static void group_labels_may_be_written_downwards(void **state)
{
	static const char label[] = "Header Vendor EDID Coordinates Established ";
	struct sheet *sheet = new_sheet(style_named("grouped"), 1, 1);

	(void)state;
	for (size_t row = 0; row < sheet->rows; row++)
		set_text(sheet, row, 'g', (char[]){ label[row % strlen(label)], '\0' });
	assert_imports(sheet);
}

static void letters_that_look_like_digits_are_read(void **state)
{
	struct sheet *sheet = new_sheet(style_named("grouped"), 1, 1);

	(void)state;
	for (size_t row = 0x26; row < 0x36; row++) {
		set_text(sheet, row, 'h', row % 2 ? "O1" : "\u041e1");
		set_text(sheet, row, 'b', "Q000000l");
	}
	assert_imports(sheet);
}

static void rows_without_addresses_are_placed_by_order(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values, pasted"), 1, 1);

	(void)state;
	for (size_t row = 0x50; row < 0x80; row++)
		*cell_of(sheet, row, 'x') = '\0';
	assert_imports(sheet);
}

static void a_page_pasted_twice_counts_once(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values"), 1, 1);

	(void)state;
	for (size_t i = 0; i < 45; i++)
		insert_row(sheet, 90 + i, sheet->row[45 + i]);
	assert_imports(sheet);
}

static void pages_may_be_out_of_order(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values"), 1, 1);

	(void)state;
	for (size_t i = 0; i < 30; i++)
		insert_row(sheet, sheet->rows, sheet->row[45 + i]);
	remove_rows(sheet, 45, 30);
	assert_imports(sheet);
}

static void parts_may_stand_side_by_side(void **state)
{
	uint8_t data[128];

	(void)state;
	for (size_t seed = 0; seed < 30; seed++) {
		size_t parts = 2 + seed % 3, height = (sizeof(data) + parts - 1) / parts, size;
		struct import *import;
		char *text = NULL;
		FILE *out = open_text(&text, &size);

		make_edid(data, 1, seed);
		for (size_t row = 0; row < height; row++) {
			for (size_t at = row; at < sizeof(data); at += height)
				fprintf(out, "%02zX  Flag  %02X  %3u    ", at, data[at], data[at]);
			fputc('\n', out);
		}
		fclose(out);
		import = import_text(text, NULL);
		assert_true(is_exact(import, data, sizeof(data)));
		free_import(import);
		free(text);
	}
}

static void the_header_needs_no_rows(void **state)
{
	struct sheet *sheet = new_sheet(style_named("from one"), 1, 1);

	(void)state;
	remove_rows(sheet, 0, 8);
	assert_imports(sheet);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_layout_imports_exactly),
		cmocka_unit_test(real_edids_import_in_every_layout),
		cmocka_unit_test(values_may_follow_a_wrapped_name),
		cmocka_unit_test(two_rows_that_ran_together_are_parted),
		cmocka_unit_test(group_labels_may_be_written_downwards),
		cmocka_unit_test(letters_that_look_like_digits_are_read),
		cmocka_unit_test(rows_without_addresses_are_placed_by_order),
		cmocka_unit_test(a_page_pasted_twice_counts_once),
		cmocka_unit_test(pages_may_be_out_of_order),
		cmocka_unit_test(parts_may_stand_side_by_side),
		cmocka_unit_test(the_header_needs_no_rows),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
