/* SPDX-License-Identifier: MIT */
/* What sysfs says about I2C adapters. */
#ifndef EF_BUS_SYSFS_H
#define EF_BUS_SYSFS_H

#include <stdbool.h>
#include <stddef.h>

#include <edidflash/bus.h>

#include "base/macros.h"

#define EF_I2C_DEV_CLASS "/sys/class/i2c-dev"

/* Reads a short text file without its trailing white space. On failure @text is empty. */
bool ef_sysfs_text(char *text, size_t size, const char *path_format, ...) PRINTF_LIKE(3, 4);

/* Reads the last component of a link's target. */
bool ef_sysfs_link(char *name, size_t size, const char *path_format, ...) PRINTF_LIKE(3, 4);

/* Returns the number that is all of @text after @prefix, or -1. */
int ef_number_after(const char *prefix, const char *text);

/* Tells what the adapter called @name is part of. Connectors are not looked at. */
enum edidflash_bus_kind ef_adapter_kind(int number, const char *name);

#endif
