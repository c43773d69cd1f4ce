/* SPDX-License-Identifier: MIT */
/* A DisplayID 1.x or 2.x section in an extension: its data blocks by name, and its timings. */
#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/timing.h"

enum {
	DATA_BLOCK_HEAD_SIZE = 3,
	TYPE_I_TIMINGS = 0x03,
	TYPE_VII_TIMINGS = 0x22,
};

static const char *data_block_name(uint8_t tag)
{
	static const char *const names[] = {
		[0x00] = "product",
		[0x01] = "parameters",
		[0x02] = "colour",
		[TYPE_I_TIMINGS] = "type I timings",
		[0x04] = "type II timings",
		[0x05] = "type III timings",
		[0x06] = "type IV timings",
		[0x07] = "VESA timings",
		[0x08] = "CTA timings",
		[0x09] = "range limits",
		[0x0a] = "serial",
		[0x0b] = "text",
		[0x0c] = "device",
		[0x0d] = "power sequence",
		[0x0e] = "transfer curve",
		[0x0f] = "interface",
		[0x10] = "stereo",
		[0x11] = "type V timings",
		[0x12] = "tiles",
		[0x13] = "type VI timings",
		[0x20] = "product",
		[0x21] = "parameters",
		[TYPE_VII_TIMINGS] = "type VII timings",
		[0x23] = "type VIII timings",
		[0x24] = "type IX timings",
		[0x25] = "range limits",
		[0x26] = "interface",
		[0x27] = "stereo",
		[0x28] = "tiles",
		[0x29] = "container ID",
		[0x2a] = "type X timings",
		[0x2b] = "adaptive sync",
		[0x7e] = "vendor",
		[0x7f] = "vendor",
		[0x81] = "CTA",
	};

	return tag < ARRAY_SIZE(names) && names[tag] ? names[tag] : "unknown";
}

static void decode_timings(struct ef_decoder *decoder, size_t end, uint32_t clock_unit_khz,
			   size_t extra_size)
{
	while (decoder->at + EF_DISPLAYID_TIMING_SIZE + extra_size <= end) {
		ef_decode_displayid_timing(decoder, clock_unit_khz);
		ef_raw_field(decoder, extra_size, EDIDFLASH_TOPIC_TIMING, "further data");
	}
}

static void decode_data_block(struct ef_decoder *decoder, size_t section_end,
			      struct ef_names *names)
{
	const uint8_t *head = ef_next(decoder);
	const char *name = data_block_name(head[0]);
	size_t end = decoder->at + DATA_BLOCK_HEAD_SIZE + head[2];

	ef_data_block(decoder, name, head[2], names);
	ef_field(decoder, DATA_BLOCK_HEAD_SIZE, EDIDFLASH_TOPIC_FRAME, "tag and length",
		 "%s, length %u", name, head[2]);
	if (end > section_end) {
		ef_fault(decoder, "the %s data block overruns the section", name);
		end = section_end;
	} else if (head[0] == TYPE_I_TIMINGS) {
		decode_timings(decoder, end, 10, 0);
	} else if (head[0] == TYPE_VII_TIMINGS) {
		decode_timings(decoder, end, 1, head[1] >> 4 & 7);
	}
	ef_raw_field(decoder, end - decoder->at, EDIDFLASH_TOPIC_DISPLAY, "data");
}

static void decode_data_blocks(struct ef_decoder *decoder, size_t end)
{
	struct ef_names names = { .start = decoder->at };

	/* Tag 0 is a data block's too, but with length 0 it starts the padding. */
	while (decoder->at + DATA_BLOCK_HEAD_SIZE <= end &&
	       (ef_next(decoder)[0] || ef_next(decoder)[2]))
		decode_data_block(decoder, end, &names);
	ef_data_blocks_line(decoder, &names);
	ef_decode_padding(decoder, end);
}

void ef_decode_displayid(struct ef_decoder *decoder)
{
	const uint8_t *block = ef_next(decoder);
	size_t start = decoder->at;
	size_t checksum = ef_displayid_checksum_offset(block);

	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "tag");
	ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "version", "%d.%d", block[1] >> 4,
		 block[1] & 0x0f);
	ef_field_line(decoder);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "section length", "%u bytes", block[2]);
	if (!checksum)
		ef_fault(decoder, "longer than the block");
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_DISPLAY, "product type");
	ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "further sections", "%u", block[4]);
	decode_data_blocks(decoder, start + (checksum ? checksum : EF_CHECKSUM));
	if (checksum) {
		ef_group(decoder, "section checksum", "%s", decoder->block);
		ef_checksum_field(decoder, "inner checksum",
				  (uint8_t)-ef_sum(block + 1, checksum - 1));
	}
	ef_decode_padding(decoder, start + EF_CHECKSUM);
}
