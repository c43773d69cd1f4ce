/* SPDX-License-Identifier: MIT */
#ifndef EF_BUS_CLOCK_H
#define EF_BUS_CLOCK_H

#include <stdint.h>

#define EF_MICROSECOND INT64_C(1000)
#define EF_MILLISECOND INT64_C(1000000)
#define EF_SECOND INT64_C(1000000000)

int64_t ef_monotonic_ns(void);

/* Signals do not cut the sleep short. */
void ef_sleep_until(int64_t monotonic_ns);

#endif
