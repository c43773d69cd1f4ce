/* SPDX-License-Identifier: MIT */
/* Carries out a plan on the chip: write, verify, fall back, roll back. */
#ifndef EF_EEPROM_PROGRAM_H
#define EF_EEPROM_PROGRAM_H

#include "eeprom/eeprom.h"

enum ef_cause {
	EF_NO_FAILURE,
	/* Neither the cell nor its neighbour takes data: discarded, or NACKed. */
	EF_DISCARDED,
	EF_REJECTED,
	EF_STUCK,
	/* The address is another name for a lower one. */
	EF_TOO_SMALL,
	EF_SMALL_CHIP_ADDRESSED_WIDE,
	EF_ADAPTER_FAILS,
	EF_UNRELIABLE,
	EF_UNPLUGGED,
	/* Cells changed that nobody wrote to. */
	EF_OTHER_CHIP,
	EF_OUT_OF_MEMORY,
};

struct ef_outcome {
	enum ef_cause cause;
	size_t offset;
	/* With EF_ADAPTER_FAILS. */
	int error;
	/* Some cell has taken a write. */
	bool partly_writable;
	/* After a failure: the old content was read back. */
	bool intact;
	size_t write_cycles;
};

/* Takes a chip that holds @old, which is whole blocks, to @image, or else back to @old. */
struct ef_outcome ef_program_chip(struct edidflash_eeprom *eeprom, const uint8_t *old,
				  const struct edidflash_image *image);

#endif
