/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "format/table/table.h"
#include "table/sheet.h"

/* Prints the bytes of an EDID, @width to a line, with offsets if there is a @prefix. */
static void assert_dump_is_left_alone(size_t width, const char *prefix)
{
	uint8_t data[256];
	char *text = NULL;
	size_t size;
	FILE *out = open_text(&text, &size);

	make_edid(data, 2, 1);
	for (size_t at = 0; at < sizeof(data); at++) {
		if (at % width == 0 && *prefix)
			fprintf(out, "%s%04zx:", prefix, at);
		fprintf(out, " %02x%s", data[at], (at + 1) % width ? "" : "\n");
	}
	fclose(out);
	assert_int_equal(count_tables(text), 0);
	free(text);
}

static void hex_dumps_are_no_tables(void **state)
{
	static const size_t widths[] = { 2, 3, 4, 8, 10, 16, 32 };

	(void)state;
	assert_dump_is_left_alone(1, "");
	for (size_t i = 0; i < ARRAY_SIZE(widths); i++) {
		assert_dump_is_left_alone(widths[i], "");
		assert_dump_is_left_alone(widths[i], " ");
		assert_dump_is_left_alone(widths[i], "[    2.500] edid: ");
	}
}

static void tables_of_other_bytes_are_no_edids(void **state)
{
	uint8_t blank[128], counting[128], noise[128];
	const uint8_t *const contents[] = { blank, counting, noise };
	uint64_t seed = 1;

	(void)state;
	memset(blank, 0xff, sizeof(blank));
	for (size_t i = 0; i < sizeof(counting); i++)
		counting[i] = (uint8_t)i;
	random_fill(&seed, noise, sizeof(noise));
	for (size_t i = 0; i < style_count * ARRAY_SIZE(contents); i++) {
		struct sheet *sheet =
			new_sheet_of(&styles[i % style_count], contents[i / style_count], 128);
		char *text = print_sheet(sheet);

		assert_int_equal(count_tables(text), 0);
		free(text);
		free(sheet);
	}
}

static void assert_next_table(const char *text, struct ef_table_cursor *cursor,
			      const struct sheet *sheet, size_t line)
{
	struct edidflash_image *image;
	struct ef_table *table;

	assert_int_equal(ef_table_find(text, strlen(text), cursor, &table, NULL), EDIDFLASH_OK);
	assert_non_null(table);
	assert_int_equal(ef_table_line(table), line);
	assert_int_equal(ef_table_take(table, NULL, NULL, &image, NULL), EDIDFLASH_OK);
	assert_int_equal(edidflash_image_size(image), sheet->size);
	assert_memory_equal(edidflash_image_data(image), sheet->data, sheet->size);
	assert_memory_equal(edidflash_image_data(ef_table_preview(table)), sheet->data,
			    sheet->size);
	edidflash_image_free(image);
	ef_table_free(table);
}

static void two_tables_in_one_text_are_kept_apart(void **state)
{
	enum {
		FIRST_ROW_LINE = 46
	};

	(void)state;
	for (size_t i = 0; i < style_count; i++) {
		struct sheet *first = new_sheet(&styles[i], 1, 1);
		struct sheet *second = new_sheet(&styles[(i + 1) % style_count], 2, 2);
		char *head = print_sheet(first), *tail = print_sheet(second), *text;
		struct ef_table_cursor cursor = { 0 };
		size_t lines = 0;

		for (const char *at = head; (at = strchr(at, '\n')); at++)
			lines++;
		assert_true(asprintf(&text, "%s%s", head, tail) > 0);
		assert_next_table(text, &cursor, first, FIRST_ROW_LINE);
		assert_next_table(text, &cursor, second, lines + FIRST_ROW_LINE);
		assert_int_equal(count_tables(text), 2);
		free(text);
		free(tail);
		free(head);
		free(second);
		free(first);
	}
}

static void a_text_cut_anywhere_gives_no_wrong_image(void **state)
{
	struct sheet *sheet = new_sheet(style_named("three values, tabs"), 1, 1);
	char *text = print_sheet(sheet);

	(void)state;
	for (size_t size = 0; size < strlen(text); size += 23) {
		char *cut = strndup(text, size);
		struct import *import = import_text(cut, NULL);

		assert_true(import->status == EDIDFLASH_BAD_IMAGE ||
			    is_exact(import, sheet->data, sheet->size));
		free_import(import);
		free(cut);
	}
	free(text);
	free(sheet);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hex_dumps_are_no_tables),
		cmocka_unit_test(tables_of_other_bytes_are_no_edids),
		cmocka_unit_test(two_tables_in_one_text_are_kept_apart),
		cmocka_unit_test(a_text_cut_anywhere_gives_no_wrong_image),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
