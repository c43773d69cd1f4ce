/* SPDX-License-Identifier: MIT */
/* Reading until sure: I2C has no checksum, so a byte is believed when reads agree on it. */
#ifndef EF_EEPROM_VOTE_H
#define EF_EEPROM_VOTE_H

#include "eeprom/wire.h"

/* For a noisy bus, and for a surprise. */
enum {
	EF_SURE_LEAD = 5
};

/*
 * Given one read of at most a block in @data, reads again until each byte's most common value
 * leads the next by @lead reads, or by more once the bus has shown noise, and leaves those values
 * in @data. After EF_UNSTABLE they are the best guess.
 */
enum ef_result ef_vote(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size,
		       unsigned int lead);

/* Given one read in @data: noise does not produce just what was @expected, so that is enough. */
enum ef_result ef_confirm(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size,
			  const uint8_t *expected);

/* ef_wire_read(), then ef_confirm(). */
enum ef_result ef_read_expecting(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size,
				 const uint8_t *expected);

/* Whether @data is what an adapter that hides NACKs reads from a busy chip, or from none. */
bool ef_may_be_silence(const struct ef_wire *wire, const uint8_t *data, size_t size);

#endif
