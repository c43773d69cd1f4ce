/* SPDX-License-Identifier: MIT */
#include "eeprom/trial.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	BLOCK = EDIDFLASH_BLOCK_SIZE
};

#define PROMISE(trial, condition)                                                               \
	do {                                                                                    \
		if (!(condition))                                                               \
			fail_msg("broken with '%s' after %zu transfers: %s", (trial)->settings, \
				 (trial)->transfers, #condition);                               \
	} while (0)

int trial_set_up(void **state)
{
	struct trial *trial = calloc(1, sizeof(*trial));

	if (!trial)
		return -1;
	trial->directory = make_scratch();
	snprintf(trial->path, sizeof(trial->path), "%s/chip.bin", trial->directory);
	trial->fd = open(trial->path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	given_chip(trial, 256, 0);
	trial->verbose = getenv("EDIDFLASH_TEST_TRACE") != NULL;
	*state = trial;
	return trial->fd < 0 ? -1 : 0;
}

int trial_tear_down(void **state)
{
	struct trial *trial = *state;

	close(trial->fd);
	edidflash_findings_free(trial->findings);
	remove_scratch(trial->directory);
	free(trial);
	return 0;
}

void given_chip(struct trial *trial, size_t size, size_t blocks)
{
	trial->chip_size = size;
	memset(trial->old, 0xff, size);
	if (blocks)
		make_edid(trial->old, blocks, 1);
}

void given_image(struct trial *trial, size_t blocks)
{
	trial->image_size = blocks * BLOCK;
	make_edid(trial->image, blocks, 2);
}

void plug_in(struct trial *trial)
{
	assert_int_equal(pwrite(trial->fd, trial->old, trial->chip_size, 0), trial->chip_size);
	assert_int_equal(ftruncate(trial->fd, (off_t)trial->chip_size), 0);
	memcpy(trial->cells, trial->old, trial->chip_size);
}

struct edidflash_eeprom *open_chip(struct trial *trial, const char *settings)
{
	struct edidflash_eeprom *eeprom;
	char name[2 * PATH_MAX];

	edidflash_findings_free(trial->findings);
	trial->findings = edidflash_findings_new();
	snprintf(trial->settings, sizeof(trial->settings), "%s", settings);
	snprintf(name, sizeof(name), "mock:%s%s%s", trial->path, *settings ? "," : "", settings);
	assert_int_equal(edidflash_eeprom_new(name, &eeprom, NULL), EDIDFLASH_OK);
	for (enum edidflash_option i = 0; i < ARRAY_SIZE(trial->options); i++)
		if (trial->options[i])
			assert_int_equal(edidflash_eeprom_set(eeprom, i, trial->options[i], NULL),
					 EDIDFLASH_OK);
	return eeprom;
}

bool look_at_chip(struct trial *trial)
{
	static uint8_t cells[EDIDFLASH_MAX_SIZE];

	assert_int_equal(pread(trial->fd, cells, trial->chip_size, 0), trial->chip_size);
	if (!memcmp(cells, trial->cells, trial->chip_size))
		return false;
	trial->changes++;
	if (cells[0x7f] != trial->cells[0x7f])
		trial->checksum_change = trial->changes;
	memcpy(trial->cells, cells, trial->chip_size);
	return true;
}

/* Written apart from the library's own rule, after drm_edid.c. */
static bool linux_accepts(const uint8_t *cells)
{
	unsigned int right = 0, sum = 0;

	for (size_t i = 0; i < BLOCK; i++) {
		uint8_t header = i == 0 || i == 7 ? 0x00 : 0xff;

		right += i < 8 && cells[i] == header;
		sum += i < 8 ? header : cells[i];
	}
	return right >= 6 && sum % 256 == 0;
}

static bool holds_old(const struct trial *trial)
{
	return !memcmp(trial->cells, trial->old, trial->chip_size);
}

static bool holds_image(const struct trial *trial)
{
	for (size_t i = 0; i < trial->image_size; i++)
		if (trial->cells[i % trial->chip_size] != trial->image[i])
			return false;
	return true;
}

static bool is_recognised_as_torn(const struct trial *trial)
{
	size_t size = MIN(trial->chip_size, trial->image_size);
	struct edidflash_image *before = edidflash_image_new(trial->old, trial->chip_size);
	struct edidflash_image *after = edidflash_image_new(trial->image, size);
	struct edidflash_image *found = edidflash_image_new(trial->cells, trial->chip_size);
	bool recognised = edidflash_write_could_leave(before, after, found);

	edidflash_image_free(before);
	edidflash_image_free(after);
	edidflash_image_free(found);
	return recognised;
}

static void after_transfer(void *user, const char *line)
{
	struct trial *trial = user;
	size_t beyond = MIN(trial->image_size, trial->chip_size);
	/* A lost segment message can put a page anywhere in segment 0. */
	bool strays = trial->image_size > 256 && strstr(trial->settings, "hidden");

	if (trial->verbose)
		print_message("%s\n", line);
	trial->transfers++;
	trial->touched_segment_pointer |= strstr(line, "@0x30") != NULL;
	/* A bare one-byte offset changes no chip, and most transfers are such. */
	if (strstr(line, "w1@0x50") || !look_at_chip(trial))
		return;
	PROMISE(trial, trial->backed_up);
	PROMISE(trial,
		!memcmp(trial->cells + beyond, trial->old + beyond, trial->chip_size - beyond));
	PROMISE(trial, holds_old(trial) || holds_image(trial) || !linux_accepts(trial->cells));
	PROMISE(trial, strays || trial->options[EDIDFLASH_PAGE_SIZE] > 16 ||
			       trial->options[EDIDFLASH_ADDRESS_WIDTH] == 2 ||
			       is_recognised_as_torn(trial));
}

static bool check_backup(void *user, const struct edidflash_write_report *report)
{
	struct trial *trial = user;
	size_t size = edidflash_image_size(report->before);

	PROMISE(trial, size >= trial->image_size);
	if (trial->chip_size >= 256 && linux_accepts(trial->old) && trial->old[0x7e] == 1)
		PROMISE(trial, size >= 256 || !memcmp(trial->old, trial->old + BLOCK, BLOCK));
	memcpy(trial->backup, edidflash_image_data(report->before), size);
	trial->backup_size = size;
	trial->backed_up = !trial->backup_fails;
	return trial->backed_up;
}

static void check_outcome(struct trial *trial)
{
	PROMISE(trial,
		(trial->status == EDIDFLASH_OK) == !edidflash_findings_error(trial->findings));
	if (trial->status == EDIDFLASH_OK)
		PROMISE(trial, holds_image(trial));
	else if (trial->status == EDIDFLASH_FAILED_INTACT)
		PROMISE(trial, holds_old(trial));
	else if (trial->status != EDIDFLASH_FAILED_CHANGED)
		PROMISE(trial, trial->changes == 0 && trial->write_cycles == 0);
	/* Past 256 bytes a failed write may have met only a mirror. */
	if (trial->backed_up)
		PROMISE(trial,
			!memcmp(trial->backup, trial->old,
				MIN(trial->backup_size, trial->status == EDIDFLASH_OK
								? trial->chip_size
								: MIN(trial->chip_size, 256))));
}

void run_trial(struct trial *trial, const char *settings)
{
	struct edidflash_image *image = edidflash_image_new(trial->image, trial->image_size);
	struct edidflash_eeprom *eeprom = open_chip(trial, settings);
	struct edidflash_write *write;

	plug_in(trial);
	trial->write_cycles = trial->transfers = trial->changes = trial->checksum_change = 0;
	trial->backed_up = trial->touched_segment_pointer = false;
	edidflash_eeprom_set_trace(eeprom, after_transfer, trial);
	trial->status = edidflash_write_prepare(eeprom, image, &write, trial->findings);
	if (trial->status == EDIDFLASH_OK) {
		trial->status =
			edidflash_write_commit_with(write, check_backup, trial, trial->findings);
		trial->write_cycles = edidflash_write_get_report(write)->write_cycles;
	}
	edidflash_write_free(write);
	edidflash_eeprom_free(eeprom);
	edidflash_image_free(image);
	assert_false(look_at_chip(trial));
	check_outcome(trial);
}

void expect_status(struct trial *trial, const char *settings, enum edidflash_status status)
{
	const struct edidflash_finding *error;

	run_trial(trial, settings);
	error = edidflash_findings_error(trial->findings);
	if (trial->status != status)
		fail_msg("'%s' ended in %d, not %d: %s", settings, trial->status, status,
			 error ? error->message : "no error");
}
