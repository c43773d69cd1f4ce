/* SPDX-License-Identifier: MIT */
/* The "FILE[,key=value...]" of a mock bus; edidflash-mock(7) explains each setting. */
#ifndef EF_BUS_MOCK_SETTINGS_H
#define EF_BUS_MOCK_SETTINGS_H

#include <limits.h>

#include <edidflash/bus.h>

enum {
	EF_MOCK_MAX_SIZE = 65536
};

enum ef_mock_protection {
	EF_WP_NONE,
	EF_WP_SILENT,
	EF_WP_NACK,
	EF_WP_UPPER,
	EF_WP_BUSY,
	EF_WP_FUSE
};
enum ef_mock_segment {
	EF_SEGMENT_NONE,
	EF_SEGMENT_POINTER,
	EF_SEGMENT_IGNORED,
	EF_SEGMENT_READS
};
enum ef_mock_clock {
	EF_CLOCK_VIRTUAL,
	EF_CLOCK_REAL
};

/* All are ints so that one table parses them. -1 is "not given" where 0 has a meaning. */
struct ef_mock_settings {
	/* The chip. */
	int size, page, twr_us, wp, segment, addr16, stuck;
	/* The adapter. @nack and @too_long are errnos; a @nack of 0 is never reported. */
	int kind, funcs, hz, nack, too_long, zero_len, max_read, max_write, split, chop, bound;
	/* Bad days. */
	int noise_ppm, drop_ppm, seed, unplug_after, kill_after;
	/* The simulation. */
	int clock, create;
};

/* Splits @spec into the file's absolute @path and the @settings. */
enum edidflash_status ef_mock_parse(const char *spec, char path[static PATH_MAX],
				    struct ef_mock_settings *settings,
				    struct edidflash_findings *findings);

enum edidflash_bus_kind ef_mock_bus_kind(const struct ef_mock_settings *settings);

#endif
