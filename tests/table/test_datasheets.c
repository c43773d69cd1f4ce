/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "table/sheet.h"

/* Returns the text for the caller to free. */
static char *read_shared(const char *name)
{
	FILE *file = open_test_data(name);
	char *text = NULL;
	size_t capacity = 0;

	assert_true(getdelim(&text, &capacity, '\0', file) > 0);
	fclose(file);
	return text;
}

static void assert_imports(const char *name, const char *panel, size_t most_doubts)
{
	char *text = read_shared(name), *hex, *at, path[64];
	struct import *first = import_text(text, NULL), *second;
	uint8_t truth[128];

	snprintf(path, sizeof(path), "panels/%s.hex", panel);
	at = hex = read_shared(path);
	for (size_t i = 0; i < sizeof(truth); i++)
		truth[i] = (uint8_t)strtoul(at, &at, 16);
	assert_int_equal(count_tables(text), 1);
	assert_in_range(first->doubts, 0, most_doubts);
	second = import_answered(text, first, truth);
	assert_true(is_exact(second, truth, sizeof(truth)));
	free_import(second);
	free_import(first);
	free(hex);
	free(text);
}

static void clean_tables_import_exactly(void **state)
{
	const char *panel = "B116XAN03.0";

	(void)state;
	assert_imports("panels/B116XAN03.0.datasheet.txt", panel, 0);
	assert_imports("samples/table-dec-hex.txt", panel, 0);
}

static void damaged_tables_leave_few_doubts_that_answers_settle(void **state)
{
	static const struct {
		const char *panel;
		size_t doubts;
	} sheets[] = {
		{ "B154EW09-V1", 0 },
		{ "B156XW04-V8", 2 },
		{ "B173HAN01.0", 9 },
		{ "B156XW04-V6", 30 },
	};
	char name[64];

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(sheets); i++) {
		snprintf(name, sizeof(name), "panels/%s.datasheet.txt", sheets[i].panel);
		assert_imports(name, sheets[i].panel, sheets[i].doubts);
	}
}

static void other_forms_are_no_tables(void **state)
{
	FILE *list = open_test_data("samples/expected.tsv");
	char file[64], name[80];
	size_t count = 0;

	(void)state;
	assert_int_equal(fscanf(list, "%*[^\n]"), 0);
	for (; fscanf(list, "%63s%*[^\n]", file) == 1; count++) {
		char *text;

		snprintf(name, sizeof(name), "samples/%s", file);
		text = read_shared(name);
		assert_int_equal(count_tables(text), !strcmp(file, "table-dec-hex.txt"));
		free(text);
	}
	assert_true(count > 30);
	fclose(list);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(clean_tables_import_exactly),
		cmocka_unit_test(damaged_tables_leave_few_doubts_that_answers_settle),
		cmocka_unit_test(other_forms_are_no_tables),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
