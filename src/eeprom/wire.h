/* SPDX-License-Identifier: MIT */
/* Reads and writes at an offset: addressing, the wait for a busy chip, and adapters' limits. */
#ifndef EF_EEPROM_WIRE_H
#define EF_EEPROM_WIRE_H

#include <edidflash/eeprom.h>

#include "bus/transport.h"

enum {
	EF_MAX_PAGE = 128
};

/* How a read ended. */
enum ef_result {
	EF_DONE,
	EF_ABSENT,
	EF_BUS_ERROR,
	/* The chip answers, but not beyond its first 256 bytes. */
	EF_NO_SEGMENT,
	EF_UNSTABLE,
	/* The chip does not take the address width that it was given. */
	EF_WRONG_WIDTH,
};

/* What has been learnt about the chip that is attached, and the way to it. */
struct ef_experience {
	size_t longest_read;
	int64_t write_cycle_ns;
	/* A write cycle has shown as a NACK, so an acknowledged message has arrived. */
	bool nacks_work;
	/* Reads of the same cells have disagreed; so much that no write should begin. */
	bool noisy, too_noisy;
	/* Transfers that failed for no known reason and went through when repeated. */
	size_t dropped;
};

struct ef_wire {
	struct ef_transport *transport;
	size_t address_width;
	edidflash_trace_fn *trace;
	void *trace_user;

	struct ef_experience seen;
	/* The errno behind the last EF_ABSENT, EF_BUS_ERROR or EF_NO_SEGMENT. */
	int error;
	/* Of the last write: its end, whether the chip has answered since, and was busy first. */
	int64_t written_ns;
	bool maybe_busy, was_busy;
};

/* Forgets the last chip. */
void ef_wire_reset(struct ef_wire *wire);

int64_t ef_wire_now(const struct ef_wire *wire);
void ef_wire_sleep(const struct ef_wire *wire, int64_t duration_ns);

/* A few one-byte reads at @offset, without waiting for a busy chip. */
enum ef_result ef_wire_probe(struct ef_wire *wire, size_t offset);

/* Reads once, in as many transfers as the adapter needs. Noise goes unnoticed. */
enum ef_result ef_wire_read(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size);

/*
 * Sends one page and returns 0 or a negative errno; only a read can tell what became of it.
 * Straight after another write, the message itself polls for the end of that write cycle.
 */
int ef_wire_write(struct ef_wire *wire, size_t offset, const uint8_t *data, size_t size);

#endif
