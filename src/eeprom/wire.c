/* SPDX-License-Identifier: MIT */
#include "eeprom/wire.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/macros.h"
#include "bus/clock.h"

enum {
	/* Not 256: nouveau's AUX channel reports success for that length and moves nothing. */
	LONGEST_READ = 128,
	LEAST_ATTEMPTS = 8,
	PROBE_ATTEMPTS = 4,
	TRACED_BYTES = 16,
};

/* Datasheets allow a write cycle 10 ms. One may also be left over from a killed process. */
#define IDLE_PATIENCE (60 * EF_MILLISECOND)
#define BUSY_PATIENCE (250 * EF_MILLISECOND)
/* Some adapters take a second to time out, and must not be asked eight times. */
#define LONGEST_WAIT (2 * EF_SECOND)
#define POLL_INTERVAL (100 * EF_MICROSECOND)

/* The messages of one access, and the bytes that they point to. */
struct access {
	struct ef_message messages[EF_MOST_MESSAGES];
	size_t count;
	uint8_t segment;
	uint8_t out[2 + EF_MAX_PAGE];
};

void ef_wire_reset(struct ef_wire *wire)
{
	wire->seen = (struct ef_experience){ .longest_read = LONGEST_READ };
	wire->maybe_busy = false;
}

int64_t ef_wire_now(const struct ef_wire *wire)
{
	return wire->transport->ops->now_ns(wire->transport);
}

static void sleep_until(const struct ef_wire *wire, int64_t time_ns)
{
	wire->transport->ops->sleep_until(wire->transport, time_ns);
}

void ef_wire_sleep(const struct ef_wire *wire, int64_t duration_ns)
{
	sleep_until(wire, ef_wire_now(wire) + duration_ns);
}

/* In the notation of i2ctransfer(8): "w1@0x50 00 r2@0x50 00 ff: ok". */
static void trace(const struct ef_wire *wire, const struct access *access, int result)
{
	char line[512];
	int used = 0;

	for (size_t i = 0; i < access->count; i++) {
		const struct ef_message *message = &access->messages[i];
		size_t known = message->read && result < 0 ? 0 : message->size;

		used += sprintf(line + used, "%s%c%zu@0x%02x", i ? " " : "",
				message->read ? 'r' : 'w', message->size, message->address);
		for (size_t j = 0; j < MIN(known, TRACED_BYTES); j++)
			used += sprintf(line + used, " %02x", message->data[j]);
		if (known > TRACED_BYTES)
			used += sprintf(line + used, " ...");
	}
	snprintf(line + used, sizeof(line) - (size_t)used, ": %s",
		 result < 0 ? strerror(-result) : "ok");
	wire->trace(wire->trace_user, line);
}

static int transfer(const struct ef_wire *wire, const struct access *access)
{
	int result =
		wire->transport->ops->transfer(wire->transport, access->messages, access->count);

	if (wire->trace)
		trace(wire, access, result);
	return result;
}

/*
 * Aims the next poll at the moment when the chip turns ready. A NACK after the expected time
 * proves the cycle longer; otherwise the estimate creeps down, to find out if it is shorter.
 */
static void learn_write_cycle(struct ef_wire *wire, int64_t last_nack_ns)
{
	int64_t *cycle_ns = &wire->seen.write_cycle_ns;

	if (last_nack_ns >= *cycle_ns)
		*cycle_ns = last_nack_ns + POLL_INTERVAL;
	else
		*cycle_ns -= *cycle_ns / 256;
}

static int transfer_when_ready(struct ef_wire *wire, const struct access *access)
{
	int64_t since = wire->maybe_busy ? wire->written_ns : ef_wire_now(wire);
	int64_t expected_ns = wire->maybe_busy ? wire->seen.write_cycle_ns : 0;
	int64_t patience_ns = wire->maybe_busy ? BUSY_PATIENCE : IDLE_PATIENCE;
	int64_t last_nack_ns = -1;
	size_t nacks = 0;
	int result;

	for (;;) {
		int64_t began_ns = ef_wire_now(wire) - since, waited_ns;

		result = transfer(wire, access);
		if (!ef_is_nack(result))
			break;
		last_nack_ns = began_ns;
		waited_ns = ef_wire_now(wire) - since;
		if (++nacks >= LEAST_ATTEMPTS ? began_ns > patience_ns
					      : nacks > 1 && waited_ns > LONGEST_WAIT)
			return result;
		waited_ns += MAX(POLL_INTERVAL, (waited_ns - expected_ns) / 16);
		sleep_until(wire, since + MAX(waited_ns, expected_ns));
	}
	if (result < 0)
		return result;
	if (wire->maybe_busy) {
		learn_write_cycle(wire, last_nack_ns);
		wire->was_busy = nacks > 0;
		wire->seen.nacks_work |= nacks > 0;
		wire->maybe_busy = false;
	} else {
		wire->seen.dropped += nacks;
	}
	return 0;
}

static bool needs_segment(const struct ef_wire *wire, size_t offset)
{
	return wire->address_width == 1 && offset >= EF_SEGMENT_SIZE;
}

/* Starts @access with the segment, if it is not 0, and the offset. Returns the last message. */
static struct ef_message *address(const struct ef_wire *wire, struct access *access, size_t offset)
{
	struct ef_message *message = access->messages;

	access->segment = (uint8_t)(offset / EF_SEGMENT_SIZE);
	if (needs_segment(wire, offset))
		*message++ = (struct ef_message){ EF_SEGMENT_ADDRESS, false, &access->segment, 1 };
	access->out[0] = access->segment;
	access->out[wire->address_width - 1] = (uint8_t)offset;
	*message =
		(struct ef_message){ EF_EEPROM_ADDRESS, false, access->out, wire->address_width };
	access->count = (size_t)(message - access->messages) + 1;
	return message;
}

static void prepare_read(const struct ef_wire *wire, struct access *access, size_t offset,
			 uint8_t *data, size_t size)
{
	struct ef_message *message = address(wire, access, offset) + 1;

	*message = (struct ef_message){ .address = EF_EEPROM_ADDRESS, .read = true, .size = size };
	message->data = data;
	access->count++;
}

enum ef_result ef_wire_probe(struct ef_wire *wire, size_t offset)
{
	struct access access;
	uint8_t byte;
	int result = 0;

	prepare_read(wire, &access, offset, &byte, 1);
	for (int i = 0; i < PROBE_ATTEMPTS; i++) {
		result = transfer(wire, &access);
		if (!ef_is_nack(result))
			break;
	}
	if (result == 0)
		return EF_DONE;
	wire->error = -result;
	return ef_is_nack(result) ? EF_ABSENT : EF_BUS_ERROR;
}

/*
 * Adapters' limits are invisible, and some show as a plain EIO. Returns EF_DONE if the chip
 * answers a one-byte read, so that the read of @size bytes is worth trying in smaller pieces.
 */
static enum ef_result explain_failed_read(struct ef_wire *wire, size_t offset, size_t size,
					  int result)
{
	enum ef_result outcome = ef_is_nack(result) ? EF_ABSENT : EF_BUS_ERROR;

	wire->error = -result;
	if (size > 1)
		outcome = ef_is_unsupported(result) ? EF_DONE : ef_wire_probe(wire, offset);
	if (outcome == EF_DONE)
		wire->seen.longest_read = size > 32 ? 32 : size / 2;
	else if (needs_segment(wire, offset) && ef_wire_probe(wire, 0) == EF_DONE)
		outcome = EF_NO_SEGMENT;
	return outcome;
}

enum ef_result ef_wire_read(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size)
{
	while (size > 0) {
		size_t piece = MIN(size, wire->seen.longest_read);
		struct access access;
		int result;

		prepare_read(wire, &access, offset, data, piece);
		result = transfer_when_ready(wire, &access);
		if (result < 0) {
			enum ef_result outcome = explain_failed_read(wire, offset, piece, result);

			if (outcome != EF_DONE)
				return outcome;
			continue;
		}
		offset += piece;
		data += piece;
		size -= piece;
	}
	return EF_DONE;
}

int ef_wire_write(struct ef_wire *wire, size_t offset, const uint8_t *data, size_t size)
{
	struct access access;
	struct ef_message *message = address(wire, &access, offset);
	int result;

	memcpy(message->data + message->size, data, size);
	message->size += size;
	if (wire->maybe_busy) {
		sleep_until(wire, wire->written_ns + wire->seen.write_cycle_ns);
		result = transfer_when_ready(wire, &access);
	} else {
		result = transfer(wire, &access);
	}
	/* A write that failed halfway starts a cycle too. */
	if (!ef_is_unsupported(result)) {
		wire->written_ns = ef_wire_now(wire);
		wire->maybe_busy = true;
	}
	if (result < 0)
		wire->error = -result;
	return result;
}
