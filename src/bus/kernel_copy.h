/* SPDX-License-Identifier: MIT */
/* The EDID that the kernel goes by, which may be stale, mended or overridden. */
#ifndef EF_BUS_KERNEL_COPY_H
#define EF_BUS_KERNEL_COPY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum ef_kernel_copy {
	/* sysfs does not say. */
	EF_COPY_UNKNOWN,
	EF_COPY_EMPTY,
	EF_COPY_EQUAL,
	EF_COPY_DIFFERS,
};

/* Holds the kernel's copy for @connector against the first @size bytes of a chip. */
enum ef_kernel_copy ef_compare_kernel_copy(const char *connector, const uint8_t *data, size_t size);

/* Whether the kernel was told to ignore the chip; if so, @source says where. */
bool ef_find_override(const char *connector, char *source, size_t size);

#endif
