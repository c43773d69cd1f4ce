/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "table/damage.h"

enum outcome {
	EXACT,
	REFUSED,
	WRONG
};

/* Imports a table with @faults, and answers its doubts truly. */
static enum outcome import_damaged(const struct style *style, size_t faults, uint64_t seed)
{
	struct sheet *sheet = new_sheet(style, seed % 4 ? 1 : 2, seed);
	struct import *first, *second;
	enum outcome outcome;
	char *text;

	while (faults--)
		damage_sheet(sheet, &seed);
	text = print_sheet(sheet);
	first = import_text(text, NULL);
	second = import_answered(text, first, sheet->data);
	outcome = second->status == EDIDFLASH_OK ? WRONG : REFUSED;
	if (is_exact(second, sheet->data, sheet->size))
		outcome = EXACT;
	free_import(first);
	free_import(second);
	free(text);
	free(sheet);
	return outcome;
}

static bool prints_bytes_twice(const struct style *style)
{
	return strpbrk(strpbrk(style->columns, "hbd") + 1, "hbd") != NULL;
}

static void one_fault_never_gives_a_wrong_byte(void **state)
{
	uint64_t seed = 0;

	(void)state;
	for (size_t i = 0; i < style_count; i++)
		for (size_t round = 0; round < 16; round++, seed++)
			if (import_damaged(&styles[i], 1, seed) == WRONG)
				fail_msg("%s, seed %zu", styles[i].name, (size_t)seed);
}

/* In a single column, two faults can cancel out in the checksum and leave no trace. */
static void many_faults_never_give_a_wrong_byte_and_answers_mend_them(void **state)
{
	size_t counts[WRONG + 1] = { 0 };

	(void)state;
	for (size_t seed = 0; seed < 500; seed++)
		if (prints_bytes_twice(&styles[seed % style_count]))
			counts[import_damaged(&styles[seed % style_count], 2 + seed % 7, seed)]++;
	assert_int_equal(counts[WRONG], 0);
	/* Two columns of a row may be damaged alike, which only the checksum shows. */
	assert_true(100 * counts[REFUSED] <= counts[EXACT]);
}

static void a_wrong_answer_is_never_taken(void **state)
{
	size_t asked = 0;

	(void)state;
	for (uint64_t seed = 0; seed < 200; seed++) {
		struct sheet *sheet = new_sheet(&styles[seed % style_count], 1, seed);
		struct import *first, *second;
		uint64_t dice = seed;
		char *text;

		damage_sheet(sheet, &dice);
		remove_rows(sheet, 8 + random_below(&dice, 100), 1);
		text = print_sheet(sheet);
		first = import_text(text, NULL);
		if (first->doubts) {
			sheet->data[first->doubt[random_below(&dice, (uint32_t)first->doubts)]] ^=
				0x10;
			second = import_answered(text, first, sheet->data);
			assert_int_not_equal(second->status, EDIDFLASH_OK);
			free_import(second);
			asked++;
		}
		free_import(first);
		free(text);
		free(sheet);
	}
	assert_true(asked > 190);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_fault_never_gives_a_wrong_byte),
		cmocka_unit_test(many_faults_never_give_a_wrong_byte_and_answers_mend_them),
		cmocka_unit_test(a_wrong_answer_is_never_taken),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
