/* SPDX-License-Identifier: MIT */
#include "bus/i2c_dev.h"

#include <errno.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/findings.h"
#include "bus/clock.h"
#include "bus/sysfs.h"

struct i2c_dev {
	struct ef_transport transport;
	int fd;
	unsigned long funcs;
	bool segment_claimed;
};

static int claim(const struct i2c_dev *dev, unsigned long address)
{
	return ioctl(dev->fd, I2C_SLAVE, address) < 0 ? -errno : 0;
}

/* I2C_RDWR never asks whether a driver holds an address, so ask before 0x30 is first used. */
static int claim_segment_pointer(struct i2c_dev *dev)
{
	if (dev->segment_claimed)
		return 0;
	if (claim(dev, EF_SEGMENT_ADDRESS) < 0)
		return -EOPNOTSUPP;
	dev->segment_claimed = true;
	return claim(dev, EF_EEPROM_ADDRESS);
}

/* Some NVIDIA drivers refuse I2C_RDWR with EINVAL, yet take read() and write(). */
static int transfer_one_by_one(const struct i2c_dev *dev, const struct ef_message *messages,
			       size_t count)
{
	for (const struct ef_message *message = messages; message < messages + count; message++) {
		ssize_t moved = message->read ? read(dev->fd, message->data, message->size)
					      : write(dev->fd, message->data, message->size);

		if (moved != (ssize_t)message->size)
			return moved < 0 ? -errno : -EIO;
	}
	return 0;
}

static int transfer_i2c(struct i2c_dev *dev, const struct ef_message *messages, size_t count)
{
	struct i2c_msg raw[EF_MOST_MESSAGES] = { 0 };
	struct i2c_rdwr_ioctl_data request = { .msgs = raw, .nmsgs = (__u32)count };
	bool segmented = messages[0].address == EF_SEGMENT_ADDRESS;
	int result = segmented ? claim_segment_pointer(dev) : 0;

	if (result < 0)
		return result;
	for (size_t i = 0; i < count; i++) {
		raw[i].addr = messages[i].address;
		raw[i].flags = messages[i].read ? I2C_M_RD : 0;
		raw[i].len = (__u16)messages[i].size;
		raw[i].buf = messages[i].data;
	}
	result = ioctl(dev->fd, I2C_RDWR, &request);
	if (result >= 0)
		return (size_t)result == count ? 0 : -EIO;
	if (errno == EINVAL && !segmented)
		return transfer_one_by_one(dev, messages, count);
	return -errno;
}

static int smbus_write(const struct i2c_dev *dev, const uint8_t *data, size_t size)
{
	if (size == 2)
		return i2c_smbus_write_byte_data(dev->fd, data[0], data[1]);
	/* libi2c would silently cut a longer block. */
	if ((dev->funcs & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) && size - 1 <= I2C_SMBUS_BLOCK_MAX)
		return i2c_smbus_write_i2c_block_data(dev->fd, data[0], (__u8)(size - 1), data + 1);
	if ((dev->funcs & I2C_FUNC_SMBUS_WRITE_WORD_DATA) && size == 3)
		return i2c_smbus_write_word_data(dev->fd, data[0], (__u16)(data[1] | data[2] << 8));
	return -EOPNOTSUPP;
}

static int smbus_read(const struct i2c_dev *dev, uint8_t offset, uint8_t *data, size_t size)
{
	int result;

	if (size == 1) {
		result = i2c_smbus_read_byte_data(dev->fd, offset);
		data[0] = (uint8_t)result;
		return MIN(result, 0);
	}
	if (!(dev->funcs & I2C_FUNC_SMBUS_READ_I2C_BLOCK) || size > I2C_SMBUS_BLOCK_MAX)
		return -EOPNOTSUPP;
	result = i2c_smbus_read_i2c_block_data(dev->fd, offset, (__u8)size, data);
	if (result < 0)
		return result;
	return (size_t)result == size ? 0 : -EIO;
}

/* SMBus has no read with a two-byte offset: set the chip's pointer, then take byte after byte. */
static int smbus_read_wide(const struct i2c_dev *dev, const uint8_t offset[2], uint8_t *data,
			   size_t size)
{
	int result;

	if (!(dev->funcs & I2C_FUNC_SMBUS_READ_BYTE) || size > I2C_SMBUS_BLOCK_MAX / 4)
		return -EOPNOTSUPP;
	result = smbus_write(dev, offset, 2);
	for (size_t i = 0; i < size && result >= 0; i++) {
		result = i2c_smbus_read_byte(dev->fd);
		data[i] = (uint8_t)result;
	}
	return MIN(result, 0);
}

static int transfer(struct ef_transport *transport, const struct ef_message *messages, size_t count)
{
	struct i2c_dev *dev = (struct i2c_dev *)transport;

	if (transport->protocol == EF_PROTOCOL_I2C)
		return transfer_i2c(dev, messages, count);
	if (messages[0].address != EF_EEPROM_ADDRESS)
		return -EOPNOTSUPP;
	if (count == 1)
		return smbus_write(dev, messages[0].data, messages[0].size);
	if (messages[0].size == 1)
		return smbus_read(dev, messages[0].data[0], messages[1].data, messages[1].size);
	return smbus_read_wide(dev, messages[0].data, messages[1].data, messages[1].size);
}

static int64_t now_ns(struct ef_transport *transport)
{
	(void)transport;
	return ef_monotonic_ns();
}

static void sleep_until(struct ef_transport *transport, int64_t time_ns)
{
	(void)transport;
	ef_sleep_until(time_ns);
}

static void close_device(struct ef_transport *transport)
{
	struct i2c_dev *dev = (struct i2c_dev *)transport;

	close(dev->fd);
	free(dev);
}

static const struct ef_transport_ops ops = { transfer, now_ns, sleep_until, close_device };

static enum edidflash_status report_bound_driver(const struct edidflash_bus *bus,
						 struct edidflash_findings *findings)
{
	char driver[64];

	if (!ef_sysfs_link(driver, sizeof(driver), "/sys/bus/i2c/devices/%d-0050/driver",
			   bus->number)) {
		ef_report(findings, EDIDFLASH_ERROR, "driver-bound",
			  "A kernel driver holds address 0x50 on %s.", bus->device);
		ef_advise(findings, "Find it with 'ls -l /sys/bus/i2c/devices/*-0050/driver'.");
		return EDIDFLASH_UNREACHABLE;
	}
	ef_report(findings, EDIDFLASH_ERROR, "driver-bound",
		  "The kernel driver %s holds address 0x50 on %s.", driver, bus->device);
	if (!strcmp(driver, "ee1004") || !strcmp(driver, "spd5118"))
		ef_advise(findings,
			  "That is a memory module (RAM), not a display. Leave it alone.");
	else
		ef_advise(findings,
			  "If the chip is a display's, release it with: "
			  "echo %d-0050 | sudo tee /sys/bus/i2c/drivers/%s/unbind",
			  bus->number, driver);
	return EDIDFLASH_UNREACHABLE;
}

static enum edidflash_status report_open_error(const struct edidflash_bus *bus, int error,
					       struct edidflash_findings *findings)
{
	if (error != EACCES && error != EPERM)
		return ef_fail(findings, EDIDFLASH_UNREACHABLE, "no-bus", "Cannot open %s: %s.",
			       bus->device, strerror(error));
	ef_report(findings, EDIDFLASH_ERROR, "permission", "No permission to open %s.",
		  bus->device);
	ef_advise(findings, "Run the command with sudo. Or, with edidflash's udev rules installed, "
			    "run 'sudo usermod -aG edidflash $USER' and log in again.");
	return EDIDFLASH_UNREACHABLE;
}

static enum edidflash_status set_up(struct i2c_dev *dev, const struct edidflash_bus *bus,
				    struct edidflash_findings *findings)
{
	int result =
		ioctl(dev->fd, I2C_FUNCS, &dev->funcs) < 0 ? -errno : claim(dev, EF_EEPROM_ADDRESS);

	if (result == -EBUSY)
		return report_bound_driver(bus, findings);
	if (result < 0)
		return ef_fail(findings, EDIDFLASH_UNREACHABLE, "bus-error", "Cannot use %s: %s.",
			       bus->device, strerror(-result));

	if (dev->funcs & I2C_FUNC_I2C)
		dev->transport.protocol = EF_PROTOCOL_I2C;
	else if (dev->funcs & I2C_FUNC_SMBUS_READ_I2C_BLOCK)
		dev->transport.protocol = EF_PROTOCOL_SMBUS_BLOCK;
	else
		dev->transport.protocol = EF_PROTOCOL_SMBUS_BYTE;
	return ef_lock_device(dev->fd, bus->device, findings);
}

enum edidflash_status ef_i2c_dev_open(const struct edidflash_bus *bus,
				      struct ef_transport **transport,
				      struct edidflash_findings *findings)
{
	struct i2c_dev *dev = calloc(1, sizeof(*dev));
	enum edidflash_status status;

	if (!dev)
		return ef_no_memory(findings);
	dev->transport.ops = &ops;
	dev->fd = open(bus->device, O_RDWR | O_CLOEXEC);
	if (dev->fd < 0) {
		status = report_open_error(bus, errno, findings);
		free(dev);
		return status;
	}
	status = set_up(dev, bus, findings);
	if (status == EDIDFLASH_OK)
		*transport = &dev->transport;
	else
		close_device(&dev->transport);
	return status;
}
