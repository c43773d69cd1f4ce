/* SPDX-License-Identifier: MIT */
/* Lines of bytes that are damaged, interrupted or irregular. */
#include <string.h>

#include "edid/block.h"
#include "format/reading.h"

static const struct layout with_offsets = { .before = "@04x: ", .text_column = "  " };
static const struct layout kernel_log = { .before = "[@t] \t[0@b] BAD  " };
static const struct layout array = { .byte = "0x%02x", .between = ", ", .after = "," };
static const struct layout swapped_words = {
	.before = "@07x ", .byte = "%04x", .group = 2, .little_endian = true
};

static struct file print(const struct edid *edid, const struct layout *layout)
{
	struct file file = { 0 };

	add_rows(&file, edid->data, edid->size, layout ? layout : &(struct layout){ 0 });
	return file;
}

static void lost_row_is_named_by_its_offset(void **state)
{
	struct edid edid = sample_edid(2, 1);
	struct file file = print(&edid, &with_offsets);

	(void)state;
	remove_line(&file, 4);
	assert_refused(&file, "bad-offset", "Line 4: the offset is 0x40 where 0x30 comes next");
}

static void lost_row_without_offsets_is_counted(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file = print(&edid, NULL);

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
			struct file file = print(&edid, layouts[i]);

			swap_with_next_line(&file, line);
			assert_refused(&file, "bad-offset", "out of order");
		}
}

static void thoroughly_shuffled_rows_are_refused(void **state)
{
	struct edid edid = sample_edid(1, 2);
	struct file file = print(&edid, &with_offsets);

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
	add_rows(&file, edid.data, BLOCK - 1, &array);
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
		struct file file = print(&edid, NULL);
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
	struct file file = print(&edid, &(struct layout){ .between = "", .width = BLOCK });

	(void)state;
	replace(&file, "5274", "574");
	assert_refused(&file, "half-byte", "Line 1");
}

static void hex_string_may_wrap_within_a_byte(void **state)
{
	struct edid edid = sample_edid(2, 5);
	struct file line = print(&edid, &(struct layout){ .between = "", .width = 512 });
	struct file file = { 0 };

	(void)state;
	for (size_t at = 0; at < line.size; at += 79)
		add(&file, "%.79s\n", line.data + at);
	discard(&line);
	assert_reads(&file, edid.data, edid.size);
}

static void unread_byte_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 6);
	struct file file = print(&edid, &with_offsets);

	(void)state;
	replace(&file, "52 74", "52 XX");
	assert_refused(&file, "unread-byte", "Line 1: byte 0x09");
}

static void unread_bytes_past_the_edid_do_no_harm(void **state)
{
	struct edid edid = sample_edid(1, 6);
	struct file file = print(&edid, &with_offsets);

	(void)state;
	add(&file, "0080: XX XX XX XX XX XX XX XX XX XX XX XX XX XX XX XX  XXXXXXXXXXXXXXXX\n");
	assert_reads_with_note(&file, edid.data, edid.size, "stray-bytes");
}

static void star_repeats_a_row_up_to_the_next_offset(void **state)
{
	struct edid edid = sample_edid(1, 7);
	struct file file = { 0 };

	(void)state;
	memset(edid.data + BLOCK, 0xff, BLOCK);
	add_rows(&file, edid.data, BLOCK + 16, &swapped_words);
	add(&file, "*\n0000100\n");
	assert_reads(&file, edid.data, 2 * BLOCK);
}

static void blank_chip_in_od_counts_in_octal(void **state)
{
	uint8_t blank[2 * BLOCK];
	struct file file = { 0 };

	(void)state;
	memset(blank, 0xff, sizeof(blank));
	add_rows(&file, blank, 16, &(struct layout){ .before = "@07o ", .foot = "*\n0000400\n" });
	assert_reads(&file, blank, sizeof(blank));
}

static void offsets_may_start_again_with_each_block(void **state)
{
	struct edid edid = sample_edid(3, 8);
	struct file file = { 0 };

	(void)state;
	edid.data[edid.size - 1]++;
	for (size_t block = 0; block < 3; block++) {
		add(&file, "\nBlock %zu:\n     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n",
		    block);
		add_rows(&file, edid.data + block * BLOCK, BLOCK, &with_offsets);
	}
	assert_reads(&file, edid.data, edid.size);
}

static void damaged_header_is_followed_through_a_busy_log(void **state)
{
	struct edid edid = sample_edid(2, 9);
	struct file file;

	(void)state;
	edid.data[0] = 0x50;
	edid.data[1] = 0x7f;
	edid.data[0x60]++;
	file = print(&edid, &kernel_log);
	insert_line(&file, 9, "[    9.5] usb 1-4: SerialNumber: 12");
	insert_line(&file, 5, "[    9.4] e1000e: eth0: 00 11 22 33 44 55 66 77");
	insert_line(&file, 2, "[    9.3] ad7879: be ready");
	assert_reads(&file, edid.data, edid.size);
}

static void damaged_header_still_gives_the_byte_order(void **state)
{
	struct edid edid = sample_edid(1, 9);
	struct file file;

	(void)state;
	memset(edid.data, 0, 8);
	file = print(&edid, &swapped_words);
	assert_reads(&file, edid.data, edid.size);
}

static void words_without_a_header_are_refused(void **state)
{
	struct edid garbage = { .size = BLOCK };
	uint64_t seed = 10;
	struct file file;

	(void)state;
	random_fill(&seed, garbage.data, garbage.size);
	file = print(&garbage, &swapped_words);
	assert_refused(&file, "unknown-byte-order", "hexdump -C");
}

static void bytes_after_a_complete_dump_are_not_taken(void **state)
{
	static const char *const sequels[] = {
		"de ad be ef\n",
		"00 11 22 33 44 55 66 77 88 99 aa bb cc dd ee ff\n",
		"\n10 items\n",
		"Checksum: 4a\n",
	};
	struct edid edid = sample_edid(1, 11);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(sequels); i++) {
		struct file file = print(&edid, NULL);

		add(&file, "%s", sequels[i]);
		assert_reads(&file, edid.data, edid.size);
	}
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

static void sound_extension_is_taken_from_after_other_text(void **state)
{
	struct edid edid = sample_edid(2, 12);
	struct file file = print(&edid, NULL);

	(void)state;
	insert_line(&file, 9, "```\n\nand the CTA part:\n\n```");
	assert_reads(&file, edid.data, edid.size);
}

static void blocks_out_of_order_are_not_joined(void **state)
{
	struct edid edid = sample_edid(3, 13);
	struct file file = print(&edid, &(struct layout){ .before = "<BLOCK@b>", .width = BLOCK });

	(void)state;
	swap_with_next_line(&file, 2);
	assert_reads(&file, edid.data, BLOCK);
}

static void blocks_may_share_a_line(void **state)
{
	struct edid edid = sample_edid(2, 13);
	struct file file = print(&edid, &(struct layout){ .before = "\"block@b\":\"",
							  .between = "",
							  .after = "\",",
							  .width = BLOCK });

	(void)state;
	replace(&file, "\n", "");
	assert_reads(&file, edid.data, edid.size);
}

static void rows_are_found_where_line_breaks_were_lost(void **state)
{
	const struct layout *layouts[] = { &with_offsets, &swapped_words, &kernel_log };
	struct edid edid = sample_edid(2, 13);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		struct file file = print(&edid, layouts[i]);

		while (strchr(file.data, '\n'))
			replace(&file, "\n", " ");
		assert_reads(&file, edid.data, edid.size);
	}
}

static void text_column_may_wrap_to_a_line_of_its_own(void **state)
{
	struct edid edid = sample_edid(2, 13);
	struct file file =
		print(&edid, &(struct layout){ .before = "@08x  ", .after = "\n|..6..<...|" });

	(void)state;
	assert_reads(&file, edid.data, edid.size);
}

static void stray_numbers_do_not_swallow_the_header(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file = print(
		&edid,
		&(struct layout){ .head = "{\n\"a\": 1,\n\"e\": [\n", .byte = "%d,", .width = 1 });

	(void)state;
	assert_reads(&file, edid.data, edid.size);
}

static void star_without_offsets_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file = print(&edid, NULL);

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
	file = print(&edid, NULL);
	insert_line(&file, 4, "10 11 12 13 14 15 16 17 18 19 1a 1b 1c 1d 1e 1f");
	assert_refused(&file, "partial-block", "144 bytes");
}

static void text_column_may_start_like_a_list(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file;

	(void)state;
	memcpy(edid.data + 0x40, ",E", 3);
	memcpy(edid.data + 0x50, "\"12 ", 5);
	file = print(&edid, &with_offsets);
	assert_reads(&file, edid.data, edid.size);
}

static void kernel_marks_each_block_on_its_own(void **state)
{
	static const char *const marks[] = { "[@t] [00] GOOD ", "[@t] [01] BAD  ",
					     "[@t] [02] ZERO " };
	struct edid edid = sample_edid(3, 13);
	struct file file = { 0 };

	(void)state;
	edid.data[BLOCK + 9]++;
	memset(edid.data + edid.size - BLOCK, 0, BLOCK);
	for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
		add_rows(&file, edid.data + i * BLOCK, BLOCK,
			 &(struct layout){ .before = marks[i] });
	assert_reads(&file, edid.data, edid.size);
}

static void date_above_a_dump_is_not_its_first_row(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file;

	(void)state;
	memset(edid.data, 0, 8);
	file = print(&edid, &(struct layout){ .head = "20260301\n" });
	assert_reads(&file, edid.data, edid.size);
}

static void fields_may_have_their_names_after_them(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file = { 0 };

	(void)state;
	for (size_t at = 0, size = 8; at < BLOCK; at += size, size = MIN(size % 5 + 1, BLOCK - at))
		add_rows(&file, edid.data + at, size, &(struct layout){ .after = " some field" });
	assert_reads(&file, edid.data, edid.size);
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
		file = print(&marked, layouts[i / 16]);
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
	file = print(&edid, NULL);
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

static void highlighted_bytes_are_read(void **state)
{
	static const char *const highlights[] = { "[b]52 74[/b]", "[COLOR=#ff0000]52[/COLOR] 74",
						  "**52** **74**", "<em>52</em> <u>74</u>" };
	struct edid edid = sample_edid(1, 5);

	(void)state;
	edid.data[BLOCK - 1]++;
	for (size_t i = 0; i < ARRAY_SIZE(highlights); i++) {
		struct file file = print(&edid, NULL);

		replace(&file, "52 74", highlights[i]);
		assert_reads(&file, edid.data, edid.size);
	}
}

static void annotated_array_is_read_as_a_compiler_would(void **state)
{
	struct edid edid = sample_edid(1, 14);
	struct file file = { 0 };

	(void)state;
	memcpy(edid.data + 8, "\x10\xac,A \n\x0c\xff", 8);
	edid.data[BLOCK - 1]++;
	add(&file, "u8 edid[128] = { 0, 0xff, 0xff, 0xff, /* 0x12, */ 0xff, 0xff, 0xff, 0, /* a\n"
		   "0x01, 0x02, long note */\n"
		   "// 0x11, 0x22,\n"
		   "0x10, 0xac, ',', 'A', // maker 0x10\n"
		   "' ', '\\n',\n"
		   "/* week */ 12, 255,\n");
	add_rows(&file, edid.data + 16, BLOCK - 16, &array);
	add(&file, "};\nu8 other[] = {\n");
	add_rows(&file, edid.data + 16, BLOCK, &array);
	assert_reads(&file, edid.data, edid.size);
}

static void expression_is_not_read_as_its_first_operand(void **state)
{
	struct edid edid = sample_edid(1, 15);
	struct file file;

	(void)state;
	edid.data[0x40] = 0xa5;
	fix_checksums(edid.data, edid.size);
	file = print(&edid, &(struct layout){ .byte = "0x%02x", .after = ",", .width = 1 });
	remove_line(&file, 0x41);
	insert_line(&file, 0x41, "0x80 | 0x25,");
	assert_refused(&file, "unclear-row", "Line 65");
}

static void preprocessor_branches_are_refused(void **state)
{
	struct edid edid = sample_edid(2, 15);
	struct file file = print(&edid, &array);

	(void)state;
	insert_line(&file, 9, "#ifdef WITH_AUDIO");
	assert_refused(&file, "conditional-bytes", "Line 9");
}

static void labelled_fields_are_joined(void **state)
{
	static const struct {
		const char *label;
		size_t size;
	} fields[] = {
		{ "header:", 8 },	 { "serial number:", 10 }, { "version:", 2 },
		{ "basic params:", 5 },	 { "chroma info:", 10 },   { "established:", 3 },
		{ "standard:", 16 },	 { "descriptor 1:", 18 },  { "descriptor 2:", 18 },
		{ "descriptor 3:", 18 }, { "descriptor 4:", 18 },  { "extensions:", 1 },
		{ "checksum:", 1 },
	};
	struct edid edid = sample_edid(1, 16);
	struct file file = { 0 };

	(void)state;
	for (size_t i = 0, at = 0; i < ARRAY_SIZE(fields); at += fields[i++].size) {
		add(&file, "%-17s", fields[i].label);
		add_rows(&file, edid.data + at, fields[i].size, &(struct layout){ .width = 18 });
	}
	assert_reads(&file, edid.data, edid.size);
}

static void registry_value_wraps_with_backslashes(void **state)
{
	const struct layout rest = { .before = "  ", .between = ",", .after = ",\\", .width = 25 };
	struct edid edid = sample_edid(2, 17);
	struct file file = { 0 };

	(void)state;
	edid.data[edid.size - 1]++;
	for (size_t at = 0; at < edid.size; at += BLOCK) {
		add(&file, "\"%zu\"=hex:", at / BLOCK);
		add_rows(&file, edid.data + at, 23, &rest);
		add_rows(&file, edid.data + at + 23, 100, &rest);
		add_rows(&file, edid.data + at + 123, 5, &(struct layout){ .between = "," });
	}
	add(&file, "\"CRU_Name\"=hex:01,02,03,04,05,06,07,08,09\n");
	assert_reads(&file, edid.data, edid.size);
}

static void dump_inside_a_json_string_is_unwrapped(void **state)
{
	struct edid edid = sample_edid(2, 18);
	struct file file = print(&edid, &(struct layout){ .head = "{\"xrandr\": \"EDID:\\r\\n",
							  .before = "\\t\\u0009",
							  .between = "",
							  .after = "\\r\\n",
							  .foot = "\"}" });

	(void)state;
	while (strchr(file.data, '\n'))
		replace(&file, "\n", "");
	assert_reads(&file, edid.data, edid.size);
}

static void edid_within_a_longer_dump_is_cut_out(void **state)
{
	uint8_t firmware[5 * BLOCK];
	uint64_t seed = 19;
	struct file file = { 0 };

	(void)state;
	random_fill(&seed, firmware, sizeof(firmware));
	make_edid(firmware + 0x93, 2, seed);
	add_rows(&file, firmware, sizeof(firmware), &with_offsets);
	assert_reads_with_note(&file, firmware + 0x93, 2 * BLOCK, "embedded-edid");
}

static void counting_bytes_are_no_ruler(void **state)
{
	uint8_t pattern[2 * BLOCK];
	struct file file = { 0 };

	(void)state;
	for (size_t i = 0; i < sizeof(pattern); i++)
		pattern[i] = (uint8_t)(i % BLOCK);
	add_hex(&file, pattern, sizeof(pattern));
	assert_reads(&file, pattern, sizeof(pattern));
	add_rendered(&file, pattern, sizeof(pattern), "dat");
	assert_reads(&file, pattern, sizeof(pattern));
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
	file = print(&edid, NULL);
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
	struct file file = print(&edid, &rom);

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

static void commented_hex_is_no_syslog_escape(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file;

	(void)state;
	edid.data[0x40] = 0x01;
	edid.data[0x41] = 0x1d;
	file = print(&edid, &(struct layout){ .before = "#", .between = "" });
	assert_reads(&file, edid.data, edid.size);
}

static void bytes_printed_from_signed_chars_are_read(void **state)
{
	static const struct {
		const char *mark;
		int digits;
	} notations[] = { { "", 2 }, { "", 1 }, { "0x", 2 } };
	struct edid edid = sample_edid(2, 1);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(notations); i++) {
		struct file file = { 0 };

		for (size_t at = 0; at < edid.size; at++)
			add(&file, "%s%0*x%c", notations[i].mark, notations[i].digits,
			    edid.data[at] | (edid.data[at] < 0x80 ? 0 : ~0xffu),
			    at % 16 == 15 ? '\n' : ' ');
		assert_reads(&file, edid.data, edid.size);
	}
}

static void memory_words_may_have_their_first_byte_on_the_right(void **state)
{
	struct edid edid = sample_edid(2, 1);
	struct file file = { 0 };

	(void)state;
	for (size_t word = 0; word < edid.size / 32; word++) {
		add(&file, "  .INIT_%02zX(256'h", word);
		for (size_t i = 32; i-- > 0;)
			add(&file, "%02X", edid.data[32 * word + i]);
		add(&file, "),\n");
	}
	assert_reads(&file, edid.data, edid.size);
}

static void masked_byte_is_quoted_and_not_its_neighbour(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file;

	(void)state;
	memcpy(edid.data + 0x73, "\x5a\x5b\x5c", 3);
	file = print(&edid, NULL);
	replace(&file, "5a 5b 5c", "5a ** 5c");
	assert_refused(&file, "not-a-byte", "Line 8: \"**\" is not a byte");
}

static void number_above_a_dump_does_not_swallow_its_offsets(void **state)
{
	static const char *const titles[] = { "12\n", "1.\n", "B)\n", "0\n", "10:42\n" };
	static const struct layout layouts[] = { { .before = "@02x: " }, { .before = "@02X | " } };
	struct edid edid = sample_edid(1, 1);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(titles); i++)
		for (size_t j = 0; j < ARRAY_SIZE(layouts); j++) {
			struct file file = print(&edid, &layouts[j]);

			insert_line(&file, 1, titles[i]);
			assert_reads(&file, edid.data, edid.size);
		}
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
		cmocka_unit_test(hex_string_may_wrap_within_a_byte),
		cmocka_unit_test(unread_byte_is_refused),
		cmocka_unit_test(unread_bytes_past_the_edid_do_no_harm),
		cmocka_unit_test(star_repeats_a_row_up_to_the_next_offset),
		cmocka_unit_test(blank_chip_in_od_counts_in_octal),
		cmocka_unit_test(offsets_may_start_again_with_each_block),
		cmocka_unit_test(damaged_header_is_followed_through_a_busy_log),
		cmocka_unit_test(damaged_header_still_gives_the_byte_order),
		cmocka_unit_test(words_without_a_header_are_refused),
		cmocka_unit_test(bytes_after_a_complete_dump_are_not_taken),
		cmocka_unit_test(another_dump_does_not_complete_a_truncated_edid),
		cmocka_unit_test(sound_extension_is_taken_from_after_other_text),
		cmocka_unit_test(blocks_out_of_order_are_not_joined),
		cmocka_unit_test(blocks_may_share_a_line),
		cmocka_unit_test(rows_are_found_where_line_breaks_were_lost),
		cmocka_unit_test(text_column_may_wrap_to_a_line_of_its_own),
		cmocka_unit_test(stray_numbers_do_not_swallow_the_header),
		cmocka_unit_test(star_without_offsets_is_refused),
		cmocka_unit_test(extra_row_is_refused_unless_the_edid_is_sound_without_it),
		cmocka_unit_test(text_column_may_start_like_a_list),
		cmocka_unit_test(kernel_marks_each_block_on_its_own),
		cmocka_unit_test(date_above_a_dump_is_not_its_first_row),
		cmocka_unit_test(fields_may_have_their_names_after_them),
		cmocka_unit_test(mistyped_byte_is_quoted),
		cmocka_unit_test(total_is_not_taken_from_a_shifted_block),
		cmocka_unit_test(dump_that_breaks_off_in_its_first_row_is_pointed_out),
		cmocka_unit_test(highlighted_bytes_are_read),
		cmocka_unit_test(annotated_array_is_read_as_a_compiler_would),
		cmocka_unit_test(expression_is_not_read_as_its_first_operand),
		cmocka_unit_test(preprocessor_branches_are_refused),
		cmocka_unit_test(labelled_fields_are_joined),
		cmocka_unit_test(registry_value_wraps_with_backslashes),
		cmocka_unit_test(dump_inside_a_json_string_is_unwrapped),
		cmocka_unit_test(edid_within_a_longer_dump_is_cut_out),
		cmocka_unit_test(counting_bytes_are_no_ruler),
		cmocka_unit_test(padding_does_not_make_up_for_a_lost_row_of_zeros),
		cmocka_unit_test(doubled_row_is_refused_where_blocks_are_labelled),
		cmocka_unit_test(two_dumps_in_one_are_refused),
		cmocka_unit_test(offset_need_not_be_the_last_number_before_the_bytes),
		cmocka_unit_test(commented_hex_is_no_syslog_escape),
		cmocka_unit_test(bytes_printed_from_signed_chars_are_read),
		cmocka_unit_test(memory_words_may_have_their_first_byte_on_the_right),
		cmocka_unit_test(masked_byte_is_quoted_and_not_its_neighbour),
		cmocka_unit_test(number_above_a_dump_does_not_swallow_its_offsets),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
