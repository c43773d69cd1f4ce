/* SPDX-License-Identifier: MIT */
/* The EDIDs of real displays, each with its kind. */
#include "support/support.h"

#include <string.h>

static void assert_right_end(const struct corpus_entry *entry)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct edidflash_image *image = edidflash_image_new(entry->data, entry->size);
	enum edidflash_status status =
		edidflash_image_edit(image, NULL, 0, EDIDFLASH_STRICT, findings);
	size_t size = edidflash_image_size(image);

	if (!strcmp(entry->kind, "truncated")) {
		assert_int_equal(status, EDIDFLASH_BAD_IMAGE);
		assert_finding(findings, "missing-blocks", "--set extensions=");
	} else if (!strcmp(entry->kind, "bad-extension-checksum")) {
		assert_int_equal(status, EDIDFLASH_BAD_IMAGE);
		assert_finding(findings, "bad-checksum", "should be 0x");
	} else {
		assert_int_equal(status, EDIDFLASH_OK);
		assert_int_equal(size < entry->size, !strcmp(entry->kind, "trailing-data"));
	}
	assert_memory_equal(edidflash_image_data(image), entry->data, size);
	edidflash_image_free(image);
	edidflash_findings_free(findings);
}

static void sound_kinds_pass_unchanged_and_others_are_refused_with_the_cause(void **state)
{
	FILE *corpus = open_test_data("corpus/edids.tsv");
	struct corpus_entry entry;
	size_t count = 0;

	(void)state;
	for (; read_corpus_entry(corpus, &entry); count++)
		assert_right_end(&entry);
	fclose(corpus);
	assert_true(count > 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(sound_kinds_pass_unchanged_and_others_are_refused_with_the_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
