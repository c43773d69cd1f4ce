/* SPDX-License-Identifier: MIT */
#include "bus/transport.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>

#include "base/findings.h"
#include "bus/clock.h"

#define LOCK_PATIENCE (3 * EF_SECOND)
#define LOCK_INTERVAL (20 * EF_MILLISECOND)

const char *const ef_protocol_names[] = { "i2c", "smbus-block", "smbus-byte", NULL };

/* Drivers disagree on the errno of a NACK; the last two are a DisplayPort sink's hiccups. */
bool ef_is_nack(int result)
{
	return result == -ENXIO || result == -EREMOTEIO || result == -EIO || result == -ETIMEDOUT ||
	       result == -EAGAIN || result == -EBUSY || result == -EPROTO;
}

bool ef_is_unsupported(int result)
{
	return result == -EOPNOTSUPP || result == -EINVAL;
}

enum edidflash_status ef_lock_device(int fd, const char *device,
				     struct edidflash_findings *findings)
{
	int64_t deadline = ef_monotonic_ns() + LOCK_PATIENCE;

	while (flock(fd, LOCK_EX | LOCK_NB) < 0) {
		if (errno != EWOULDBLOCK)
			return ef_fail(findings, EDIDFLASH_UNREACHABLE, "bus-error",
				       "Cannot lock %s: %s.", device, strerror(errno));
		if (ef_monotonic_ns() > deadline) {
			ef_report(findings, EDIDFLASH_ERROR, "in-use",
				  "%s is in use: another program holds its lock.", device);
			ef_advise(findings, "Let it finish (ddcutil, or another edidflash); "
					    "lslocks names it.");
			return EDIDFLASH_UNREACHABLE;
		}
		ef_sleep_until(ef_monotonic_ns() + LOCK_INTERVAL);
	}
	return EDIDFLASH_OK;
}
