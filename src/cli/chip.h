/* SPDX-License-Identifier: MIT */
/* A bus on the command line: opening it as the options say, and reading it. */
#ifndef CLI_CHIP_H
#define CLI_CHIP_H

#include "cli/cli.h"

/* Gives the caller the @eeprom on the bus called @name. */
enum edidflash_status open_chip(struct cli *cli, const char *name, struct edidflash_eeprom **eeprom,
				struct edidflash_findings *findings);

/* The same for the command's BUS operand, whose details go into the JSON. */
enum edidflash_status open_target(struct cli *cli, struct edidflash_eeprom **eeprom);

/*
 * Like edidflash_eeprom_read(), for callers that judge the content themselves: its faults are not
 * reported, and EDIDFLASH_FAULTY means that the bytes cannot be taken for the chip's EDID.
 */
enum edidflash_status read_unjudged(struct cli *cli, struct edidflash_eeprom *eeprom, size_t size,
				    struct edidflash_image **image);

/* Returns the first error of a read that is not about the EDID's content, or NULL. */
const struct edidflash_finding *first_bus_error(const struct edidflash_findings *findings);

/* Returns a new object with bus, device, adapter, kind, connector and link. */
json_t *bus_json(const struct edidflash_bus *bus);

#endif
