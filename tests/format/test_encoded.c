/* SPDX-License-Identifier: MIT */
/* Records, base64, string literals and text encodings. */
#include <string.h>

#include "format/reading.h"

static void add_intel(struct file *file, unsigned int type, size_t address, const uint8_t *data,
		      size_t size)
{
	size_t sum = size + type + address + (address >> 8);

	add(file, ":%02zX%04zX%02X", size, address, type);
	for (size_t i = 0; i < size; i++) {
		add(file, "%02X", data[i]);
		sum += data[i];
	}
	add(file, "%02zX\n", -sum & 0xff);
}

static struct file render(const struct edid *edid, const char *format)
{
	struct file file = { 0 };

	add_rendered(&file, edid->data, edid->size, format);
	return file;
}

static void records_are_placed_by_their_addresses(void **state)
{
	struct edid edid = sample_edid(2, 1);
	struct file file = render(&edid, "ihex");

	(void)state;
	swap_with_next_line(&file, 1);
	swap_with_next_line(&file, 7);
	assert_reads(&file, edid.data, edid.size);
}

static void records_may_start_at_any_address(void **state)
{
	struct edid edid = sample_edid(1, 2);
	struct file file = { 0 };

	(void)state;
	add_intel(&file, 4, 0, (const uint8_t[]){ 0x08, 0x00 }, 2);
	add_intel(&file, 0, 0xffc0, edid.data, 0x40);
	add_intel(&file, 4, 0, (const uint8_t[]){ 0x08, 0x01 }, 2);
	add_intel(&file, 0, 0x0000, edid.data + 0x40, 0x40);
	assert_reads(&file, edid.data, edid.size);
}

static void lost_record_is_refused(void **state)
{
	struct edid edid = sample_edid(2, 3);
	struct file file = render(&edid, "ihex");

	(void)state;
	remove_line(&file, 3);
	assert_refused(&file, "bad-offset", "Line 3: the offset is 0x30 where 0x20");
}

static void lost_first_record_does_not_shift_the_rest(void **state)
{
	struct edid edid = sample_edid(2, 3);
	struct file file = render(&edid, "ihex");

	(void)state;
	remove_line(&file, 1);
	assert_refused(&file, "bad-offset", "Line 1: the offset is 0x10 where 0x00");
}

static void record_count_shows_a_lost_last_record(void **state)
{
	struct edid edid = sample_edid(1, 4);
	struct file file = render(&edid, "srec");

	(void)state;
	remove_line(&file, 9);
	assert_refused(&file, "lost-record", "counts 8 records, but has 7");
}

static void damaged_record_is_refused(void **state)
{
	static const char *const formats[] = { "ihex", "srec" };
	static const char *const typos[] = { "5A5B", "5A5", "5A5O" };
	struct edid edid = sample_edid(1, 5);

	(void)state;
	memset(edid.data + 0x38, 0x5a, 2);
	for (size_t i = 0; i < ARRAY_SIZE(formats) * ARRAY_SIZE(typos); i++) {
		struct file file = render(&edid, formats[i % 2]);

		replace(&file, "5A5A", typos[i / 2]);
		assert_refused(&file, "bad-record", i % 2 ? "Line 5" : "Line 4");
	}
}

static void overlapping_records_are_refused(void **state)
{
	struct edid edid = sample_edid(1, 6);
	struct file file = { 0 };

	(void)state;
	add_intel(&file, 0, 0, edid.data, BLOCK);
	add_intel(&file, 0, 0x40, edid.data, 4);
	assert_refused(&file, "bad-offset", "Line 2");
}

static void base64_is_read_in_any_wrapping(void **state)
{
	static const struct {
		const char *head, *line_break, *foot;
		size_t width;
	} wrappings[] = {
		{ "", "\n", "", 76 },
		{ "", "\r\n\r\n", "\nThanks\n", 64 },
		{ "<key>IODisplayEDID</key>\n<data>", "\n\t", "\n</data>\n", 52 },
		{ "> EDID:\n> ", "\n> ", "\n> end\n", 72 },
		{ "+", "\n+", "\n", 76 },
		{ "# ", "\n# ", "\n", 76 },
		{ "[ 1.5] edid: ", "\n[ 1.6] edid: ", "\n", 76 },
		{ "edid = (\"", "\" +\n  \"", "\")\n", 60 },
		{ "{\"edid\":\"", "\\n", "\"}", 60 },
		{ "echo ", "", " | base64 -d\n", 1000 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(wrappings); i++)
		for (uint64_t seed = 0; seed < 60; seed++) {
			struct edid edid = sample_edid(1 + (size_t)seed % 4, seed);
			struct file file = { 0 };

			add(&file, "%s", wrappings[i].head);
			add_base64(&file, edid.data, edid.size, wrappings[i].width,
				   wrappings[i].line_break);
			add(&file, "%s", wrappings[i].foot);
			assert_reads(&file, edid.data, edid.size);
		}
}

static void base64_may_have_a_damaged_header(void **state)
{
	struct edid edid = sample_edid(1, 7);
	struct file file = { 0 };

	(void)state;
	edid.data[0] = 0x50;
	add(&file, "<data>");
	add_base64(&file, edid.data, edid.size, 76, "\n");
	assert_reads(&file, edid.data, edid.size);
}

static void base64_alone_may_hold_anything(void **state)
{
	uint8_t zeros[2 * BLOCK] = { 0 };
	struct file file = { 0 };

	(void)state;
	add_base64(&file, zeros, sizeof(zeros), 76, "\n");
	assert_reads(&file, zeros, sizeof(zeros));
}

static void lost_base64_line_is_refused(void **state)
{
	struct edid edid = sample_edid(2, 8);
	struct file file = { 0 };

	(void)state;
	add_base64(&file, edid.data, edid.size, 76, "\n");
	remove_line(&file, 4);
	assert_refused(&file, "short-dump", "199 bytes of 256");
}

static void lost_base64_character_is_not_taken_for_a_missing_checksum(void **state)
{
	struct edid edid = sample_edid(1, 8);
	struct file file = { 0 };

	(void)state;
	memset(edid.data + 0x30, 0, 6);
	add_base64(&file, edid.data, edid.size, 200, "");
	replace(&file, "AAAA", "AAA");
	assert_refused(&file, "half-byte", "Line 1");
}

static void python_bytes_mix_escapes_and_characters(void **state)
{
	for (uint64_t seed = 0; seed < 20; seed++) {
		struct edid edid = sample_edid(2, seed);
		struct file file = { 0 };

		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		(void)state;
		add(&file, ">>> edid\n(b'");
		for (size_t i = 0; i < edid.size; i++) {
			uint8_t byte = edid.data[i];

			if (i == 100)
				add(&file, "'  # more\n b'");
			if (byte == '\n' || byte == '\\' || byte == '\'')
				add(&file, "\\%c", byte == '\n' ? 'n' : byte);
			else if (byte >= ' ' && byte <= '~')
				add(&file, "%c", byte);
			else
				add(&file, seed % 2 ? "\\x%02x" : "\\%03o", byte);
		}
		add(&file, "')\n");
		assert_reads(&file, edid.data, edid.size);
	}
}

static void wide_encodings_need_no_mark(void **state)
{
	struct edid edid = sample_edid(2, 9);
	struct file text = render(&edid, "inf");

	(void)state;
	for (unsigned int kind = 0; kind < 8; kind++) {
		size_t width = kind & 1 ? 4 : 2;
		struct file file = { 0 };

		for (size_t i = kind & 2 ? 0 : 1; i <= text.size; i++)
			for (size_t byte = 0; byte < width; byte++) {
				uint32_t code = i ? (uint8_t)text.data[i - 1] : 0xfeff;
				size_t shift = 8 * (kind & 4 ? width - 1 - byte : byte);

				add_raw(&file, &(uint8_t){ (uint8_t)(code >> shift) }, 1);
			}
		assert_reads(&file, edid.data, edid.size);
	}
	discard(&text);
}

static void typography_and_terminal_codes_are_ignored(void **state)
{
	static const char *const separators[] = {
		"\xc2\xa0",	"\xa0",		"\xe2\x80\x8b ",
		"\xef\xbc\x8c", "\xe2\x80\x93", "\033[0m \033[1;32m",
	};
	struct edid edid = sample_edid(1, 10);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(separators); i++) {
		struct file file = { 0 };

		add(&file, "\xef\xbb\xbf\xe9\x9d\xa2\xe6\x9d\xbf Gr\xf6\xdf\n");
		add_rows(&file, edid.data, edid.size, &(struct layout){ .between = separators[i] });
		assert_reads(&file, edid.data, edid.size);
	}
}

static void lines_are_counted_as_an_editor_does(void **state)
{
	struct file file = { 0 };

	(void)state;
	add(&file, "a\r\nb\rc<br>\"\\n\"\n\n00 ff ff ff ff ff ff 00 52 74 XX 00\n");
	assert_refused(&file, "unread-byte", "Line 5:");
}

static void literals_are_joined_within_a_comment_or_a_quotation(void **state)
{
	static const char *const margins[] = { "#   ", "\t// ", " * ", "> > " };
	struct edid edid = sample_edid(2, 1);

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(margins); i++) {
		struct file file = { 0 };

		for (size_t at = 0; at < edid.size; at++) {
			if (at % 20 == 0)
				add(&file, "%s%sb'", at ? "'\n" : "", margins[i]);
			add(&file, edid.data[at] >= 'a' && edid.data[at] <= 'z' ? "%c" : "\\x%02x",
			    edid.data[at]);
		}
		add(&file, "'\n");
		assert_reads(&file, edid.data, edid.size);
	}
}

static void add_quoted_printable_log(struct file *file, const struct edid *edid)
{
	add(file, "Subject: no picture\nContent-Transfer-Encoding: quoted-printable\n\n");
	for (size_t at = 0; at < edid->size; at++)
		add(file, "%s%x%s%x%s", at % 16 ? "" : "(II)=C2=A0modeset(0): =09",
		    edid->data[at] >> 4, at % 16 == 11 ? "=\n" : "", edid->data[at] & 0xfu,
		    at % 16 == 15 ? "=20\n" : "");
}

static void quoted_printable_mail_is_decoded(void **state)
{
	struct edid edid = sample_edid(2, 1);
	struct file file = { 0 };

	(void)state;
	add_quoted_printable_log(&file, &edid);
	assert_reads(&file, edid.data, edid.size);

	edid.size = 112;
	add_quoted_printable_log(&file, &edid);
	assert_refused(&file, "short-dump", "Line 16: the hex dump from line 4");
}

static void quoted_printable_ends_with_its_part_of_the_mail(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file = { 0 };

	(void)state;
	add(&file, "Content-Transfer-Encoding: quoted-printable\n\nSee below.=20\n--part\n"
		   "Content-Transfer-Encoding: 7bit\n\nEDID=\n");
	add_rows(&file, edid.data, edid.size, &(struct layout){ .between = "=", .width = BLOCK });
	assert_reads(&file, edid.data, edid.size);

	add(&file, "Content-Transfer-Encoding: quoted-printable\n\nDecoded already: EDID=");
	add_hex(&file, edid.data, edid.size);
	assert_reads(&file, edid.data, edid.size);
}

struct assignment {
	const char *before, *between, *after;
	bool hex_address, hex_value;
};

static const struct assignment assignments[] = {
	{ "e[", "] = 0x", ";", false, true },  { "edid[0x", "]=", ";", true, false },
	{ " ", ": ", "", false, true },	       { "", ":", "", true, true },
	{ "", " => x\"", "\",", false, true },
};

static void add_assignments(struct file *file, const struct edid *edid,
			    const struct assignment *style)
{
	for (size_t at = 0; at < edid->size; at++) {
		add(file, style->hex_address ? "%s%02zX" : "%s%zu", style->before, at);
		add(file, style->hex_value ? "%s%02x" : "%s%u", style->between, edid->data[at]);
		add(file, "%s%s", style->after, at % 4 == 3 ? " // 4:3\n" : " ");
	}
}

static void addressed_bytes_may_share_a_line(void **state)
{
	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(assignments); i++) {
		struct edid edid = sample_edid(1 + i % 2, i);
		struct file file = { 0 };

		add_assignments(&file, &edid, &assignments[i]);
		add(&file, "\nreturn e[1] == 0 ? 0 : 1;\n");
		assert_reads(&file, edid.data, edid.size);
		add_assignments(&file, &edid, &assignments[i]);
		remove_line(&file, 9);
		assert_refused(&file, "bad-offset", "Line 9: the offset is 0x24 where 0x20");
	}
}

static void assigned_expression_is_not_read_as_its_first_operand(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file = { 0 };

	(void)state;
	add_assignments(&file, &edid, assignments);
	replace(&file, "e[32] = ", "e[32] = 0x80 | ");
	assert_refused(&file, "not-a-byte", "Line 9: \"0x80 |\"");
}

static void memory_file_may_give_one_value_for_a_range(void **state)
{
	struct edid edid = sample_edid(1, 1);

	(void)state;
	/* "[8..11]" is followed by 12 in either radix. */
	memset(edid.data + 8, 0x10, 4);
	memset(edid.data + BLOCK, 0, BLOCK);
	edid.size += BLOCK;
	fix_checksums(edid.data, edid.size);
	for (int hex = 0; hex < 2; hex++) {
		struct file file = { 0 };

		add(&file, "WIDTH=8;\nDEPTH=256;\nCONTENT BEGIN\n");
		for (size_t at = 0, last; at < edid.size; at = last + 1) {
			for (last = at;
			     last + 1 < edid.size && edid.data[last + 1] == edid.data[at];)
				last++;
			if (last == at)
				add(&file, hex ? "\t%03zX" : "\t%zu", at);
			else
				add(&file, hex ? "\t[%03zX..%03zX]" : "\t[%zu..%zu]", at, last);
			add(&file, "  :   %02X;\n", edid.data[at]);
		}
		add(&file, "END;\n");
		assert_reads(&file, edid.data, edid.size);
	}
}

static void element_that_is_assigned_again_is_refused(void **state)
{
	struct edid edid = sample_edid(1, 1);
	struct file file = { 0 };

	(void)state;
	add_assignments(&file, &edid, assignments);
	add(&file, "e[12] = 0x07;\n");
	assert_refused(&file, "bad-offset", "Line 33: the offset is 0x0c");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(records_are_placed_by_their_addresses),
		cmocka_unit_test(records_may_start_at_any_address),
		cmocka_unit_test(lost_record_is_refused),
		cmocka_unit_test(lost_first_record_does_not_shift_the_rest),
		cmocka_unit_test(record_count_shows_a_lost_last_record),
		cmocka_unit_test(damaged_record_is_refused),
		cmocka_unit_test(overlapping_records_are_refused),
		cmocka_unit_test(base64_is_read_in_any_wrapping),
		cmocka_unit_test(base64_may_have_a_damaged_header),
		cmocka_unit_test(base64_alone_may_hold_anything),
		cmocka_unit_test(lost_base64_line_is_refused),
		cmocka_unit_test(lost_base64_character_is_not_taken_for_a_missing_checksum),
		cmocka_unit_test(python_bytes_mix_escapes_and_characters),
		cmocka_unit_test(wide_encodings_need_no_mark),
		cmocka_unit_test(typography_and_terminal_codes_are_ignored),
		cmocka_unit_test(lines_are_counted_as_an_editor_does),
		cmocka_unit_test(literals_are_joined_within_a_comment_or_a_quotation),
		cmocka_unit_test(quoted_printable_mail_is_decoded),
		cmocka_unit_test(quoted_printable_ends_with_its_part_of_the_mail),
		cmocka_unit_test(addressed_bytes_may_share_a_line),
		cmocka_unit_test(assigned_expression_is_not_read_as_its_first_operand),
		cmocka_unit_test(memory_file_may_give_one_value_for_a_range),
		cmocka_unit_test(element_that_is_assigned_again_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
