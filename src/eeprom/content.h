/* SPDX-License-Identifier: MIT */
/* What kind of thing a chip holds, judged by its first block. */
#ifndef EF_EEPROM_CONTENT_H
#define EF_EEPROM_CONTENT_H

#include <stdbool.h>
#include <stdint.h>

#include <edidflash/bus.h>

/* Stands in a header byte while a write is under way; see plan.h. */
enum {
	EF_BAR_MARK = 0xed
};

enum ef_content {
	EF_CONTENT_BLANK,
	/* Sound, damaged or half written. */
	EF_CONTENT_EDID,
	EF_CONTENT_MEMORY,
	EF_CONTENT_FOREIGN,
};

enum ef_content ef_classify(const uint8_t *block, enum edidflash_bus_kind bus);

/* What some NVIDIA drivers return in place of the chip's bytes. */
bool ef_is_nvidia_pattern(const uint8_t *block);

/* Returns the generation, such as "DDR4", if @block may be a memory module's SPD; else NULL. */
const char *ef_memory_type(const uint8_t *block, enum edidflash_bus_kind bus);

#endif
