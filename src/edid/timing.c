/* SPDX-License-Identifier: MIT */
#include "edid/timing.h"

#include "edid/block.h"

static double refresh_hz(const struct edidflash_timing *timing)
{
	double pixels = (double)(timing->width + timing->h_blank) *
			(double)(timing->height + timing->v_blank);

	if (pixels < 1)
		return 0;
	return (timing->interlaced ? 2000.0 : 1000.0) * timing->pixel_clock_khz / pixels;
}

struct edidflash_timing ef_timing_from_descriptor(const uint8_t *data)
{
	struct edidflash_timing timing = {
		.pixel_clock_khz = 10 * ef_little_endian(data, 2),
		.width = data[2] | (data[4] & 0xf0) << 4,
		.h_blank = data[3] | (data[4] & 0x0f) << 8,
		.height = data[5] | (data[7] & 0xf0) << 4,
		.v_blank = data[6] | (data[7] & 0x0f) << 8,
		.h_front = data[8] | (data[11] & 0xc0) << 2,
		.h_sync = data[9] | (data[11] & 0x30) << 4,
		.v_front = data[10] >> 4 | (data[11] & 0x0c) << 2,
		.v_sync = (data[10] & 0x0f) | (data[11] & 0x03) << 4,
		.width_mm = data[12] | (data[14] & 0xf0) << 4,
		.height_mm = data[13] | (data[14] & 0x0f) << 8,
		.interlaced = data[17] & 0x80,
	};

	/* The descriptor counts whole lines per field; each field has half a line more. */
	if (timing.interlaced) {
		timing.height *= 2;
		timing.v_blank = 2 * timing.v_blank + 1;
		timing.v_front *= 2;
		timing.v_sync *= 2;
	}
	timing.refresh_hz = refresh_hz(&timing);
	return timing;
}

struct edidflash_timing ef_timing_from_displayid(const uint8_t *data, uint32_t clock_unit_khz)
{
	/* Every figure is stored less one. The top bit of a front porch is the sync polarity. */
	struct edidflash_timing timing = {
		.pixel_clock_khz = clock_unit_khz * (1 + ef_little_endian(data, 3)),
		.interlaced = data[3] & 0x10,
		.width = 1 + ef_little_endian(data + 4, 2),
		.h_blank = 1 + ef_little_endian(data + 6, 2),
		.h_front = 1 + (ef_little_endian(data + 8, 2) & 0x7fff),
		.h_sync = 1 + ef_little_endian(data + 10, 2),
		.height = 1 + ef_little_endian(data + 12, 2),
		.v_blank = 1 + ef_little_endian(data + 14, 2),
		.v_front = 1 + (ef_little_endian(data + 16, 2) & 0x7fff),
		.v_sync = 1 + ef_little_endian(data + 18, 2),
	};

	timing.refresh_hz = refresh_hz(&timing);
	return timing;
}

void ef_text_mode(struct ef_text *text, const struct edidflash_timing *timing)
{
	ef_text_add(text, "%ux%u%s at ", timing->width, timing->height,
		    timing->interlaced ? "i" : "");
	ef_text_decimal(text, timing->refresh_hz, 2);
	ef_text_add(text, " Hz");
}

void ef_text_clock(struct ef_text *text, uint32_t khz)
{
	ef_text_decimal(text, khz / 1000.0, khz % 10 ? 3 : 2);
	ef_text_add(text, " MHz");
}
