/* SPDX-License-Identifier: MIT */
/* The one seam to hardware. A backend moves messages and keeps time; it never retries. */
#ifndef EF_BUS_TRANSPORT_H
#define EF_BUS_TRANSPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <edidflash/findings.h>

enum {
	EF_EEPROM_ADDRESS = 0x50,
	EF_SEGMENT_ADDRESS = 0x30,
	EF_SEGMENT_SIZE = 256,
	/* The longest transfer: segment, offset, data. */
	EF_MOST_MESSAGES = 3,
};

struct ef_message {
	uint8_t address;
	bool read;
	uint8_t *data;
	size_t size;
};

enum ef_protocol {
	EF_PROTOCOL_I2C,
	EF_PROTOCOL_SMBUS_BLOCK,
	EF_PROTOCOL_SMBUS_BYTE,
};

/* Indexed by enum ef_protocol, and ended by NULL. */
extern const char *const ef_protocol_names[];

struct ef_transport;

struct ef_transport_ops {
	/* Runs the messages as one transaction. Returns 0 or a negative errno. */
	int (*transfer)(struct ef_transport *transport, const struct ef_message *messages,
			size_t count);
	int64_t (*now_ns)(struct ef_transport *transport);
	void (*sleep_until)(struct ef_transport *transport, int64_t time_ns);
	void (*close)(struct ef_transport *transport);
};

/* The first member of each backend's state. */
struct ef_transport {
	const struct ef_transport_ops *ops;
	enum ef_protocol protocol;
};

/* Whether a transfer's result may mean no more than "the chip is busy". */
bool ef_is_nack(int result);

/* Whether the adapter turned the transfer down for its shape or length. */
bool ef_is_unsupported(int result);

/* Takes the lock that ddcutil takes, waiting as long as ddcutil does. */
enum edidflash_status ef_lock_device(int fd, const char *device,
				     struct edidflash_findings *findings);

#endif
