/* SPDX-License-Identifier: MIT */
/* Puts a failed write into words: what happened, what state the chip is in, what to do. */
#ifndef EF_EEPROM_FAILURE_H
#define EF_EEPROM_FAILURE_H

#include <edidflash/write.h>

#include "eeprom/program.h"

enum edidflash_status ef_report_failure(const struct edidflash_eeprom *eeprom,
					const struct edidflash_write_report *report,
					const struct ef_outcome *outcome,
					struct edidflash_findings *findings);

#endif
