/* SPDX-License-Identifier: MIT */
/* Repair and check on real EDIDs. $EDIDFLASH_TEST_ROUNDS sets how often each is damaged. */
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

#include "edid/block.h"
#include "fixture.h"

enum {
	LARGEST_CORPUS = 4096,
	DEFAULT_ROUNDS = 4,
	SMALLEST_READ = 2 * EF_BLOCK,
};

/* The sound EDIDs of the corpus, with whatever followed them on their chips. */
struct library {
	struct edidflash_image *images[LARGEST_CORPUS];
	size_t count;
};

struct tally {
	size_t right, refused, unnoticed, wrong;
};

static void load_library(struct library *library)
{
	static struct corpus_entry entry;
	FILE *corpus = open_test_data("corpus/edids.tsv");

	for (library->count = 0; read_corpus_entry(corpus, &entry);) {
		struct edidflash_image *image = image_of(entry.data, entry.size);

		assert_true(library->count < LARGEST_CORPUS);
		if (edidflash_image_validate(image, NULL) == EDIDFLASH_OK)
			library->images[library->count++] = image;
		else
			edidflash_image_free(image);
	}
	fclose(corpus);
	assert_true(library->count > 1000);
}

static void free_library(struct library *library)
{
	for (size_t i = 0; i < library->count; i++)
		edidflash_image_free(library->images[i]);
}

static bool holds(const struct edidflash_image *image, const struct edidflash_image *original)
{
	size_t size = ef_declared_size(original->data, original->size);

	return image->size >= size && !memcmp(image->data, original->data, size);
}

/* Returns what the program would read from a chip with 1 to 4 bytes of @original changed. */
static struct edidflash_image *damage(const struct edidflash_image *original, uint64_t *seed)
{
	uint32_t declared = (uint32_t)ef_declared_size(original->data, original->size);
	size_t chip_size = MAX(original->size, SMALLEST_READ);
	uint8_t chip[EDIDFLASH_MAX_SIZE];

	memset(chip, 0xff, SMALLEST_READ);
	memcpy(chip, original->data, original->size);
	for (uint32_t left = 1 + random_below(seed, 4); left > 0;) {
		uint32_t at = random_below(seed, declared);

		if (chip[at] == original->data[at]) {
			chip[at] ^= (uint8_t)(1 + random_below(seed, 255));
			left--;
		}
	}
	return image_of(chip,
			MIN(chip_size, MAX(ef_declared_size(chip, chip_size), SMALLEST_READ)));
}

static void count_outcome(const struct edidflash_repair *repair,
			  const struct edidflash_image *damaged,
			  const struct edidflash_image *original, struct tally *tally)
{
	struct edidflash_image *repaired;

	if (edidflash_repair_decide(repair, &repaired, NULL) != EDIDFLASH_OK)
		tally->refused++;
	else if (holds(repaired, original))
		tally->right++;
	else if (holds(damaged, repaired))
		tally->unnoticed++;
	else
		tally->wrong++;
	edidflash_image_free(repaired);
}

/* The order of offers does not matter, so one search serves first without and then with. */
static void try_repair(const struct library *library, const struct edidflash_image *original,
		       uint64_t *seed, struct tally *without, struct tally *with)
{
	struct edidflash_image *damaged = damage(original, seed);
	struct edidflash_repair *repair = edidflash_repair_new(damaged);

	assert_non_null(repair);
	for (size_t i = 0; i < library->count; i++)
		if (!holds(library->images[i], original))
			edidflash_repair_offer(repair, library->images[i], "another", NULL);
	count_outcome(repair, damaged, original, without);
	edidflash_repair_offer(repair, original, "the original", NULL);
	count_outcome(repair, damaged, original, with);
	edidflash_repair_free(repair);
	edidflash_image_free(damaged);
}

static void print_tally(const char *title, const struct tally *tally, size_t trials)
{
	double percent = 100.0 / (double)trials;

	print_message("%s: %.2f%% right, %.2f%% refused, %.2f%% still sound and left alone, "
		      "%.3f%% wrong (%zu of %zu)\n",
		      title, (double)tally->right * percent, (double)tally->refused * percent,
		      (double)tally->unnoticed * percent, (double)tally->wrong * percent,
		      tally->wrong, trials);
}

static void repairs_are_mostly_right_and_hardly_ever_wrong(void **state)
{
	const char *setting = getenv("EDIDFLASH_TEST_ROUNDS");
	size_t rounds = setting ? strtoul(setting, NULL, 10) : DEFAULT_ROUNDS, trials;
	struct tally without = { 0 }, with = { 0 };
	struct library library;

	(void)state;
	load_library(&library);
	for (uint64_t round = 1; round <= rounds; round++) {
		uint64_t seed = round;

		for (size_t i = 0; i < library.count; i++)
			try_repair(&library, library.images[i], &seed, &without, &with);
	}
	trials = rounds * library.count;
	free_library(&library);
	print_tally("Original in the library", &with, trials);
	print_tally("Original left out", &without, trials);
	assert_true(with.right * 100 >= trials * 90);
	assert_true(with.wrong * 1000 < trials * 2);
	assert_true(without.wrong * 1000 < trials * 2);
}

static void check_passes_every_sound_real_edid(void **state)
{
	struct library library;
	size_t failed = 0;

	(void)state;
	load_library(&library);
	for (size_t i = 0; i < library.count; i++)
		failed += edidflash_image_check(library.images[i], NULL, NULL) != EDIDFLASH_OK;
	free_library(&library);
	assert_int_equal(failed, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(repairs_are_mostly_right_and_hardly_ever_wrong),
		cmocka_unit_test(check_passes_every_sound_real_edid),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
