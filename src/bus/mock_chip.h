/* SPDX-License-Identifier: MIT */
/* A 24-series EEPROM behind E-DDC, seen one bus condition at a time. */
#ifndef EF_BUS_MOCK_CHIP_H
#define EF_BUS_MOCK_CHIP_H

#include "bus/mock_settings.h"
#include "bus/transport.h"

struct ef_mock_chip {
	const struct ef_mock_settings *settings;
	uint8_t cells[EF_MOCK_MAX_SIZE];
	size_t size;
	size_t pointer, segment;
	bool fuse_blown;
	int64_t busy_until_ns;
	/* Data that a STOP will program; a repeated START abandons it. */
	const uint8_t *latched;
	size_t latched_size;
};

/* A START and @address at @time_ns. Returns whether it was acknowledged. */
bool ef_mock_chip_start(struct ef_mock_chip *chip, uint8_t address, int64_t time_ns);

/* The bytes of a write message, which must last until the STOP. False for a NACK. */
bool ef_mock_chip_receive(struct ef_mock_chip *chip, uint8_t address, const uint8_t *data,
			  size_t size);

uint8_t ef_mock_chip_send(struct ef_mock_chip *chip);

/* A STOP at @time_ns. Returns whether a write cycle began. */
bool ef_mock_chip_stop(struct ef_mock_chip *chip, int64_t time_ns);

#endif
