/* SPDX-License-Identifier: MIT */
/* Lines of bytes that are damaged, and must not pass for an EDID. */
#include <string.h>

#include "edid/block.h"
#include "format/reading.h"

static void lost_row_is_named_by_its_offset(void **state)
{
	struct edid edid = sample_edid(2, 1);
	struct file file = print_dump(&edid, &with_offsets);

	(void)state;
	remove_line(&file, 4);
	assert_refused(&file, "bad-offset", "Line 4: the offset is 0x40 where 0x30 comes next");
}

static void lost_row_without_offsets_is_counted(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file = print_dump(&edid, NULL);

	(void)state;
	remove_line(&file, 8);
	assert_refused(&file, "short-dump",
		       "Line 7: the hex dump from line 1 ends here, after 112");
}

static void swapped_rows_are_refused_although_the_checksum_passes(void **state)
{
	const struct layout commented = { .before = "/* 0x@02x */ ", .byte = "0x%02x," };
	const struct layout byte_like = { .before = "@02x " };
	const struct layout *layouts[] = { &with_offsets, &swapped_words, &commented, &byte_like };
	struct edid edid = sample_edid(1, 2);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		for (size_t line = 2; line < 8; line++) {
			struct file file = print_dump(&edid, layouts[i]);

			swap_with_next_line(&file, line);
			assert_refused(&file, "bad-offset", "out of order");
		}
}

static void thoroughly_shuffled_rows_are_refused(void **state)
{
	struct edid edid = sample_edid(1, 2);
	struct file file = print_dump(&edid, &with_offsets);

	(void)state;
	for (size_t line = 2; line < 8; line += 2)
		swap_with_next_line(&file, line);
	assert_refused(&file, "bad-offset", "Line 2");
}

static void repeated_row_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 3);
	struct file file = { 0 };

	(void)state;
	/* The doubled row weighs as much as the one it pushes out, so the checksum passes. */
	memcpy(edid.data + 0x30, edid.data + 0x70, 16);
	edid.data[0x6e] = 0;
	edid.data[0x20] -= ef_sum(edid.data, BLOCK);
	add_hex(&file, edid.data, 0x40);
	add_hex(&file, edid.data + 0x30, 0x50);
	assert_refused(&file, "doubled-row", "Line 5");
}

static void lost_byte_is_not_taken_for_a_missing_checksum(void **state)
{
	struct edid edid = sample_edid(1, 4);
	struct file file = { 0 };

	(void)state;
	add_hex(&file, edid.data, 0x2f);
	add_hex(&file, edid.data + 0x30, 0x50);
	assert_refused(&file, "odd-row",
		       "Line 3: 15 bytes can be read where the other rows have 16");
}

static void missing_checksum_is_left_to_the_caller(void **state)
{
	struct edid edid = sample_edid(1, 4);
	struct file file = { 0 };

	(void)state;
	add_rows(&file, edid.data, BLOCK - 1, &c_array);
	assert_reads_with_note(&file, edid.data, BLOCK - 1, "one-byte-short");
}

static void mistyped_byte_names_its_line(void **state)
{
	static const char *const typos[] = { "5a 5O 5a", "5a 5 5a", "5a 55a 5a", "5a 5a 5a 5a" };
	struct edid edid = sample_edid(1, 5);

	(void)state;
	memset(edid.data + 0x45, 0x5a, 3);
	fix_checksums(edid.data, edid.size);
	for (size_t i = 0; i < ARRAY_SIZE(typos); i++) {
		struct file file = print_dump(&edid, NULL);
		struct edidflash_findings *findings = edidflash_findings_new();

		replace(&file, "5a 5a 5a", typos[i]);
		assert_null(take(&file, 0, findings));
		assert_finding(findings, edidflash_findings_error(findings)->code, "Line 5:");
		edidflash_findings_free(findings);
		discard(&file);
	}
}

static void lost_digit_in_a_hex_string_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 5);
	struct file file = print_dump(&edid, &(struct layout){ .between = "", .width = BLOCK });

	(void)state;
	replace(&file, "5274", "574");
	assert_refused(&file, "half-byte", "Line 1");
}

static void unread_byte_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 6);
	struct file file = print_dump(&edid, &with_offsets);

	(void)state;
	replace(&file, "52 74", "52 XX");
	assert_refused(&file, "unread-byte", "Line 1: byte 0x09");
}

static void words_without_a_header_are_refused(void **state)
{
	struct edid garbage = { .size = BLOCK };
	uint64_t seed = 10;
	struct file file;

	(void)state;
	random_fill(&seed, garbage.data, garbage.size);
	file = print_dump(&garbage, &swapped_words);
	assert_refused(&file, "unknown-byte-order", "hexdump -C");
}

static void another_dump_does_not_complete_a_truncated_edid(void **state)
{
	struct edid edid = sample_edid(2, 12);
	uint8_t zeros[BLOCK] = { 0 };

	(void)state;
	edid.data[BLOCK + 9]++;
	for (int i = 0; i < 2; i++) {
		struct file file = { 0 };

		add_hex(&file, edid.data, BLOCK);
		add(&file, "DPCD:\n");
		add_hex(&file, i ? zeros : edid.data + BLOCK, BLOCK);
		assert_reads(&file, edid.data, BLOCK);
	}
}

static void blocks_out_of_order_are_not_joined(void **state)
{
	struct edid edid = sample_edid(3, 13);
	struct file file =
		print_dump(&edid, &(struct layout){ .before = "<BLOCK@b>", .width = BLOCK });

	(void)state;
	swap_with_next_line(&file, 2);
	assert_reads(&file, edid.data, BLOCK);
}

static void star_without_offsets_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file = print_dump(&edid, NULL);

	(void)state;
	remove_line(&file, 5);
	insert_line(&file, 5, "*");
	assert_refused(&file, "uncounted-repeat", "Line 6");
}

static void extra_row_is_refused_unless_the_edid_is_sound_without_it(void **state)
{
	struct edid edid = sample_edid(1, 3);
	struct file file;

	(void)state;
	edid.data[0x6e] = 0;
	file = print_dump(&edid, NULL);
	insert_line(&file, 4, "10 11 12 13 14 15 16 17 18 19 1a 1b 1c 1d 1e 1f");
	assert_refused(&file, "partial-block", "144 bytes");
}

static void mistyped_byte_is_quoted(void **state)
{
	const struct layout *layouts[] = { &with_offsets, &kernel_log, NULL };
	struct edid edid = sample_edid(2, 5);

	(void)state;
	for (size_t i = 0; i < 16 * ARRAY_SIZE(layouts); i++) {
		struct edid marked = edid;
		struct file file;

		for (size_t at = 8; at < marked.size; at++)
			if (marked.data[at] == 0xa0)
				marked.data[at]++;
		marked.data[0x40 + i % 16] = 0xa0;
		file = print_dump(&marked, layouts[i / 16]);
		replace(&file, "a0", "aO");
		assert_refused(&file, "not-a-byte", "Line 5: \"aO\"");
	}
}

static void total_is_not_taken_from_a_shifted_block(void **state)
{
	struct edid edid = sample_edid(2, 5);
	struct file file;

	(void)state;
	edid.data[0x8e] = 22;
	file = print_dump(&edid, NULL);
	remove_line(&file, 4);
	assert_refused(&file, "partial-block", "after 240 bytes, which");
}

static void dump_that_breaks_off_in_its_first_row_is_pointed_out(void **state)
{
	struct file file = { 0 };

	(void)state;
	add(&file, "Hi,\n> 00: 00 ff ff ff ff ff ff 00 52 74 09\nthanks\n");
	assert_refused(&file, "short-dump", "Line 2");
}

static void expression_is_not_read_as_its_first_operand(void **state)
{
	struct edid edid = sample_edid(1, 15);
	struct file file;

	(void)state;
	edid.data[0x40] = 0xa5;
	fix_checksums(edid.data, edid.size);
	file = print_dump(&edid, &(struct layout){ .byte = "0x%02x", .after = ",", .width = 1 });
	remove_line(&file, 0x41);
	insert_line(&file, 0x41, "0x80 | 0x25,");
	assert_refused(&file, "unclear-row", "Line 65");
}

static void preprocessor_branches_are_refused(void **state)
{
	struct edid edid = sample_edid(2, 15);
	struct file file = print_dump(&edid, &c_array);

	(void)state;
	insert_line(&file, 9, "#ifdef WITH_AUDIO");
	assert_refused(&file, "conditional-bytes", "Line 9");
}

static void padding_does_not_make_up_for_a_lost_row_of_zeros(void **state)
{
	struct edid edid = sample_edid(2, 1);
	struct file file;

	(void)state;
	memset(edid.data + 0xd0, 0, 16);
	fix_checksums(edid.data, edid.size);
	memset(edid.data + edid.size, 0, BLOCK);
	edid.size += BLOCK;
	file = print_dump(&edid, NULL);
	remove_line(&file, 14);
	assert_refused(&file, "partial-block", "after 368 bytes");
}

static void doubled_row_is_refused_where_blocks_are_labelled(void **state)
{
	(void)state;
	for (size_t blocks = 1; blocks <= 2; blocks++)
		for (size_t row = 1; row < 8 * blocks; row += 4) {
			struct edid edid = sample_edid(blocks, 3);
			struct file file = { 0 };

			for (size_t i = 0; i < 8 * blocks; i++)
				for (size_t copy = 0; copy <= (i == row); copy++) {
					add(&file, "[%02zx] GOOD ", i / 8);
					add_hex(&file, edid.data + 16 * i, 16);
				}
			assert_refused(&file, "doubled-row", "twice");
		}
}

static void two_dumps_in_one_are_refused(void **state)
{
	static const char *const partings[] = { "    ", "\t", "  |  ", "   <>   ", "\n" };
	struct edid left = sample_edid(1, 1), right = sample_edid(1, 2);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(partings); i++) {
		struct file file = { 0 };

		for (size_t row = 0; row < BLOCK; row += 16) {
			for (size_t at = row; at < row + 16; at++)
				add(&file, " %02x", left.data[at]);
			add(&file, "%s", partings[i]);
			add_hex(&file, right.data + row, 16);
		}
		assert_refused(&file, "mingled-dumps", *partings[i] == '\n' ? "Line 2" : "Line 1");
	}
}

static void offset_need_not_be_the_last_number_before_the_bytes(void **state)
{
	const struct layout rom = {
		.before = "when x\"@02X\" => d <= ", .byte = "x\"%02X\"", .after = ";", .width = 1
	};
	struct edid edid = sample_edid(2, 1);
	struct file file = print_dump(&edid, &rom);

	(void)state;
	remove_line(&file, 0xc1);
	assert_refused(&file, "bad-offset", "Line 193: the offset is 0xc1 where 0xc0");

	for (size_t at = 0; at < edid.size; at++) {
		if (at % 8 == 0)
			add(&file, at ? "\n0x%zx <edid+%zu>:" : "0x%zx <edid>:", 0x4040 + at, at);
		add(&file, "\t0x%02x", edid.data[at]);
	}
	assert_reads(&file, edid.data, edid.size);
}

static void masked_byte_is_quoted_and_not_its_neighbour(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file;

	(void)state;
	memcpy(edid.data + 0x73, "\x5a\x5b\x5c", 3);
	file = print_dump(&edid, NULL);
	replace(&file, "5a 5b 5c", "5a ** 5c");
	assert_refused(&file, "not-a-byte", "Line 8: \"**\" is not a byte");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(lost_row_is_named_by_its_offset),
		cmocka_unit_test(lost_row_without_offsets_is_counted),
		cmocka_unit_test(swapped_rows_are_refused_although_the_checksum_passes),
		cmocka_unit_test(thoroughly_shuffled_rows_are_refused),
		cmocka_unit_test(repeated_row_is_refused),
		cmocka_unit_test(lost_byte_is_not_taken_for_a_missing_checksum),
		cmocka_unit_test(missing_checksum_is_left_to_the_caller),
		cmocka_unit_test(mistyped_byte_names_its_line),
		cmocka_unit_test(lost_digit_in_a_hex_string_is_refused),
		cmocka_unit_test(unread_byte_is_refused),
		cmocka_unit_test(words_without_a_header_are_refused),
		cmocka_unit_test(another_dump_does_not_complete_a_truncated_edid),
		cmocka_unit_test(blocks_out_of_order_are_not_joined),
		cmocka_unit_test(star_without_offsets_is_refused),
		cmocka_unit_test(extra_row_is_refused_unless_the_edid_is_sound_without_it),
		cmocka_unit_test(mistyped_byte_is_quoted),
		cmocka_unit_test(total_is_not_taken_from_a_shifted_block),
		cmocka_unit_test(dump_that_breaks_off_in_its_first_row_is_pointed_out),
		cmocka_unit_test(expression_is_not_read_as_its_first_operand),
		cmocka_unit_test(preprocessor_branches_are_refused),
		cmocka_unit_test(padding_does_not_make_up_for_a_lost_row_of_zeros),
		cmocka_unit_test(doubled_row_is_refused_where_blocks_are_labelled),
		cmocka_unit_test(two_dumps_in_one_are_refused),
		cmocka_unit_test(offset_need_not_be_the_last_number_before_the_bytes),
		cmocka_unit_test(masked_byte_is_quoted_and_not_its_neighbour),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
