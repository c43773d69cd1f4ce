/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_BUS_H
#define EDIDFLASH_BUS_H

#include <stdbool.h>
#include <stddef.h>

#include <edidflash/findings.h>

#ifdef __cplusplus
extern "C" {
#endif

enum edidflash_bus_kind {
	/** Wired to a display connector. */
	EDIDFLASH_BUS_CONNECTOR,
	/** A graphics card's, whose driver does not say which connector it serves. */
	EDIDFLASH_BUS_GPU,
	/** A USB-I2C bridge. */
	EDIDFLASH_BUS_USB,
	/** Any other, such as a Raspberry Pi's header. */
	EDIDFLASH_BUS_OTHER,
	/** A chipset's SMBus or a graphics card's internal bus: not touched unless forced. */
	EDIDFLASH_BUS_SYSTEM,
};

/** What sysfs says about a bus. */
struct edidflash_bus {
	/** N of /dev/i2c-N, or -1 for a mock. */
	int number;
	/** "/dev/i2c-7", or "mock:" and the file's absolute path. */
	const char *device;
	const char *adapter;
	enum edidflash_bus_kind kind;
	/** "card0-HDMI-A-1", or NULL. */
	const char *connector;
	/** The bus's stable link under /dev/edidflash/, or NULL. */
	const char *link;
};

struct edidflash_buses;

/**
 * Gives the caller this machine's @buses, without touching any. With none it returns
 * EDIDFLASH_UNREACHABLE and says why.
 */
enum edidflash_status edidflash_buses_scan(struct edidflash_buses **buses,
					   struct edidflash_findings *findings);
void edidflash_buses_free(struct edidflash_buses *buses);

/** Returns the buses in order of number, then NULL. */
const struct edidflash_bus *edidflash_buses_get(const struct edidflash_buses *buses, size_t index);

/**
 * Whether @name is spelled as a bus and cannot be taken for a file: "mock:...", "i2c-7", an I2C
 * device node or a link to one, or a connector. A bare number is not.
 */
bool edidflash_is_bus_name(const char *name);

#ifdef __cplusplus
}
#endif

#endif
