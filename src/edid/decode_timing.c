/* SPDX-License-Identifier: MIT */
/* The fields of a detailed timing. */
#include "edid/decoder.h"
#include "edid/timing.h"

static void start_timing(struct ef_decoder *decoder, struct edidflash_timing *timing)
{
	struct ef_text content = { 0 };

	timing->offset = decoder->at;
	ef_text_add(&content, "timing ");
	ef_text_mode(&content, timing);
	ef_group(decoder, content.chars, "timing %zu", decoder->out->timings.count + 1);
}

static void end_timing(struct ef_decoder *decoder, const struct edidflash_timing *timing)
{
	struct ef_text text = { 0 };

	ef_text_mode(&text, timing);
	ef_text_add(&text, ", ");
	ef_text_clock(&text, timing->pixel_clock_khz);
	ef_text_item(&text, "total %ux%u", timing->width + timing->h_blank,
		     timing->height + timing->v_blank);
	if (timing->width_mm || timing->height_mm)
		ef_text_item(&text, "%u x %u mm", timing->width_mm, timing->height_mm);
	ef_line(decoder, timing->offset, EDIDFLASH_TOPIC_TIMING, decoder->group, "%s", text.chars);
	if (decoder->at <= decoder->size)
		ef_list_append(&decoder->out->timings, timing, sizeof(*timing),
			       &decoder->out->pool);
}

static void decode_clock(struct ef_decoder *decoder, size_t size, uint32_t khz)
{
	struct ef_text text = { 0 };

	ef_text_clock(&text, khz);
	ef_field(decoder, size, EDIDFLASH_TOPIC_TIMING, "pixel clock", "%s", text.chars);
}

static void check_blanking(struct ef_decoder *decoder, const struct edidflash_timing *timing)
{
	if (timing->h_front + timing->h_sync > timing->h_blank ||
	    timing->v_front + timing->v_sync > timing->v_blank)
		ef_fault(decoder, "the sync ends after the blanking");
}

static char polarity(unsigned int is_positive)
{
	return is_positive ? '+' : '-';
}

static void decode_signal(struct ef_decoder *decoder)
{
	uint8_t flags = *ef_next(decoder);
	struct ef_text text = { 0 };

	ef_text_add(&text, "%s", flags & 0x80 ? "interlaced" : "progressive");
	if (flags & 0x60)
		ef_text_item(&text, "stereo");
	if ((flags & 0x18) == 0x18)
		ef_text_item(&text, "%chsync %cvsync", polarity(flags & 2), polarity(flags & 4));
	else if (flags & 0x10)
		ef_text_item(&text, "%ccsync", polarity(flags & 2));
	else
		ef_text_item(&text, "analog composite sync");
	ef_field(decoder, 1, EDIDFLASH_TOPIC_TIMING, "signal", "%s", text.chars);
}

void ef_decode_timing(struct ef_decoder *decoder)
{
	const uint8_t *data = ef_next(decoder);
	struct edidflash_timing timing = ef_timing_from_descriptor(data);

	start_timing(decoder, &timing);
	decode_clock(decoder, 2, timing.pixel_clock_khz);
	ef_field(decoder, 3, EDIDFLASH_TOPIC_TIMING, "width + blanking", "%u + %u pixels",
		 timing.width, timing.h_blank);
	ef_field(decoder, 3, EDIDFLASH_TOPIC_TIMING, "height + blanking", "%u + %u lines",
		 timing.height, timing.v_blank);
	ef_field(decoder, 4, EDIDFLASH_TOPIC_TIMING, "front porch + sync", "H %u + %u, V %u + %u",
		 timing.h_front, timing.h_sync, timing.v_front, timing.v_sync);
	check_blanking(decoder, &timing);
	ef_field(decoder, 3, EDIDFLASH_TOPIC_TIMING, "image size", "%u x %u mm", timing.width_mm,
		 timing.height_mm);
	ef_field(decoder, 2, EDIDFLASH_TOPIC_TIMING, "border", "%u x %u pixels", data[15],
		 data[16]);
	decode_signal(decoder);
	end_timing(decoder, &timing);
}

static void decode_count(struct ef_decoder *decoder, const char *name, unsigned int count,
			 const char *unit)
{
	ef_field(decoder, 2, EDIDFLASH_TOPIC_TIMING, name, "%u %s", count, unit);
}

static void decode_front_porch(struct ef_decoder *decoder, const char *name, unsigned int count,
			       const char *unit)
{
	ef_field(decoder, 2, EDIDFLASH_TOPIC_TIMING, name, "%u %s, %csync", count, unit,
		 polarity(ef_next(decoder)[1] & 0x80));
}

void ef_decode_displayid_timing(struct ef_decoder *decoder, uint32_t clock_unit_khz)
{
	const uint8_t *data = ef_next(decoder);
	struct edidflash_timing timing = ef_timing_from_displayid(data, clock_unit_khz);

	start_timing(decoder, &timing);
	decode_clock(decoder, 3, timing.pixel_clock_khz);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_TIMING, "options", "%s%s",
		 timing.interlaced ? "interlaced" : "progressive",
		 data[3] & 0x80 ? ", preferred" : "");
	decode_count(decoder, "width", timing.width, "pixels");
	decode_count(decoder, "horizontal blanking", timing.h_blank, "pixels");
	decode_front_porch(decoder, "horizontal front porch", timing.h_front, "pixels");
	decode_count(decoder, "horizontal sync", timing.h_sync, "pixels");
	decode_count(decoder, "height", timing.height, "lines");
	decode_count(decoder, "vertical blanking", timing.v_blank, "lines");
	decode_front_porch(decoder, "vertical front porch", timing.v_front, "lines");
	decode_count(decoder, "vertical sync", timing.v_sync, "lines");
	check_blanking(decoder, &timing);
	end_timing(decoder, &timing);
}
