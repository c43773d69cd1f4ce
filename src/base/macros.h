/* SPDX-License-Identifier: MIT */
#ifndef EF_BASE_MACROS_H
#define EF_BASE_MACROS_H

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define PLURAL(count) ((count) == 1 ? "" : "s")
#define PRINTF_LIKE(format_index, first_index) \
	__attribute__((format(printf, format_index, first_index)))

#endif
