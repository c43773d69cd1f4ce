/* SPDX-License-Identifier: MIT */
/*
 * libedidflash reads, verifies and writes a display's EDID EEPROM.
 *
 * Errors. A call that can fail returns an enum edidflash_status and appends what it has to say
 * to @findings, which may be NULL. Every status but EDIDFLASH_OK comes with at least one finding
 * of severity EDIDFLASH_ERROR, memory permitting. Any such call may return EDIDFLASH_HOST_ERROR,
 * besides the statuses that it lists. A result pointer is set to NULL on failure unless the call
 * says otherwise. No other pointer may be NULL unless the call says so.
 *
 * Ownership. Handles are opaque. Whoever is given one frees it with the matching _free(), which
 * accepts NULL. A const pointer that a call returns is borrowed from the handle and lives as long
 * as it does. The structures with visible members are such read-only views: only the library
 * makes them, and it takes back only the pointers that it gave out, never a copy.
 *
 * Growth. Later versions may add members at the ends of those structures, values to the enums and
 * codes to the findings. Only edidflash_colour_point, edidflash_range and edidflash_colour_range,
 * which others contain, never change.
 *
 * Threads. The library has no global state, never prints and never exits. Different handles may
 * be used from different threads, and a const handle from several at once.
 */
#ifndef EDIDFLASH_EDIDFLASH_H
#define EDIDFLASH_EDIDFLASH_H

#include <edidflash/backup.h>
#include <edidflash/bus.h>
#include <edidflash/decode.h>
#include <edidflash/edit.h>
#include <edidflash/eeprom.h>
#include <edidflash/findings.h>
#include <edidflash/format.h>
#include <edidflash/image.h>
#include <edidflash/panel.h>
#include <edidflash/repair.h>
#include <edidflash/write.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Returns the library's version as a static string, such as "1.0.0". */
const char *edidflash_version(void);

#ifdef __cplusplus
}
#endif

#endif
