/* SPDX-License-Identifier: MIT */
#include "support/support.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "edid/block.h"
#include "edid/descriptor.h"
#include "fixture.h"

enum {
	TIMING_BYTE = 0x38,
	SERIAL_DESCRIPTOR = 0x5a,
	SERIAL_TEXT = SERIAL_DESCRIPTOR + EF_DESCRIPTOR_PAYLOAD,
	EXTENSION_BYTE = 0xa0,
};

/* A 256-byte chip, or a candidate with padding. */
struct edid {
	uint8_t data[2 * EF_BLOCK];
};

static size_t size_of(const struct edid *edid)
{
	return ef_declared_size(edid->data, sizeof(edid->data));
}

static struct edid original(size_t blocks)
{
	static const uint8_t serial[EF_DESCRIPTOR_SIZE] = "\0\0\0\xff\0SN0000001234\n";
	struct edid edid;

	memset(edid.data, 0xff, sizeof(edid.data));
	make_edid(edid.data, blocks, 1);
	memcpy(edid.data + SERIAL_DESCRIPTOR, serial, sizeof(serial));
	fix_checksums(edid.data, blocks * EF_BLOCK);
	return edid;
}

static struct edid damaged(struct edid edid, size_t offset, size_t count)
{
	for (size_t i = 0; i < count; i++)
		edid.data[offset + i] += 3;
	return edid;
}

/* Another sound EDID, which differs in one byte and a checksum. */
static struct edid variant(struct edid edid, size_t offset, int step)
{
	edid.data[offset] = (uint8_t)(edid.data[offset] + step);
	fix_checksums(edid.data, MIN(size_of(&edid), sizeof(edid.data)));
	return edid;
}

static struct edid sister(struct edid edid)
{
	return variant(variant(variant(edid, EF_SERIAL, 1), EF_WEEK, 1), SERIAL_TEXT + 11, 1);
}

static struct edidflash_repair *start(struct fixture *f, struct edid chip)
{
	const struct edidflash_image image = { chip.data, sizeof(chip.data) };
	struct edidflash_repair *repair = edidflash_repair_new(&image);

	assert_non_null(repair);
	forget_findings(f);
	return repair;
}

static struct edidflash_repair *offer(struct edidflash_repair *repair, struct edid edid,
				      const char *origin)
{
	const struct edidflash_image image = { edid.data, sizeof(edid.data) };

	assert_int_equal(edidflash_repair_offer(repair, &image, origin, NULL), EDIDFLASH_OK);
	return repair;
}

static struct edidflash_repair *weigh(struct fixture *f, struct edid chip, struct edid candidate)
{
	return offer(start(f, chip), candidate, "first");
}

/* These two free @repair. */
static void assert_repaired(struct fixture *f, struct edidflash_repair *repair,
			    struct edid expected)
{
	struct edidflash_image *repaired;

	assert_int_equal(edidflash_repair_decide(repair, &repaired, f->findings), EDIDFLASH_OK);
	assert_int_equal(repaired->size, size_of(&expected));
	assert_memory_equal(repaired->data, expected.data, repaired->size);
	edidflash_image_free(repaired);
	edidflash_repair_free(repair);
}

static void assert_refused(struct fixture *f, struct edidflash_repair *repair, const char *code,
			   const char *text)
{
	struct edidflash_image *repaired;

	assert_int_equal(edidflash_repair_decide(repair, &repaired, f->findings),
			 EDIDFLASH_REFUSED);
	assert_null(repaired);
	assert_non_null(edidflash_findings_error(f->findings));
	assert_finding(f->findings, code, text);
	edidflash_repair_free(repair);
}

static void sound_edid_is_left_alone(void **state)
{
	struct fixture *f = *state;
	struct edid other = variant(original(1), TIMING_BYTE, 1);

	assert_repaired(f, weigh(f, other, original(1)), other);
	assert_finding(f->findings, "already-sound", "left alone");
}

static void blank_chip_is_refused(void **state)
{
	struct edid blank;

	memset(blank.data, 0xff, sizeof(blank.data));
	assert_refused(*state, weigh(*state, blank, original(1)), "blank", "edidflash restore");
}

static void blocks_out_of_reach_are_not_called_damage(void **state)
{
	assert_refused(*state,
		       weigh(*state, variant(original(2), EF_EXTENSION_COUNT, 1), original(2)),
		       "missing-blocks", "declares 384 bytes");
}

static void header_is_restored_where_the_checksum_then_comes_right(void **state)
{
	struct fixture *f = *state;

	assert_repaired(f, start(f, damaged(original(2), 0, EF_HEADER_SIZE)), original(2));
	assert_finding(f->findings, "evidence", "byte 0x00 from 0x03 to 0x00");
}

static void header_is_not_restored_over_other_damage(void **state)
{
	struct edid in_base = damaged(damaged(original(2), 0, 1), TIMING_BYTE, 1);
	struct edid in_extension = damaged(damaged(original(2), 0, 1), EXTENSION_BYTE, 1);

	assert_refused(*state, start(*state, in_base), "no-evidence", "--fix-checksum");
	assert_refused(*state, start(*state, in_extension), "no-evidence", "--library");
	assert_repaired(*state, weigh(*state, in_extension, original(2)), original(2));
}

static void header_is_not_put_on_what_is_no_edid(void **state)
{
	struct edid junk = damaged(variant(original(1), EF_VERSION, 50), 0, EF_HEADER_SIZE);

	assert_refused(*state, start(*state, junk), "no-evidence", "Nothing was written");
}

static bool is_serial_or_date(size_t offset)
{
	return offset >= EF_SERIAL && offset <= EF_YEAR;
}

static void units_own_edid_mends_any_byte_but_the_serial_and_date(void **state)
{
	for (size_t at = 0; at < sizeof(struct edid); at++) {
		struct edidflash_repair *repair =
			weigh(*state, damaged(original(2), at, 1), original(2));

		if (is_serial_or_date(at))
			assert_refused(*state, repair, "near-miss", "first differs in 1 byte");
		else
			assert_repaired(*state, repair, original(2));
	}
}

static void sister_never_gives_a_checksum_or_a_serial(void **state)
{
	for (size_t at = 0; at < sizeof(struct edid); at++) {
		struct edidflash_repair *repair =
			weigh(*state, damaged(original(2), at, 1), sister(original(2)));
		bool in_text = at >= SERIAL_TEXT && at < SERIAL_TEXT + EF_PAYLOAD_SIZE;

		if (is_serial_or_date(at) || in_text || at % EF_BLOCK == EF_CHECKSUM)
			assert_refused(*state, repair, "near-miss", "another serial or date");
		else
			assert_repaired(*state, repair, original(2));
	}
}

static void sister_that_differs_only_in_the_text_is_still_a_sister(void **state)
{
	struct edid twin = variant(original(1), SERIAL_TEXT + 11, 1);

	assert_repaired(*state, weigh(*state, damaged(original(1), TIMING_BYTE, 1), twin),
			original(1));
	assert_refused(*state, weigh(*state, damaged(original(1), SERIAL_TEXT, 1), twin),
		       "no-evidence", "1 known EDID");
	assert_refused(*state, weigh(*state, damaged(original(1), EF_CHECKSUM, 1), twin),
		       "no-evidence", "1 known EDID");
}

static void damaged_count_is_mended_either_way(void **state)
{
	struct edid mirrored = damaged(original(1), EF_EXTENSION_COUNT, 1), fewer = original(2);

	memcpy(mirrored.data + EF_BLOCK, mirrored.data, EF_BLOCK);
	fewer.data[EF_EXTENSION_COUNT] = 0;
	assert_repaired(*state, weigh(*state, mirrored, original(1)), original(1));
	assert_repaired(*state, weigh(*state, fewer, original(2)), original(2));
}

static void only_few_bytes_are_changed(void **state)
{
	struct edid edid = original(1), new_checksum = damaged(edid, EF_CHECKSUM, 1);

	assert_repaired(*state, weigh(*state, damaged(edid, 0x24, 8), edid), edid);
	assert_refused(*state, weigh(*state, damaged(edid, 0x24, 9), edid), "near-miss",
		       "too many");
	assert_repaired(*state, weigh(*state, damaged(new_checksum, 0x24, 3), edid), edid);
	assert_refused(*state, weigh(*state, damaged(new_checksum, 0x24, 4), edid), "near-miss",
		       "too many");
}

static void ruined_last_page_is_mended(void **state)
{
	assert_repaired(*state, weigh(*state, damaged(original(1), 0x78, 8), original(1)),
			original(1));
}

static void sound_block_is_neither_changed_nor_dropped(void **state)
{
	struct edid other_port = variant(original(2), EXTENSION_BYTE, 1);
	struct edid without_extension = variant(original(2), EF_EXTENSION_COUNT, -1);
	struct edid chip = damaged(original(2), TIMING_BYTE, 1);

	assert_refused(*state, weigh(*state, chip, other_port), "near-miss", "change a block");
	assert_refused(*state, weigh(*state, chip, without_extension), "near-miss", "drop an");
}

static void related_product_does_not_count(void **state)
{
	struct edid chip = damaged(original(1), TIMING_BYTE, 1);

	assert_refused(*state, weigh(*state, chip, variant(original(1), EF_PRODUCT, 1)),
		       "near-miss", "another product code");
}

static void unsound_candidate_is_ignored(void **state)
{
	struct edid chip = damaged(original(1), TIMING_BYTE, 2);

	assert_refused(*state, weigh(*state, chip, damaged(original(1), TIMING_BYTE, 1)),
		       "no-evidence", "0 known EDIDs");
}

static void candidates_that_agree_are_one_repair(void **state)
{
	struct fixture *f = *state;
	struct edid chip = damaged(original(1), TIMING_BYTE, 1);

	assert_repaired(f, offer(weigh(f, chip, sister(original(1))), original(1), "second"),
			original(1));
	assert_finding(f->findings, "evidence", "second counts: its serial and date");
	assert_finding(f->findings, "evidence", "1 more gives the same");
}

static void candidates_that_disagree_are_listed(void **state)
{
	struct fixture *f = *state;
	struct edid chip = damaged(original(1), TIMING_BYTE, 1);
	struct edidflash_repair *repair = weigh(f, chip, original(1));

	assert_refused(f, offer(repair, variant(original(1), TIMING_BYTE, 1), "second"),
		       "candidates-disagree", "give 2 different repairs");
	assert_finding(f->findings, "candidate", "first counts");
	assert_finding(f->findings, "candidate", "second counts");

	repair = start(f, chip);
	for (int i = 0; i < 40; i++)
		offer(repair, variant(original(1), TIMING_BYTE, i), "many");
	assert_refused(f, repair, "candidates-disagree", "more than 16");
}

static void put_as(struct fixture *f, const char *name, struct edid edid, const char *format)
{
	const struct edidflash_image image = { edid.data, size_of(&edid) };

	assert_int_equal(edidflash_image_save(&image, format, path_in(f, name).text, NULL),
			 EDIDFLASH_OK);
}

static struct edidflash_repair *search(struct fixture *f, const char *name)
{
	struct edidflash_repair *repair = start(f, damaged(original(2), TIMING_BYTE, 1));

	assert_int_equal(edidflash_repair_search(repair, path_in(f, name).text, f->findings),
			 EDIDFLASH_OK);
	return repair;
}

static void library_is_searched_in_depth_and_in_every_form(void **state)
{
	struct fixture *f = *state;
	const char *format;

	put_directory(f, "a");
	put_directory(f, "a/b");
	for (size_t i = 0; (format = edidflash_format_name(i)); i++) {
		put_as(f, "a/b/edid", original(2), format);
		assert_repaired(f, search(f, ""), original(2));
		assert_finding(f->findings, "evidence", path_in(f, "a/b/edid").text);
	}
	assert_repaired(f, search(f, "a/b/edid"), original(2));
}

static void every_edid_in_a_long_file_is_weighed(void **state)
{
	struct fixture *f = *state;
	const struct edid edids[] = { damaged(original(2), 0x20, 40), original(2) };
	FILE *file = fopen(path_in(f, "log").text, "we");

	assert_non_null(file);
	for (size_t i = 0; i < ARRAY_SIZE(edids); i++) {
		for (int line = 0; line < 10000; line++)
			fputs("A long log, in which little happens.\n", file);
		fputs("EDID:\n", file);
		for (size_t j = 0; j < sizeof(edids[i].data); j++)
			fprintf(file, "%02x%s", edids[i].data[j], j % 16 == 15 ? "\n" : "");
	}
	fclose(file);
	assert_repaired(f, search(f, ""), original(2));
	assert_finding(f->findings, "evidence", "log (--pick 2)");
}

static void search_survives_whatever_a_tree_holds(void **state)
{
	struct fixture *f = *state;

	put_directory(f, "lib");
	put_directory(f, "lib/.git");
	put_as(f, "lib/.git/object", variant(original(2), TIMING_BYTE, 1), "raw");
	put_text(f, "lib/README", "No EDID here.\n");
	put_text(f, "lib/empty", "");
	put_text(f, "lib/huge", "");
	assert_int_equal(truncate(path_in(f, "lib/huge").text, 1 << 30), 0);
	assert_int_equal(mkfifo(path_in(f, "lib/fifo").text, 0600), 0);
	assert_int_equal(symlink("fifo", path_in(f, "lib/to-fifo").text), 0);
	assert_int_equal(symlink(".", path_in(f, "lib/loop").text), 0);
	assert_int_equal(symlink("self", path_in(f, "lib/self").text), 0);
	assert_int_equal(symlink("gone", path_in(f, "lib/dangling").text), 0);
	put_as(f, "outside", original(2), "hex");
	assert_int_equal(symlink("../outside", path_in(f, "lib/link").text), 0);

	assert_repaired(f, search(f, "lib"), original(2));
	assert_finding(f->findings, "library-searched", "read: 3; with an EDID: 1; passed over: 4");
	assert_finding(f->findings, "unreadable-file", "was not searched");
	assert_null(edidflash_findings_error(f->findings));
}

static void every_file_of_a_large_tree_is_weighed_once(void **state)
{
	struct fixture *f = *state;
	struct edid edid = original(2);

	for (int i = 0; i < 300; i++) {
		char name[32];

		snprintf(name, sizeof(name), "%d", i / 30);
		if (i % 30 == 0)
			put_directory(f, name);
		snprintf(name, sizeof(name), "%d/%03d", i / 30, i);
		put_file(f, name, edid.data, sizeof(edid.data));
	}
	assert_repaired(f, search(f, ""), edid);
	assert_finding(f->findings, "evidence", "/0/000 counts");
	assert_finding(f->findings, "evidence", "299 more");
}

static void missing_library_is_wrong_usage(void **state)
{
	struct fixture *f = *state;
	struct edidflash_repair *repair = start(f, original(1));

	assert_int_equal(edidflash_repair_search(repair, path_in(f, "gone").text, f->findings),
			 EDIDFLASH_BAD_ARGUMENT);
	assert_finding(f->findings, "bad-library", "No such file");
	edidflash_repair_free(repair);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fixture_test(sound_edid_is_left_alone),
		fixture_test(blank_chip_is_refused),
		fixture_test(blocks_out_of_reach_are_not_called_damage),
		fixture_test(header_is_restored_where_the_checksum_then_comes_right),
		fixture_test(header_is_not_restored_over_other_damage),
		fixture_test(header_is_not_put_on_what_is_no_edid),
		fixture_test(units_own_edid_mends_any_byte_but_the_serial_and_date),
		fixture_test(sister_never_gives_a_checksum_or_a_serial),
		fixture_test(sister_that_differs_only_in_the_text_is_still_a_sister),
		fixture_test(damaged_count_is_mended_either_way),
		fixture_test(only_few_bytes_are_changed),
		fixture_test(ruined_last_page_is_mended),
		fixture_test(sound_block_is_neither_changed_nor_dropped),
		fixture_test(related_product_does_not_count),
		fixture_test(unsound_candidate_is_ignored),
		fixture_test(candidates_that_agree_are_one_repair),
		fixture_test(candidates_that_disagree_are_listed),
		fixture_test(library_is_searched_in_depth_and_in_every_form),
		fixture_test(every_edid_in_a_long_file_is_weighed),
		fixture_test(search_survives_whatever_a_tree_holds),
		fixture_test(every_file_of_a_large_tree_is_weighed_once),
		fixture_test(missing_library_is_wrong_usage),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
