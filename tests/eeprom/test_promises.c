/* SPDX-License-Identifier: MIT */
/* Seeded mixes of image, chip and fault. run_trial() holds each to the promises. */
#include <stdlib.h>
#include <string.h>

#include "eeprom/trial.h"

enum {
	BLOCK = EDIDFLASH_BLOCK_SIZE,
	MIXES = 10000,
};

struct mix {
	uint64_t seed;
	char settings[256];
	/* Nothing in the mix excuses a failure. */
	bool must_succeed;
	bool may_be_lost;
};

static bool one_in(struct mix *mix, uint32_t odds)
{
	return random_below(&mix->seed, odds) == 0;
}

#define PICK(mix, ...)                                  \
	((const char *[]){ __VA_ARGS__ })[random_below( \
		&(mix)->seed, sizeof((const char *[]){ __VA_ARGS__ }) / sizeof(char *))]

static void add(struct mix *mix, const char *setting)
{
	size_t used = strlen(mix->settings);

	snprintf(mix->settings + used, sizeof(mix->settings) - used, ",%s", setting);
}

static void add_number(struct mix *mix, const char *key, uint32_t value)
{
	char setting[64];

	snprintf(setting, sizeof(setting), "%s=%u", key, value);
	add(mix, setting);
}

static void choose_old(struct mix *mix, struct trial *trial)
{
	size_t blocks = 1 + random_below(&mix->seed, (uint32_t)(trial->chip_size / BLOCK));
	uint8_t *old = trial->old;

	memset(old, one_in(mix, 8) ? 0x00 : 0xff, trial->chip_size);
	if (one_in(mix, 5))
		return;
	if (one_in(mix, 2))
		random_fill(&mix->seed, old, trial->chip_size);
	if (one_in(mix, 10))
		return;
	make_edid(old, blocks, random_below(&mix->seed, UINT32_MAX));
	if (one_in(mix, 8))
		random_fill(&mix->seed, old + random_below(&mix->seed, 6), 2);
	else if (one_in(mix, 8))
		random_fill(&mix->seed, old + random_below(&mix->seed, BLOCK), 1);
	if (blocks == 1 && trial->chip_size > BLOCK && one_in(mix, 4))
		memcpy(old + BLOCK, old, BLOCK);
}

/* Every mix of whole pages from the two images then has a right checksum. */
static void shuffle_within_pages(struct mix *mix, struct trial *trial)
{
	for (size_t page = 8; page < trial->image_size; page += 8) {
		uint8_t *bytes = trial->image + page + random_below(&mix->seed, 3);
		uint8_t moved = (uint8_t)random_below(&mix->seed, 256);

		if (one_in(mix, 2)) {
			bytes[0] += moved;
			bytes[1 + random_below(&mix->seed, 3)] -= moved;
		}
	}
}

static void choose_image(struct mix *mix, struct trial *trial)
{
	size_t blocks =
		one_in(mix, 8) ? 3 + random_below(&mix->seed, 2) : 1 + random_below(&mix->seed, 2);
	size_t own = MIN((size_t)trial->old[0x7e] + 1, trial->chip_size / BLOCK);
	uint32_t kind = random_below(&mix->seed, 8);

	trial->image_size = own * BLOCK;
	memcpy(trial->image, trial->old, trial->image_size);
	if (kind <= 1) {
		shuffle_within_pages(mix, trial);
	} else if (kind == 2) {
		/* Only the last block differs: the extension, if there is one. */
		random_fill(&mix->seed, trial->image + trial->image_size - 100, 40);
		fix_checksums(trial->image, trial->image_size);
	} else if (kind == 3) {
		random_fill(&mix->seed, trial->image + 0x0c, 1 + random_below(&mix->seed, 4));
		fix_checksums(trial->image, trial->image_size);
	} else {
		trial->image_size = blocks * BLOCK;
		make_edid(trial->image, blocks, random_below(&mix->seed, UINT32_MAX));
	}
	/* What --as-is lets through. */
	if (one_in(mix, 12))
		trial->image[one_in(mix, 2) ? 0x7f : random_below(&mix->seed, BLOCK)]++;
	if (one_in(mix, 40))
		trial->image_size -= random_below(&mix->seed, BLOCK - 9);
	mix->must_succeed = trial->image_size <= trial->chip_size;
}

static void choose_quirks(struct mix *mix, struct trial *trial)
{
	bool segmented = trial->image_size > 256;

	add(mix, PICK(mix, "page=8", "page=8", "page=8", "page=16", "page=4", "page=2", "page=1"));
	add(mix, PICK(mix, "twr_us=5000", "twr_us=1500", "twr_us=10000", "twr_us=20000"));
	add(mix, PICK(mix, "nack=ENXIO", "nack=EREMOTEIO", "nack=EIO", "nack=ETIMEDOUT",
		      "nack=EAGAIN", "nack=hidden"));
	if (one_in(mix, 4))
		add(mix,
		    PICK(mix, "chop=1", "max_read=26,max_write=26", "max_write=4", "zero_len=0",
			 "max_read=26,too_long=EIO", "max_write=3,too_long=EIO"));
	if (one_in(mix, 5)) {
		add(mix, PICK(mix, "funcs=smbus-block", "funcs=smbus-byte", "split=1",
			      "segment=none", "segment=ignored", "segment=reads"));
		mix->must_succeed &= !segmented;
	}
	if (one_in(mix, 5))
		add(mix, "noise_ppm=4000");
	if (one_in(mix, 5))
		add(mix, "drop_ppm=50000");
	/* Then one byte in ten is wrong, which is too noisy to trust. */
	if (strstr(mix->settings, "hidden") && strstr(mix->settings, "drop_ppm") &&
	    strstr(mix->settings, "smbus-byte"))
		mix->must_succeed = false;
	trial->options[EDIDFLASH_PAGE_SIZE] =
		one_in(mix, 10) ? 1U << random_below(&mix->seed, 8) : 0;
}

static void choose_fault(struct mix *mix, const struct trial *trial)
{
	uint32_t fault = random_below(&mix->seed, 16);

	if (fault <= 1)
		add(mix, PICK(mix, "wp=silent", "wp=nack", "wp=upper", "wp=busy"));
	else if (fault <= 3)
		add_number(mix, "stuck", random_below(&mix->seed, (uint32_t)trial->image_size));
	else if (fault == 4 && !strstr(mix->settings, "hidden"))
		add_number(mix, "unplug_after", 1 + random_below(&mix->seed, 36));
	else
		return;
	mix->must_succeed = false;
	mix->may_be_lost = fault == 4;
}

static void run_mix(struct trial *trial, uint32_t number)
{
	static const size_t sizes[] = { 128, 256, 256, 256, 256, 256, 512, 512 };
	struct mix mix = { .seed = number * UINT64_C(0x100000001b3) };
	const struct edidflash_finding *error;

	snprintf(mix.settings, sizeof(mix.settings), "seed=%u", number);
	trial->chip_size = sizes[random_below(&mix.seed, ARRAY_SIZE(sizes))];
	choose_old(&mix, trial);
	choose_image(&mix, trial);
	choose_quirks(&mix, trial);
	choose_fault(&mix, trial);
	run_trial(trial, mix.settings);

	error = edidflash_findings_error(trial->findings);
	if (error &&
	    (mix.must_succeed || (trial->status == EDIDFLASH_FAILED_CHANGED && !mix.may_be_lost)))
		fail_msg("'%s' ended in %d: %s", mix.settings, trial->status, error->message);
}

static uint32_t number_from_environment(const char *name, uint32_t fallback)
{
	const char *text = getenv(name);

	return text ? (uint32_t)strtoul(text, NULL, 10) : fallback;
}

static void no_mix_breaks_a_promise(void **state)
{
	uint32_t first = number_from_environment("EDIDFLASH_TEST_SEED", 1);
	uint32_t count = number_from_environment("EDIDFLASH_TEST_MIXES", MIXES);
	unsigned int ends[EDIDFLASH_HOST_ERROR + 1] = { 0 };
	struct trial *trial = *state;

	for (uint32_t number = first; number < first + count; number++) {
		run_mix(trial, number);
		ends[trial->status]++;
	}
	print_message("%u written, %u refused, %u failed intact, %u unplugged\n",
		      ends[EDIDFLASH_OK], ends[EDIDFLASH_REFUSED], ends[EDIDFLASH_FAILED_INTACT],
		      ends[EDIDFLASH_FAILED_CHANGED]);
	/* The mixes must keep reaching every end, or the promises are checked on too little. */
	assert_true(ends[EDIDFLASH_OK] >= count / 2);
	assert_true(ends[EDIDFLASH_REFUSED] >= count / 100);
	assert_true(ends[EDIDFLASH_FAILED_INTACT] >= count / 10);
	assert_true(ends[EDIDFLASH_FAILED_CHANGED] >= count / 100);
}

int main(void)
{
	const struct CMUnitTest tests[] = { TRIAL_TEST(no_mix_breaks_a_promise) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
