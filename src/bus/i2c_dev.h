/* SPDX-License-Identifier: MIT */
/* The transport over Linux's /dev/i2c-N. */
#ifndef EF_BUS_I2C_DEV_H
#define EF_BUS_I2C_DEV_H

#include <edidflash/bus.h>

#include "bus/transport.h"

enum edidflash_status ef_i2c_dev_open(const struct edidflash_bus *bus,
				      struct ef_transport **transport,
				      struct edidflash_findings *findings);

#endif
