/* SPDX-License-Identifier: MIT */
/* Lines of bytes that are interrupted or irregular, and can still be read. */
#include <string.h>

#include "edid/block.h"
#include "format/reading.h"

static void hex_string_may_wrap_within_a_byte(void **state)
{
	struct edid edid = sample_edid(2, 5);
	struct file line = print_dump(&edid, &(struct layout){ .between = "", .width = 512 });
	struct file file = { 0 };

	(void)state;
	for (size_t at = 0; at < line.size; at += 79)
		add(&file, "%.79s\n", line.data + at);
	discard(&line);
	assert_reads(&file, edid.data, edid.size);
}

static void unread_bytes_past_the_edid_do_no_harm(void **state)
{
	struct edid edid = sample_edid(1, 6);
	struct file file = print_dump(&edid, &with_offsets);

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
	file = print_dump(&edid, &kernel_log);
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
	file = print_dump(&edid, &swapped_words);
	assert_reads(&file, edid.data, edid.size);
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
		struct file file = print_dump(&edid, NULL);

		add(&file, "%s", sequels[i]);
		assert_reads(&file, edid.data, edid.size);
	}
}

static void sound_extension_is_taken_from_after_other_text(void **state)
{
	struct edid edid = sample_edid(2, 12);
	struct file file = print_dump(&edid, NULL);

	(void)state;
	insert_line(&file, 9, "```\n\nand the CTA part:\n\n```");
	assert_reads(&file, edid.data, edid.size);
}

static void blocks_may_share_a_line(void **state)
{
	struct edid edid = sample_edid(2, 13);
	struct file file = print_dump(&edid, &(struct layout){ .before = "\"block@b\":\"",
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
		struct file file = print_dump(&edid, layouts[i]);

		while (strchr(file.data, '\n'))
			replace(&file, "\n", " ");
		assert_reads(&file, edid.data, edid.size);
	}
}

static void text_column_may_wrap_to_a_line_of_its_own(void **state)
{
	struct edid edid = sample_edid(2, 13);
	struct file file =
		print_dump(&edid, &(struct layout){ .before = "@08x  ", .after = "\n|..6..<...|" });

	(void)state;
	assert_reads(&file, edid.data, edid.size);
}

static void stray_numbers_do_not_swallow_the_header(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file = print_dump(
		&edid,
		&(struct layout){ .head = "{\n\"a\": 1,\n\"e\": [\n", .byte = "%d,", .width = 1 });

	(void)state;
	assert_reads(&file, edid.data, edid.size);
}

static void text_column_may_start_like_a_list(void **state)
{
	struct edid edid = sample_edid(1, 13);
	struct file file;

	(void)state;
	memcpy(edid.data + 0x40, ",E", 3);
	memcpy(edid.data + 0x50, "\"12 ", 5);
	file = print_dump(&edid, &with_offsets);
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
	file = print_dump(&edid, &(struct layout){ .head = "20260301\n" });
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

static void highlighted_bytes_are_read(void **state)
{
	static const char *const highlights[] = { "[b]52 74[/b]", "[COLOR=#ff0000]52[/COLOR] 74",
						  "**52** **74**", "<em>52</em> <u>74</u>" };
	struct edid edid = sample_edid(1, 5);

	(void)state;
	edid.data[BLOCK - 1]++;
	for (size_t i = 0; i < ARRAY_SIZE(highlights); i++) {
		struct file file = print_dump(&edid, NULL);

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
	add_rows(&file, edid.data + 16, BLOCK - 16, &c_array);
	add(&file, "};\nu8 other[] = {\n");
	add_rows(&file, edid.data + 16, BLOCK, &c_array);
	assert_reads(&file, edid.data, edid.size);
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
	struct file file = print_dump(&edid, &(struct layout){ .head = "{\"xrandr\": \"EDID:\\r\\n",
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

static void commented_hex_is_no_syslog_escape(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file;

	(void)state;
	edid.data[0x40] = 0x01;
	edid.data[0x41] = 0x1d;
	file = print_dump(&edid, &(struct layout){ .before = "#", .between = "" });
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

static void number_above_a_dump_does_not_swallow_its_offsets(void **state)
{
	static const char *const titles[] = { "12\n", "1.\n", "B)\n", "0\n", "10:42\n" };
	static const struct layout layouts[] = { { .before = "@02x: " }, { .before = "@02X | " } };
	struct edid edid = sample_edid(1, 1);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(titles); i++)
		for (size_t j = 0; j < ARRAY_SIZE(layouts); j++) {
			struct file file = print_dump(&edid, &layouts[j]);

			insert_line(&file, 1, titles[i]);
			assert_reads(&file, edid.data, edid.size);
		}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hex_string_may_wrap_within_a_byte),
		cmocka_unit_test(unread_bytes_past_the_edid_do_no_harm),
		cmocka_unit_test(star_repeats_a_row_up_to_the_next_offset),
		cmocka_unit_test(blank_chip_in_od_counts_in_octal),
		cmocka_unit_test(offsets_may_start_again_with_each_block),
		cmocka_unit_test(damaged_header_is_followed_through_a_busy_log),
		cmocka_unit_test(damaged_header_still_gives_the_byte_order),
		cmocka_unit_test(bytes_after_a_complete_dump_are_not_taken),
		cmocka_unit_test(sound_extension_is_taken_from_after_other_text),
		cmocka_unit_test(blocks_may_share_a_line),
		cmocka_unit_test(rows_are_found_where_line_breaks_were_lost),
		cmocka_unit_test(text_column_may_wrap_to_a_line_of_its_own),
		cmocka_unit_test(stray_numbers_do_not_swallow_the_header),
		cmocka_unit_test(text_column_may_start_like_a_list),
		cmocka_unit_test(kernel_marks_each_block_on_its_own),
		cmocka_unit_test(date_above_a_dump_is_not_its_first_row),
		cmocka_unit_test(fields_may_have_their_names_after_them),
		cmocka_unit_test(highlighted_bytes_are_read),
		cmocka_unit_test(annotated_array_is_read_as_a_compiler_would),
		cmocka_unit_test(labelled_fields_are_joined),
		cmocka_unit_test(registry_value_wraps_with_backslashes),
		cmocka_unit_test(dump_inside_a_json_string_is_unwrapped),
		cmocka_unit_test(edid_within_a_longer_dump_is_cut_out),
		cmocka_unit_test(counting_bytes_are_no_ruler),
		cmocka_unit_test(commented_hex_is_no_syslog_escape),
		cmocka_unit_test(bytes_printed_from_signed_chars_are_read),
		cmocka_unit_test(memory_words_may_have_their_first_byte_on_the_right),
		cmocka_unit_test(number_above_a_dump_does_not_swallow_its_offsets),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
