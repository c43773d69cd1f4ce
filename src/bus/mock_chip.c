/* SPDX-License-Identifier: MIT */
#include "bus/mock_chip.h"

#include "bus/clock.h"

/* Writing this cell arms the WP pin of a 24LCS22A. */
enum {
	FUSE_CELL = 0x7f
};

static int segment_mode(const struct ef_mock_chip *chip)
{
	if (chip->settings->segment >= 0)
		return chip->settings->segment;
	return chip->size > EF_SEGMENT_SIZE && !chip->settings->addr16 ? EF_SEGMENT_POINTER
								       : EF_SEGMENT_NONE;
}

static size_t cell_at(const struct ef_mock_chip *chip, size_t pointer)
{
	if (!chip->settings->addr16)
		pointer = chip->segment * EF_SEGMENT_SIZE + pointer % EF_SEGMENT_SIZE;
	return pointer % chip->size;
}

bool ef_mock_chip_start(struct ef_mock_chip *chip, uint8_t address, int64_t time_ns)
{
	chip->latched_size = 0;
	if (address == EF_SEGMENT_ADDRESS)
		return segment_mode(chip) != EF_SEGMENT_NONE;
	return address == EF_EEPROM_ADDRESS && time_ns >= chip->busy_until_ns;
}

bool ef_mock_chip_receive(struct ef_mock_chip *chip, uint8_t address, const uint8_t *data,
			  size_t size)
{
	size_t width = chip->settings->addr16 ? 2 : 1;

	if (size == 0)
		return true;
	if (address == EF_SEGMENT_ADDRESS) {
		if (segment_mode(chip) != EF_SEGMENT_IGNORED)
			chip->segment = data[0];
		return true;
	}
	chip->pointer = width == 1 ? data[0] : (size_t)(data[0] << 8 | (size > 1 ? data[1] : 0));
	if (size <= width)
		return true;
	if (chip->settings->wp == EF_WP_NACK)
		return false;
	chip->latched = data + width;
	chip->latched_size = size - width;
	return true;
}

uint8_t ef_mock_chip_send(struct ef_mock_chip *chip)
{
	return chip->cells[cell_at(chip, chip->pointer++)];
}

static bool discards_data(const struct ef_mock_chip *chip)
{
	int wp = chip->settings->wp;

	return wp == EF_WP_SILENT || (wp == EF_WP_FUSE && chip->fuse_blown) ||
	       (wp == EF_WP_UPPER && cell_at(chip, chip->pointer) >= chip->size / 2) ||
	       (chip->segment && segment_mode(chip) == EF_SEGMENT_READS);
}

static void program_page(struct ef_mock_chip *chip)
{
	size_t page = (size_t)chip->settings->page;

	for (size_t i = 0; i < chip->latched_size; i++) {
		size_t cell = cell_at(chip, chip->pointer);

		if ((int)cell != chip->settings->stuck)
			chip->cells[cell] = chip->latched[i];
		chip->fuse_blown |= cell == FUSE_CELL;
		chip->pointer += (chip->pointer + 1) % page ? 1 : 1 - page;
	}
}

bool ef_mock_chip_stop(struct ef_mock_chip *chip, int64_t time_ns)
{
	bool cycle = chip->latched_size && !discards_data(chip);

	if (cycle) {
		if (chip->settings->wp != EF_WP_BUSY)
			program_page(chip);
		chip->busy_until_ns = time_ns + chip->settings->twr_us * EF_MICROSECOND;
	}
	chip->latched_size = 0;
	chip->segment = 0;
	return cycle;
}
