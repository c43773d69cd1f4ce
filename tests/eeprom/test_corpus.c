/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "eeprom/trial.h"

static void read_back_equals(struct trial *trial)
{
	struct edidflash_eeprom *eeprom = open_chip(trial, "");
	struct edidflash_image *image;

	assert_int_equal(edidflash_eeprom_read(eeprom, EDIDFLASH_READ_DECLARED, &image, NULL),
			 EDIDFLASH_OK);
	assert_int_equal(edidflash_image_size(image), trial->image_size);
	assert_memory_equal(edidflash_image_data(image), trial->image, trial->image_size);
	edidflash_image_free(image);
	edidflash_eeprom_free(eeprom);
}

static void every_sound_real_edid_is_written_over_the_last_and_read_back(void **state)
{
	static struct corpus_entry entry;
	FILE *corpus = open_test_data("corpus/edids.tsv");
	struct trial *trial = *state;
	size_t written = 0;

	given_chip(trial, 1024, 0);
	while (read_corpus_entry(corpus, &entry)) {
		struct edidflash_image *image;

		if (!strcmp(entry.kind, "truncated") ||
		    !strcmp(entry.kind, "bad-extension-checksum"))
			continue;
		image = edidflash_image_new(entry.data, entry.size);
		assert_int_equal(edidflash_image_edit(image, NULL, 0, EDIDFLASH_STRICT, NULL),
				 EDIDFLASH_OK);
		trial->image_size = edidflash_image_size(image);
		memcpy(trial->image, entry.data, trial->image_size);
		edidflash_image_free(image);

		expect_status(trial, "kind=usb", EDIDFLASH_OK);
		read_back_equals(trial);
		memcpy(trial->old, trial->cells, trial->chip_size);
		written++;
	}
	fclose(corpus);
	print_message("%zu EDIDs\n", written);
	assert_true(written > 1000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(every_sound_real_edid_is_written_over_the_last_and_read_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
