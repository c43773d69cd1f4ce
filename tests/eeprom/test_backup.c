/* SPDX-License-Identifier: MIT */
/* Backups on disk, and which of them a restore takes. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "eeprom/trial.h"

static const char *backup_dir(const struct trial *trial)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/state/it's here", trial->directory);
	return path;
}

static enum edidflash_status write_image(struct trial *trial, const char *settings)
{
	struct edidflash_image *image = edidflash_image_new(trial->image, trial->image_size);
	struct edidflash_eeprom *eeprom = open_chip(trial, settings);
	struct edidflash_write *write;
	enum edidflash_status status =
		edidflash_write_prepare(eeprom, image, &write, trial->findings);

	if (status == EDIDFLASH_OK)
		status = edidflash_write_commit(write, backup_dir(trial), trial->findings);
	edidflash_write_free(write);
	edidflash_eeprom_free(eeprom);
	edidflash_image_free(image);
	look_at_chip(trial);
	return status;
}

static enum edidflash_status restore(struct trial *trial, const char *settings)
{
	struct edidflash_eeprom *eeprom = open_chip(trial, settings);
	struct edidflash_backups *backups;
	struct edidflash_write *write;
	enum edidflash_status status;

	assert_int_equal(edidflash_backups_load(backup_dir(trial), &backups, trial->findings),
			 EDIDFLASH_OK);
	status = edidflash_restore_prepare(eeprom, backups, &write, trial->findings);
	edidflash_backups_free(backups);
	if (status == EDIDFLASH_OK)
		status = edidflash_write_commit(write, backup_dir(trial), trial->findings);
	edidflash_write_free(write);
	edidflash_eeprom_free(eeprom);
	look_at_chip(trial);
	return status;
}

static void expect_restored(struct trial *trial, const char *settings)
{
	assert_int_equal(restore(trial, settings), EDIDFLASH_OK);
	assert_memory_equal(trial->cells, trial->old, trial->chip_size);
}

/* Returns false if the work needed fewer write cycles than that. */
static bool kill_after(struct trial *trial,
		       enum edidflash_status (*work)(struct trial *, const char *),
		       const char *settings, int cycles)
{
	char all[128];
	int status;
	pid_t child;

	snprintf(all, sizeof(all), "%s,kill_after=%d", settings, cycles);
	child = fork();
	if (child == 0)
		_exit(work(trial, all));
	assert_int_equal(waitpid(child, &status, 0), child);
	look_at_chip(trial);
	return WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
}

static void backup_is_the_raw_old_content(void **state)
{
	struct trial *trial = *state;
	const struct edidflash_backup *backup;
	struct edidflash_backups *backups;
	size_t size;
	char *data;

	given_chip(trial, 256, 2);
	given_image(trial, 1);
	plug_in(trial);
	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);
	assert_int_equal(edidflash_backups_load(backup_dir(trial), &backups, NULL), EDIDFLASH_OK);
	backup = edidflash_backups_get(backups, 0);
	assert_non_null(strstr(backup->path, "Z-TST"));
	assert_int_equal(ef_read_file(backup->path, 4096, &data, &size), 0);
	assert_int_equal(size, 256);
	assert_memory_equal(data, trial->old, 256);
	assert_memory_equal(edidflash_image_data(backup->after), trial->image, 128);
	assert_null(edidflash_backups_get(backups, 1));
	free(data);
	edidflash_backups_free(backups);
}

static void backup_that_cannot_be_saved_stops_the_write(void **state)
{
	struct trial *trial = *state;
	char in_the_way[PATH_MAX];

	snprintf(in_the_way, sizeof(in_the_way), "%s/state", trial->directory);
	assert_int_equal(ef_replace_file(in_the_way, "", 0), 0);
	given_image(trial, 1);
	plug_in(trial);
	assert_int_equal(write_image(trial, ""), EDIDFLASH_HOST_ERROR);
	assert_finding(trial->findings, "backup-failed", "Not a directory");
	assert_int_equal(trial->changes, 0);
}

static void unplugging_names_the_backup_and_the_command(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	plug_in(trial);
	assert_int_equal(write_image(trial, "unplug_after=5"), EDIDFLASH_FAILED_CHANGED);
	assert_finding(trial->findings, "unplugged", "edidflash restore mock:/");
	assert_finding(trial->findings, "unplugged", "/it'\\''s here/0001-");
	expect_restored(trial, "");
}

static void recover_from_every_kill(struct trial *trial, const char *settings)
{
	int cycles = 1;

	for (plug_in(trial); kill_after(trial, write_image, settings, cycles); cycles++) {
		expect_restored(trial, settings);
		assert_true(kill_after(trial, write_image, settings, cycles));
		assert_int_equal(write_image(trial, settings), EDIDFLASH_OK);
		assert_memory_equal(trial->cells, trial->image, trial->image_size);
		expect_restored(trial, settings);
	}
	assert_true(cycles > 16);
}

static void killed_write_over_an_edid_is_restored_or_finished(void **state)
{
	given_chip(*state, 256, 2);
	given_image(*state, 2);
	recover_from_every_kill(*state, "kind=usb");
}

static void killed_write_to_a_blank_chip_is_restored_or_finished(void **state)
{
	given_image(*state, 1);
	recover_from_every_kill(*state, "kind=usb,page=4");
}

static void killed_write_through_the_segment_pointer_is_restored_or_finished(void **state)
{
	given_chip(*state, 512, 3);
	given_image(*state, 3);
	recover_from_every_kill(*state, "kind=usb");
}

static void killed_probe_of_a_small_chip_is_restored(void **state)
{
	given_chip(*state, 128, 1);
	given_image(*state, 2);
	plug_in(*state);
	assert_true(kill_after(*state, write_image, "kind=usb", 1));
	expect_restored(*state, "kind=usb");
}

static void restore_survives_its_own_death_and_repeats_harmlessly(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	plug_in(trial);
	assert_true(kill_after(trial, write_image, "page=2", 1));
	assert_true(kill_after(trial, write_image, "page=2", 40));
	assert_true(kill_after(trial, restore, "page=2", 5));
	expect_restored(trial, "page=2");
	expect_restored(trial, "page=2");
}

static void interrupted_edit_finds_its_starting_point(void **state)
{
	struct trial *trial = *state;
	struct edidflash_eeprom *eeprom;
	const struct edidflash_backup *backup;
	struct edidflash_backups *backups;
	struct edidflash_image *found;

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	plug_in(trial);
	assert_true(kill_after(trial, write_image, "seed=1", 3));
	assert_true(kill_after(trial, write_image, "seed=1", 3));
	eeprom = open_chip(trial, "");
	found = edidflash_image_new(trial->cells, 256);
	assert_int_equal(edidflash_backups_load(backup_dir(trial), &backups, NULL), EDIDFLASH_OK);
	backup = edidflash_backups_find_interrupted(backups, edidflash_eeprom_bus(eeprom), found);
	assert_memory_equal(edidflash_image_data(backup->before), trial->old, 256);
	assert_null(edidflash_backups_find_interrupted(backups, edidflash_eeprom_bus(eeprom),
						       backup->after));
	edidflash_backups_free(backups);
	edidflash_image_free(found);
	edidflash_eeprom_free(eeprom);
}

static void another_display_on_the_same_bus_is_refused(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	plug_in(trial);
	assert_int_equal(restore(trial, ""), EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "no-backup", "no backups");
	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);

	/* A sister unit: all but the serial is the same. */
	trial->old[0x0c]++;
	fix_checksums(trial->old, 256);
	plug_in(trial);
	assert_int_equal(restore(trial, ""), EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "no-backup", "another display's");
}

static void each_display_gets_its_own_backup_unless_they_look_alike(void **state)
{
	struct trial *trial = *state;
	uint8_t first_written[256];

	given_chip(trial, 256, 2);
	given_image(trial, 2);
	plug_in(trial);
	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);
	memcpy(first_written, trial->cells, 256);

	make_edid(trial->old, 2, 8);
	make_edid(trial->image, 2, 9);
	plug_in(trial);
	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);
	memcpy(trial->old, first_written, 256);
	plug_in(trial);
	given_chip(trial, 256, 2);
	expect_restored(trial, "");

	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);
	assert_int_equal(restore(trial, ""), EDIDFLASH_REFUSED);
	assert_finding(trial->findings, "ambiguous-backup", "0002-");
}

static void given_unit(struct trial *trial, uint8_t serial)
{
	given_chip(trial, 256, 2);
	trial->old[0x0c] = serial;
	fix_checksums(trial->old, 256);
	plug_in(trial);
}

static void half_written_unit_never_gets_its_sisters_serial(void **state)
{
	struct trial *trial = *state;
	uint8_t torn[256];

	given_image(trial, 2);
	for (int cycles = 1; cycles < 30; cycles++) {
		uint8_t serial = (uint8_t)(2 * cycles);

		given_unit(trial, serial);
		assert_true(kill_after(trial, write_image, "seed=1", cycles));
		memcpy(torn, trial->cells, sizeof(torn));
		given_unit(trial, serial + 1);
		if (cycles % 2)
			assert_true(kill_after(trial, write_image, "seed=1", cycles));
		else
			assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);

		memcpy(trial->old, torn, sizeof(torn));
		plug_in(trial);
		assert_int_equal(restore(trial, ""), EDIDFLASH_OK);
		assert_int_equal(trial->cells[0x0c], serial);
	}
}

static void write_that_was_undone_claims_no_other_chip(void **state)
{
	struct trial *trial = *state;

	given_unit(trial, 1);
	memcpy(trial->image, trial->old, 256);
	trial->image_size = 256;
	trial->image[0x10]++;
	fix_checksums(trial->image, 256);
	assert_true(kill_after(trial, write_image, "seed=1", 1));
	expect_restored(trial, "");

	given_unit(trial, 2);
	trial->old[0x26]++;
	plug_in(trial);
	assert_int_equal(restore(trial, ""), EDIDFLASH_REFUSED);
}

static void short_image_claims_no_other_chip(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 1);
	given_image(trial, 1);
	trial->old[0] = 0x55;
	trial->image_size = 8;
	plug_in(trial);
	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);
	make_edid(trial->old, 1, 9);
	plug_in(trial);
	assert_int_equal(restore(trial, ""), EDIDFLASH_REFUSED);
}

static void longer_write_after_a_kill_is_undone_whole(void **state)
{
	struct trial *trial = *state;

	given_chip(trial, 256, 1);
	memcpy(trial->old + 128, "the maker's data", 17);
	given_image(trial, 1);
	plug_in(trial);
	assert_true(kill_after(trial, write_image, "seed=1", 3));
	given_image(trial, 2);
	assert_int_equal(write_image(trial, ""), EDIDFLASH_OK);
	assert_true(kill_after(trial, restore, "seed=1", 3));
	expect_restored(trial, "");
}

static void put_file(const struct trial *trial, const char *name, const void *data, size_t size)
{
	char path[2 * PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", trial->directory, name);
	assert_int_equal(ef_replace_file(path, data, size), 0);
}

static void version_1_records_load_and_later_ones_are_skipped(void **state)
{
	static const char first[] =
		"format=edidflash-backup 1\ntime=2026-01-31T12:00:00Z\n"
		"bus=card0-HDMI-A-1\nundo=1\nafter=00ff\nafter=a5\nend=written\n";
	static const char later[] = "format=edidflash-backup 2\ntime=t\nbus=b\nafter=00\n";
	struct trial *trial = *state;
	struct edidflash_backups *backups;
	const struct edidflash_backup *backup;

	put_file(trial, "9999-a.bin", trial->old, 128);
	put_file(trial, "9999-a.info", first, strlen(first));
	put_file(trial, "10000-b.bin", trial->old, 256);
	put_file(trial, "10000-b.info", first, strlen(first));
	put_file(trial, "10001-c.bin", trial->old, 128);
	put_file(trial, "10001-c.info", later, strlen(later));
	trial->findings = edidflash_findings_new();
	assert_int_equal(edidflash_backups_load(trial->directory, &backups, trial->findings),
			 EDIDFLASH_OK);
	assert_finding(trial->findings, "bad-backup", "10001-c.info");
	backup = edidflash_backups_get(backups, 0);
	assert_int_equal(edidflash_image_size(backup->before), 256);
	assert_string_equal(backup->time, "2026-01-31T12:00:00Z");
	assert_string_equal(backup->bus, "card0-HDMI-A-1");

	assert_memory_equal(edidflash_image_data(backup->after), "\x00\xff\xa5", 3);
	assert_non_null(edidflash_backups_get(backups, 1));
	assert_null(edidflash_backups_get(backups, 2));
	edidflash_backups_free(backups);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TRIAL_TEST(backup_is_the_raw_old_content),
		TRIAL_TEST(backup_that_cannot_be_saved_stops_the_write),
		TRIAL_TEST(unplugging_names_the_backup_and_the_command),
		TRIAL_TEST(killed_write_over_an_edid_is_restored_or_finished),
		TRIAL_TEST(killed_write_to_a_blank_chip_is_restored_or_finished),
		TRIAL_TEST(killed_write_through_the_segment_pointer_is_restored_or_finished),
		TRIAL_TEST(killed_probe_of_a_small_chip_is_restored),
		TRIAL_TEST(restore_survives_its_own_death_and_repeats_harmlessly),
		TRIAL_TEST(interrupted_edit_finds_its_starting_point),
		TRIAL_TEST(another_display_on_the_same_bus_is_refused),
		TRIAL_TEST(each_display_gets_its_own_backup_unless_they_look_alike),
		TRIAL_TEST(half_written_unit_never_gets_its_sisters_serial),
		TRIAL_TEST(write_that_was_undone_claims_no_other_chip),
		TRIAL_TEST(short_image_claims_no_other_chip),
		TRIAL_TEST(longer_write_after_a_kill_is_undone_whole),
		TRIAL_TEST(version_1_records_load_and_later_ones_are_skipped),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
