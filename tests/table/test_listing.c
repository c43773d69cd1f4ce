/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "table/sheet.h"

/* The caller frees @text. */
static void write_table(const uint8_t *data, size_t size, char **text)
{
	struct edidflash_image *image = edidflash_image_new(data, size);
	size_t length;

	assert_int_equal(edidflash_image_render(image, "table", text, &length, NULL), EDIDFLASH_OK);
	edidflash_image_free(image);
}

static void assert_reads_as(const char *text, const uint8_t *data, size_t size)
{
	struct edidflash_source *source;
	struct edidflash_image *image;

	assert_int_equal(edidflash_source_parse(text, strlen(text), &source, NULL), EDIDFLASH_OK);
	assert_int_equal(edidflash_source_take(source, 0, NULL, NULL, &image, NULL), EDIDFLASH_OK);
	assert_int_equal(edidflash_image_size(image), size);
	assert_memory_equal(edidflash_image_data(image), data, size);
	edidflash_image_free(image);
	edidflash_source_free(source);
}

static void assert_round_trip(const uint8_t *data, size_t size)
{
	char *text;

	write_table(data, size, &text);
	assert_reads_as(text, data, size);
	free(text);
}

static void any_bytes_read_back(void **state)
{
	static const size_t sizes[] = { 1, 7, 127, 128, 129, 256, 257, 1000, EDIDFLASH_MAX_SIZE };
	static uint8_t data[EDIDFLASH_MAX_SIZE];
	uint64_t seed = 1;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		random_fill(&seed, data, sizes[i]);
		assert_round_trip(data, sizes[i]);
		memset(data, 0xff, sizes[i]);
		assert_round_trip(data, sizes[i]);
	}
}

static void every_real_edid_reads_back(void **state)
{
	FILE *corpus = open_test_data("corpus/edids.tsv");
	static struct corpus_entry entry;

	(void)state;
	while (read_corpus_entry(corpus, &entry))
		assert_round_trip(entry.data, entry.size);
	fclose(corpus);
}

static void rows_have_names_and_decoded_values(void **state)
{
	uint8_t data[128];
	char *text;

	(void)state;
	make_edid(data, 1, 1);
	write_table(data, sizeof(data), &text);
	assert_non_null(strstr(text, "\n08       52   01010010   82  "));
	assert_non_null(strstr(text, "manufacturer: TST\n09       74   01110100  116\n"));
	free(text);
}

static void a_table_reads_back_without_its_title(void **state)
{
	uint8_t data[512];

	(void)state;
	for (uint64_t seed = 0; seed < 40; seed++) {
		size_t blocks = 1 + seed % 4;
		char *text;

		make_edid(data, blocks, seed);
		write_table(data, blocks * 128, &text);
		assert_reads_as(text + strcspn(text, "\n"), data, blocks * 128);
		free(text);
	}
}

static void a_damaged_table_is_read_as_any_other(void **state)
{
	struct import *import;
	uint8_t data[128];
	char *text, *row;

	(void)state;
	make_edid(data, 1, 1);
	write_table(data, sizeof(data), &text);
	strstr(text, "\n08       52")[10] = '7';
	assert_reads_as(text, data, sizeof(data));
	row = strstr(text, "\n30  ") + 1;
	memset(row, ' ', strcspn(row, "\n"));
	import = import_text(text, NULL);
	assert_finding(import->findings, "table-doubts", "1 byte in doubt: 0x30 (no row)");
	free_import(import);
	free(text);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_bytes_read_back),
		cmocka_unit_test(every_real_edid_reads_back),
		cmocka_unit_test(rows_have_names_and_decoded_values),
		cmocka_unit_test(a_table_reads_back_without_its_title),
		cmocka_unit_test(a_damaged_table_is_read_as_any_other),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
