/* SPDX-License-Identifier: MIT */
/* The encodings of a detailed timing. */
#ifndef EF_EDID_TIMING_H
#define EF_EDID_TIMING_H

#include <edidflash/decode.h>

#include "edid/text.h"

enum {
	EF_DISPLAYID_TIMING_SIZE = 20,
};

/* An 18-byte descriptor (E-EDID 1.4, 3.10.2). The offset is left zero. */
struct edidflash_timing ef_timing_from_descriptor(const uint8_t *data);

/* DisplayID's type I, whose clock counts in 10 kHz, or type VII, in 1 kHz. */
struct edidflash_timing ef_timing_from_displayid(const uint8_t *data, uint32_t clock_unit_khz);

/* "1366x768 at 60.06 Hz" */
void ef_text_mode(struct ef_text *text, const struct edidflash_timing *timing);

/* "76.30 MHz" */
void ef_text_clock(struct ef_text *text, uint32_t khz);

#endif
