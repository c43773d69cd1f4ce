/* SPDX-License-Identifier: MIT */
#ifndef EF_EEPROM_EEPROM_H
#define EF_EEPROM_EEPROM_H

#include <edidflash/eeprom.h>

#include "bus/place.h"
#include "eeprom/wire.h"

/* The chip's first @size bytes as last read; see survey.h. */
struct ef_survey {
	uint8_t cells[EDIDFLASH_MAX_SIZE];
	size_t size;
	/* Other than EF_DONE if the cells are only a best guess. */
	enum ef_result doubt;
	bool hurried;
	/* On the real clock, since it is people who swap chips. */
	int64_t taken_ns;
};

struct edidflash_eeprom {
	struct ef_place place;
	struct ef_wire wire;
	bool force_bus, force_content;
	size_t page_size;
	edidflash_progress_fn *progress;
	void *progress_user;
	struct ef_survey survey;
};

/* Opens the bus unless it is open, or is one that must be left alone. */
enum edidflash_status ef_eeprom_open(struct edidflash_eeprom *eeprom,
				     struct edidflash_findings *findings);

void ef_progress(const struct edidflash_eeprom *eeprom, const char *stage, size_t done,
		 size_t total);

/* Reports EF_ABSENT or EF_BUS_ERROR and returns EDIDFLASH_UNREACHABLE. */
enum edidflash_status ef_report_unreachable(const struct edidflash_eeprom *eeprom,
					    enum ef_result result,
					    struct edidflash_findings *findings);

#endif
