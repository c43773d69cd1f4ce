/* SPDX-License-Identifier: MIT */
/* The mock must behave as the datasheets say, or the tests that rest on it prove nothing. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "bus/clock.h"
#include "bus/place.h"
#include "support/support.h"

struct fixture {
	char *directory;
	char path[PATH_MAX];
	struct ef_place place;
	struct ef_transport *transport;
	struct edidflash_findings *findings;
};

static int set_up(void **state)
{
	struct fixture *fixture = calloc(1, sizeof(*fixture));

	if (!fixture)
		return -1;
	fixture->directory = make_scratch();
	fixture->findings = edidflash_findings_new();
	snprintf(fixture->path, sizeof(fixture->path), "%s/chip", fixture->directory);
	*state = fixture;
	return 0;
}

static void close_mock(struct fixture *fixture)
{
	if (fixture->transport)
		fixture->transport->ops->close(fixture->transport);
	fixture->transport = NULL;
}

static int tear_down(void **state)
{
	struct fixture *fixture = *state;

	close_mock(fixture);
	edidflash_findings_free(fixture->findings);
	remove_scratch(fixture->directory);
	free(fixture);
	return 0;
}

#define MOCK_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

static enum edidflash_status resolve(struct fixture *fixture, const char *settings)
{
	char name[2 * PATH_MAX];

	close_mock(fixture);
	snprintf(name, sizeof(name), "mock:%s%s", fixture->path, settings);
	return ef_place_resolve(&fixture->place, name, fixture->findings);
}

static struct ef_transport *open_new(struct fixture *fixture, const char *settings)
{
	assert_int_equal(resolve(fixture, settings), EDIDFLASH_OK);
	remove(fixture->path);
	assert_int_equal(ef_place_open(&fixture->place, &fixture->transport, NULL), EDIDFLASH_OK);
	return fixture->transport;
}

static int put(struct ef_transport *bus, uint8_t offset, const char *text)
{
	uint8_t data[64] = { offset };
	struct ef_message message = { EF_EEPROM_ADDRESS, false, data, 1 + strlen(text) };

	memcpy(data + 1, text, message.size - 1);
	return bus->ops->transfer(bus, &message, 1);
}

static int get(struct ef_transport *bus, uint8_t offset, void *data, size_t size)
{
	struct ef_message messages[] = { { EF_EEPROM_ADDRESS, false, &offset, 1 },
					 { EF_EEPROM_ADDRESS, true, data, size } };

	return bus->ops->transfer(bus, messages, 2);
}

static void wait_us(struct ef_transport *bus, int64_t microseconds)
{
	bus->ops->sleep_until(bus, bus->ops->now_ns(bus) + microseconds * EF_MICROSECOND);
}

static void expect_cells(struct ef_transport *bus, uint8_t offset, const char *text)
{
	char data[64];

	wait_us(bus, 5000);
	assert_int_equal(get(bus, offset, data, strlen(text)), 0);
	assert_memory_equal(data, text, strlen(text));
}

static void new_file_is_256_blank_bytes(void **state)
{
	struct fixture *fixture = *state;
	size_t size;
	char *data;

	open_new(fixture, "");
	assert_int_equal(ef_read_file(fixture->path, 4096, &data, &size), 0);
	assert_int_equal(size, 256);
	assert_int_equal(strspn(data, "\xff"), 256);
	free(data);
}

static void write_rolls_over_within_its_page(void **state)
{
	struct ef_transport *bus = open_new(*state, ",page=4");

	assert_int_equal(put(bus, 6, "abcde"), 0);
	expect_cells(bus, 3, "\377cdeb\377");
}

static void chip_is_busy_for_its_write_cycle(void **state)
{
	struct ef_transport *bus = open_new(*state, ",twr_us=3000,hz=0,nack=EREMOTEIO");
	uint8_t byte;

	assert_int_equal(put(bus, 0, "a"), 0);
	wait_us(bus, 2999);
	assert_int_equal(get(bus, 0, &byte, 1), -EREMOTEIO);
	wait_us(bus, 1);
	assert_int_equal(get(bus, 0, &byte, 1), 0);
}

static void wire_time_is_nine_bits_a_byte(void **state)
{
	struct ef_transport *bus = open_new(*state, "");
	uint8_t data[128];

	assert_int_equal(get(bus, 0, data, sizeof(data)), 0);
	assert_int_equal(bus->ops->now_ns(bus),
			 (10 + 9 + 10 + 9 * 128 + 1) * (10 * EF_MICROSECOND));
}

static void small_chip_wraps(void **state)
{
	struct ef_transport *bus = open_new(*state, ",size=128");

	assert_int_equal(put(bus, 0x80, "ab"), 0);
	expect_cells(bus, 0x7f, "\377ab");
	expect_cells(bus, 0x00, "ab");
}

static void each_protection_shows_in_its_own_way(void **state)
{
	struct ef_transport *bus = open_new(*state, ",wp=silent");
	uint8_t byte;

	assert_int_equal(put(bus, 0, "a"), 0);
	assert_int_equal(get(bus, 0, &byte, 1), 0);
	assert_int_equal(byte, 0xff);

	bus = open_new(*state, ",wp=nack");
	assert_int_equal(put(bus, 0, "a"), -EIO);

	bus = open_new(*state, ",wp=busy");
	assert_int_equal(put(bus, 0, "a"), 0);
	assert_int_equal(get(bus, 0, &byte, 1), -ENXIO);
	expect_cells(bus, 0, "\377");

	bus = open_new(*state, ",wp=fuse,twr_us=0");
	assert_int_equal(put(bus, 0x7e, "ab"), 0);
	assert_int_equal(put(bus, 0x7e, "cd"), 0);
	expect_cells(bus, 0x7e, "ab");
}

static void chopping_adapter_lands_the_first_byte(void **state)
{
	struct ef_transport *bus = open_new(*state, ",chop=1");

	assert_int_equal(put(bus, 0, "abc"), -EIO);
	expect_cells(bus, 0, "a\377\377");
}

static void hidden_nack_reads_as_ones(void **state)
{
	struct ef_transport *bus = open_new(*state, ",nack=hidden");
	uint8_t byte;

	assert_int_equal(put(bus, 0, "a"), 0);
	assert_int_equal(put(bus, 1, "b"), 0);
	assert_int_equal(get(bus, 0, &byte, 1), 0);
	assert_int_equal(byte, 0xff);
	expect_cells(bus, 0, "a\377");
}

static void faults_repeat_with_their_seed(void **state)
{
	uint8_t first[128], again[128], other[128];

	assert_int_equal(get(open_new(*state, ",noise_ppm=200000,seed=7"), 0, first, 128), 0);
	assert_int_equal(get(open_new(*state, ",noise_ppm=200000,seed=7"), 0, again, 128), 0);
	assert_int_equal(get(open_new(*state, ",noise_ppm=200000,seed=8"), 0, other, 128), 0);
	assert_memory_equal(first, again, 128);
	assert_memory_not_equal(first, other, 128);
}

static void bad_settings_are_named(void **state)
{
	static const char *const cases[][2] = {
		{ ",wp=yes", "none, silent" }, { ",page=0", "from 1 to 256" },
		{ ",size", "size" },	       { ",size=12x", "'12x'" },
		{ ",hz=-1", "'-1'" },	       { ",seed=99999999999999999999", "seed" },
		{ ",colour=1", "'colour'" },
	};
	struct fixture *fixture = *state;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_int_equal(resolve(fixture, cases[i][0]), EDIDFLASH_BAD_ARGUMENT);
		assert_finding(fixture->findings, "bad-mock", cases[i][1]);
	}
}

static void only_a_plain_file_can_be_a_chip(void **state)
{
	struct fixture *fixture = *state;

	assert_int_equal(mkfifo(fixture->path, 0600), 0);
	assert_int_equal(resolve(fixture, ""), EDIDFLASH_OK);
	assert_int_equal(ef_place_open(&fixture->place, &fixture->transport, fixture->findings),
			 EDIDFLASH_UNREACHABLE);
	assert_finding(fixture->findings, "no-bus", "plain file");
}

static void bus_names_are_told_from_file_names(void **state)
{
	static const char *const buses[] = { "mock:x",	 "i2c-7",	"/dev/i2c-7",
					     "HDMI-A-1", "card0-eDP-1", "dp-12" };
	static const char *const files[] = { "7", "i2c-7.bin", "HDMI-A-1.bin", "./eDP-1",
					     "-", "panel:x",   "/dev/null",    "" };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(buses); i++)
		assert_true(edidflash_is_bus_name(buses[i]));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		assert_false(edidflash_is_bus_name(files[i]));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		MOCK_TEST(new_file_is_256_blank_bytes),
		MOCK_TEST(write_rolls_over_within_its_page),
		MOCK_TEST(chip_is_busy_for_its_write_cycle),
		MOCK_TEST(wire_time_is_nine_bits_a_byte),
		MOCK_TEST(small_chip_wraps),
		MOCK_TEST(each_protection_shows_in_its_own_way),
		MOCK_TEST(chopping_adapter_lands_the_first_byte),
		MOCK_TEST(hidden_nack_reads_as_ones),
		MOCK_TEST(faults_repeat_with_their_seed),
		MOCK_TEST(bad_settings_are_named),
		MOCK_TEST(only_a_plain_file_can_be_a_chip),
		MOCK_TEST(bus_names_are_told_from_file_names),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
