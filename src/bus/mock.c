/* SPDX-License-Identifier: MIT */
#include "bus/mock.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/findings.h"
#include "bus/clock.h"
#include "bus/mock_chip.h"

enum {
	DEFAULT_SIZE = 256,
	SMALLEST_USUAL_SIZE = 128,
	SMBUS_BLOCK = 32,
	BITS_PER_BYTE_WITH_ACK = 9,
};

struct mock {
	struct ef_transport transport;
	const struct ef_mock_settings *settings;
	const char *path;
	/* The file that is plugged in, or -1. */
	int fd;
	struct stat plugged;
	struct ef_mock_chip chip;
	unsigned short random[3];
	int cycles;
	/* When the wire falls idle; on the virtual clock, the present. */
	int64_t time_ns;
};

static void unplug(struct mock *mock)
{
	if (mock->fd >= 0)
		close(mock->fd);
	mock->fd = -1;
}

static int plug_in(struct mock *mock, int flags)
{
	const int common = O_CLOEXEC | O_NONBLOCK | O_NOCTTY;
	size_t size;

	mock->fd = open(mock->path, O_RDWR | common | flags, 0666);
	if (mock->fd < 0 && (errno == EACCES || errno == EROFS) && access(mock->path, R_OK) == 0)
		mock->fd = open(mock->path, O_RDONLY | common);
	if (mock->fd < 0)
		return -errno;
	if (fstat(mock->fd, &mock->plugged) < 0 || !S_ISREG(mock->plugged.st_mode) ||
	    mock->plugged.st_size > EF_MOCK_MAX_SIZE) {
		unplug(mock);
		return -EMEDIUMTYPE;
	}
	size = (size_t)mock->plugged.st_size;
	size = size ? (size + SMALLEST_USUAL_SIZE - 1) & ~(size_t)(SMALLEST_USUAL_SIZE - 1)
		    : DEFAULT_SIZE;
	mock->chip.size = mock->settings->size ? (size_t)mock->settings->size : size;
	mock->chip.fuse_blown = false;
	return 0;
}

/* Follows the file as it is removed, replaced or edited. Returns whether a chip is there. */
static bool load_cells(struct mock *mock)
{
	struct stat now;
	ssize_t got;

	if (mock->settings->unplug_after && mock->cycles >= mock->settings->unplug_after)
		return false;
	if (stat(mock->path, &now) < 0 || now.st_ino != mock->plugged.st_ino ||
	    now.st_dev != mock->plugged.st_dev)
		unplug(mock);
	if (mock->fd < 0 && (plug_in(mock, 0) < 0 || flock(mock->fd, LOCK_EX | LOCK_NB) < 0)) {
		unplug(mock);
		return false;
	}
	got = pread(mock->fd, mock->chip.cells, mock->chip.size, 0);
	if (got >= 0)
		memset(mock->chip.cells + got, 0xff, mock->chip.size - (size_t)got);
	return got >= 0;
}

static int store_cells(const struct mock *mock)
{
	ssize_t put = pwrite(mock->fd, mock->chip.cells, mock->chip.size, 0);

	if (put == (ssize_t)mock->chip.size)
		return 0;
	return put < 0 && errno == EBADF ? -EROFS : -ENOSPC;
}

static bool happens(struct mock *mock, int ppm)
{
	return ppm && nrand48(mock->random) % 1000000 < ppm;
}

static void clock_bits(struct mock *mock, size_t bits)
{
	if (mock->settings->hz)
		mock->time_ns += (int64_t)bits * EF_SECOND / mock->settings->hz;
}

static int check_shape(const struct mock *mock, const struct ef_message *message)
{
	const struct ef_mock_settings *settings = mock->settings;
	size_t most = (size_t)(message->read ? settings->max_read : settings->max_write);
	size_t smbus_most = settings->funcs == EF_PROTOCOL_SMBUS_BLOCK ? SMBUS_BLOCK : 1;

	if (settings->funcs != EF_PROTOCOL_I2C &&
	    (message->address != EF_EEPROM_ADDRESS || message->size > smbus_most + !message->read))
		return -EOPNOTSUPP;
	if (!message->size && !settings->zero_len)
		return -EOPNOTSUPP;
	return most && message->size > most ? -settings->too_long : 0;
}

static void read_bytes(struct mock *mock, const struct ef_message *message)
{
	for (size_t i = 0; i < message->size; i++) {
		message->data[i] = ef_mock_chip_send(&mock->chip);
		if (happens(mock, mock->settings->noise_ppm))
			message->data[i] ^= (uint8_t)(1 << nrand48(mock->random) % 8);
	}
}

static int write_bytes(struct mock *mock, const struct ef_message *message)
{
	const struct ef_mock_settings *settings = mock->settings;
	/* dw-hdmi sends a page byte by byte, and the second byte meets a busy chip. */
	size_t size =
		settings->chop ? MIN(message->size, 2 + (size_t)settings->addr16) : message->size;

	if (!ef_mock_chip_receive(&mock->chip, message->address, message->data, size))
		return settings->nack == ENXIO ? -EIO : -settings->nack;
	return size < message->size ? -EIO : 0;
}

static int run_message(struct mock *mock, const struct ef_message *message, bool present)
{
	bool acked = present && !happens(mock, mock->settings->drop_ppm) &&
		     ef_mock_chip_start(&mock->chip, message->address, mock->time_ns);

	clock_bits(mock, 1 + BITS_PER_BYTE_WITH_ACK);
	if (!acked && mock->settings->nack)
		return -mock->settings->nack;
	clock_bits(mock, message->size * BITS_PER_BYTE_WITH_ACK);
	if (!message->read)
		return acked ? write_bytes(mock, message) : 0;
	if (acked)
		read_bytes(mock, message);
	else
		memset(message->data, 0xff, message->size);
	return 0;
}

static int stop(struct mock *mock)
{
	int result;

	clock_bits(mock, 1);
	if (!ef_mock_chip_stop(&mock->chip, mock->time_ns))
		return 0;
	result = store_cells(mock);
	if (++mock->cycles == mock->settings->kill_after)
		raise(SIGKILL);
	return result;
}

static int64_t now_ns(struct ef_transport *transport)
{
	const struct mock *mock = (struct mock *)transport;

	return mock->settings->clock == EF_CLOCK_REAL ? ef_monotonic_ns() : mock->time_ns;
}

static void sleep_until(struct ef_transport *transport, int64_t time_ns)
{
	struct mock *mock = (struct mock *)transport;

	if (mock->settings->clock == EF_CLOCK_REAL)
		ef_sleep_until(time_ns);
	else
		mock->time_ns = MAX(mock->time_ns, time_ns);
}

static int transfer(struct ef_transport *transport, const struct ef_message *messages, size_t count)
{
	struct mock *mock = (struct mock *)transport;
	bool splits = mock->settings->split ||
		      (mock->settings->funcs != EF_PROTOCOL_I2C && messages[0].size > 1);
	bool present;
	int result = 0;

	for (size_t i = 0; i < count && result == 0; i++)
		result = check_shape(mock, &messages[i]);
	if (result < 0)
		return result;

	mock->time_ns = now_ns(transport);
	present = load_cells(mock);
	for (size_t i = 0; i < count && result == 0; i++) {
		result = run_message(mock, &messages[i], present);
		if (result < 0 || splits || i == count - 1) {
			int stored = stop(mock);

			result = stored < 0 ? stored : result;
		}
	}
	sleep_until(transport, mock->time_ns);
	return result;
}

static void close_mock(struct ef_transport *transport)
{
	struct mock *mock = (struct mock *)transport;

	unplug(mock);
	free(mock);
}

static const struct ef_transport_ops ops = { transfer, now_ns, sleep_until, close_mock };

static enum edidflash_status attach(struct mock *mock, struct edidflash_findings *findings)
{
	enum edidflash_status status;
	int result;

	if (mock->settings->bound)
		return ef_fail(findings, EDIDFLASH_UNREACHABLE, "driver-bound",
			       "A simulated kernel driver holds address 0x50 on mock:%s.",
			       mock->path);
	result = plug_in(mock, mock->settings->create ? O_CREAT : 0);
	if (result == -ENOENT && !mock->settings->create)
		return EDIDFLASH_OK;
	if (result == -EMEDIUMTYPE)
		return ef_fail(findings, EDIDFLASH_UNREACHABLE, "no-bus",
			       "%s cannot be a mock chip: that takes a plain file of up to 64 KiB.",
			       mock->path);
	if (result < 0)
		return ef_fail(findings, EDIDFLASH_UNREACHABLE,
			       result == -EACCES ? "permission" : "no-bus",
			       "Cannot open the mock chip %s: %s.", mock->path, strerror(-result));
	status = ef_lock_device(mock->fd, mock->path, findings);
	if (status == EDIDFLASH_OK && mock->plugged.st_size == 0 && load_cells(mock))
		result = store_cells(mock);
	if (result < 0)
		return ef_fail(findings, EDIDFLASH_UNREACHABLE, "no-bus",
			       "Cannot create the mock chip %s: %s.", mock->path,
			       strerror(-result));
	return status;
}

enum edidflash_status ef_mock_open(const char *path, const struct ef_mock_settings *settings,
				   struct ef_transport **transport,
				   struct edidflash_findings *findings)
{
	struct mock *mock = calloc(1, sizeof(*mock));
	enum edidflash_status status;

	if (!mock)
		return ef_no_memory(findings);
	mock->transport = (struct ef_transport){ &ops, (enum ef_protocol)settings->funcs };
	mock->settings = mock->chip.settings = settings;
	mock->path = path;
	mock->fd = -1;
	/* The layout of srand48(). */
	mock->random[0] = 0x330e;
	mock->random[1] = (unsigned short)settings->seed;
	mock->random[2] = (unsigned short)(settings->seed >> 16);

	*transport = &mock->transport;
	status = attach(mock, findings);
	if (status != EDIDFLASH_OK) {
		close_mock(*transport);
		*transport = NULL;
	}
	return status;
}
