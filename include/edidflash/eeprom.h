/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_EEPROM_H
#define EDIDFLASH_EEPROM_H

#include <stdbool.h>
#include <stddef.h>

#include <edidflash/bus.h>
#include <edidflash/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The chip at 0x50 on one bus. */
struct edidflash_eeprom;

/**
 * Gives the caller the @eeprom on @bus: a number, "i2c-7", a device node or a link to one, a
 * connector, or "mock:FILE[,key=value...]". The device is opened and locked at its first use and
 * stays so until the handle is freed.
 */
enum edidflash_status edidflash_eeprom_new(const char *bus, struct edidflash_eeprom **eeprom,
					   struct edidflash_findings *findings);
void edidflash_eeprom_free(struct edidflash_eeprom *eeprom);

const struct edidflash_bus *edidflash_eeprom_bus(const struct edidflash_eeprom *eeprom);

enum edidflash_option {
	/** 1 allows a bus of kind EDIDFLASH_BUS_SYSTEM. */
	EDIDFLASH_FORCE_BUS,
	/** 1 allows overwriting what is neither blank nor EDID-like; never a memory module. */
	EDIDFLASH_FORCE_CONTENT,
	/** The most bytes in one write cycle: a power of two up to 128. The default is 8. */
	EDIDFLASH_PAGE_SIZE,
	/** 1 (the default) or 2 address bytes. */
	EDIDFLASH_ADDRESS_WIDTH,
};

/** Returns EDIDFLASH_BAD_ARGUMENT for an unknown @option, or a @value that it does not take. */
enum edidflash_status edidflash_eeprom_set(struct edidflash_eeprom *eeprom,
					   enum edidflash_option option, unsigned int value,
					   struct edidflash_findings *findings);

/** Gets one @line of text, valid during the call, after each transfer. NULL sets none. */
typedef void edidflash_trace_fn(void *user, const char *line);
void edidflash_eeprom_set_trace(struct edidflash_eeprom *eeprom, edidflash_trace_fn *trace,
				void *user);

/**
 * @stage is "reading", "writing", "verifying" or "rolling back"; the counts are bytes. NULL sets
 * none.
 */
typedef void edidflash_progress_fn(void *user, const char *stage, size_t done, size_t total);
void edidflash_eeprom_set_progress(struct edidflash_eeprom *eeprom, edidflash_progress_fn *progress,
				   void *user);

/**
 * Asks briefly whether a chip answers. Returns EDIDFLASH_OK, or EDIDFLASH_UNREACHABLE with the
 * code "no-device" if the bus works but is empty, or another code if the bus does not. On an
 * adapter that hides NACKs an empty bus passes for a blank chip.
 */
enum edidflash_status edidflash_eeprom_probe(struct edidflash_eeprom *eeprom,
					     struct edidflash_findings *findings);

/** For edidflash_eeprom_read(): the blocks that the EDID declares, or every cell. */
#define EDIDFLASH_READ_DECLARED ((size_t)0)
#define EDIDFLASH_READ_ALL ((size_t)-1)

/**
 * Reads @size bytes, repeating until it is sure of each, and gives the caller the @image.
 *
 * Returns EDIDFLASH_FAULTY, still with an @image, if less could be read than was asked for, if
 * the reads cannot be trusted or, for the two special sizes, if the chip holds no sound EDID.
 */
enum edidflash_status edidflash_eeprom_read(struct edidflash_eeprom *eeprom, size_t size,
					    struct edidflash_image **image,
					    struct edidflash_findings *findings);

/**
 * Finds out what is wrong with a display, without writing. Returns EDIDFLASH_OK if nothing is.
 * @image is what could be read, for the caller to free, or NULL.
 */
enum edidflash_status edidflash_eeprom_diagnose(struct edidflash_eeprom *eeprom,
						struct edidflash_image **image,
						struct edidflash_findings *findings);

/** Returns how the adapter is driven ("i2c", "smbus-block", "smbus-byte"), or NULL until open. */
const char *edidflash_eeprom_protocol(const struct edidflash_eeprom *eeprom);

#ifdef __cplusplus
}
#endif

#endif
