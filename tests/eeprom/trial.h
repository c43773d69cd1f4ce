/* SPDX-License-Identifier: MIT */
/* One write to a mock chip, with every promise checked along the way. */
#ifndef TESTS_EEPROM_TRIAL_H
#define TESTS_EEPROM_TRIAL_H

#include <limits.h>

#include "support/support.h"

struct trial {
	/* Given. The chip starts blank and 256 bytes long. */
	uint8_t old[EDIDFLASH_MAX_SIZE], image[EDIDFLASH_MAX_SIZE];
	size_t chip_size, image_size;
	unsigned int options[EDIDFLASH_ADDRESS_WIDTH + 1];
	bool backup_fails, verbose;

	/* Found. */
	enum edidflash_status status;
	struct edidflash_findings *findings;
	uint8_t cells[EDIDFLASH_MAX_SIZE], backup[EDIDFLASH_MAX_SIZE];
	size_t backup_size, write_cycles, transfers;
	/* How often the cells changed, and at which of those times byte 0x7f did. */
	size_t changes, checksum_change;
	bool backed_up, touched_segment_pointer;

	char *directory;
	char path[PATH_MAX], settings[256];
	int fd;
};

int trial_set_up(void **state);
int trial_tear_down(void **state);
#define TRIAL_TEST(name) cmocka_unit_test_setup_teardown(name, trial_set_up, trial_tear_down)

/* A chip of @size bytes with an EDID of @blocks blocks, or none, and 0xff after it. */
void given_chip(struct trial *trial, size_t size, size_t blocks);
void given_image(struct trial *trial, size_t blocks);

/* Puts @trial->old into the chip's file. */
void plug_in(struct trial *trial);

/* Opens the chip as it is, with the mock's @settings, and starts a new list of findings. */
struct edidflash_eeprom *open_chip(struct trial *trial, const char *settings);

/* Refreshes @trial->cells; returns whether they changed. */
bool look_at_chip(struct trial *trial);

/* Plugs in the chip and writes the image. Fails the test if a promise is broken. */
void run_trial(struct trial *trial, const char *settings);

/* run_trial(), which must end in @status. */
void expect_status(struct trial *trial, const char *settings, enum edidflash_status status);

#endif
