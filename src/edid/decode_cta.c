/* SPDX-License-Identifier: MIT */
/* A CTA-861 extension: its data blocks by name, and its detailed timings (CTA-861-H, 7.5). */
#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/descriptor.h"
#include "edid/timing.h"

enum {
	VIDEO = 2,
	VENDOR = 3,
	EXTENDED = 7,
	/* Extended tags. */
	TYPE_VII_TIMING = 0x22,
	EEODB = 0x78,
};

static const char *vendor_name(uint32_t oui)
{
	switch (oui) {
	case 0x000c03:
		return "HDMI";
	case 0xc45dd8:
		return "HDMI Forum";
	case 0x00001a:
		return "AMD";
	default:
		return "vendor";
	}
}

static const char *data_block_name(const uint8_t *block, size_t length)
{
	static const char *const names[EXTENDED] = {
		"reserved", "audio",	      "video",	       "vendor",
		"speakers", "transfer curve", "video formats",
	};
	static const char *const extended_names[] = {
		[0x00] = "video capability",
		[0x01] = "vendor video",
		[0x02] = "display device",
		[0x05] = "colorimetry",
		[0x06] = "HDR static",
		[0x07] = "HDR dynamic",
		[0x08] = "native resolution",
		[0x0d] = "format preference",
		[0x0e] = "4:2:0 video",
		[0x0f] = "4:2:0 map",
		[0x11] = "vendor audio",
		[0x12] = "HDMI audio",
		[0x13] = "room",
		[0x14] = "speaker location",
		[0x20] = "InfoFrame",
		[TYPE_VII_TIMING] = "type VII timing",
		[0x23] = "type VIII timings",
		[0x2a] = "type X timings",
		[EEODB] = "HF-EEODB",
		[0x79] = "HDMI Forum",
	};
	unsigned int tag = block[0] >> 5;

	if (tag == VENDOR && length >= 3)
		return vendor_name(ef_little_endian(block + 1, 3));
	if (tag != EXTENDED)
		return names[tag];
	if (length && block[1] < ARRAY_SIZE(extended_names) && extended_names[block[1]])
		return extended_names[block[1]];
	return "unknown";
}

static void decode_video_codes(struct ef_decoder *decoder, size_t count)
{
	struct ef_text codes = { 0 };

	for (size_t i = 0; i < count; i++) {
		unsigned int code = ef_next(decoder)[i];
		bool is_native = code > 128 && code <= 192;

		ef_text_item(&codes, "%u%s", is_native ? code - 128 : code,
			     is_native ? " (native)" : "");
	}
	ef_field(decoder, count, EDIDFLASH_TOPIC_TIMING, "video codes", "%s", codes.chars);
}

static void decode_payload(struct ef_decoder *decoder, unsigned int tag, size_t length)
{
	const uint8_t *payload = ef_next(decoder);
	size_t end = decoder->at + length;

	if (tag == VIDEO) {
		decode_video_codes(decoder, length);
	} else if (tag == EXTENDED && length >= 2 && payload[0] == EEODB) {
		ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "extended tag");
		ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "extensions", "%u", payload[1]);
	} else if (tag == EXTENDED && length >= 2 + EF_DISPLAYID_TIMING_SIZE &&
		   payload[0] == TYPE_VII_TIMING) {
		ef_raw_field(decoder, 2, EDIDFLASH_TOPIC_FRAME, "extended tag and revision");
		ef_decode_displayid_timing(decoder, 1);
	}
	ef_raw_field(decoder, end - decoder->at, EDIDFLASH_TOPIC_DISPLAY, "data");
}

static void decode_data_blocks(struct ef_decoder *decoder, size_t end)
{
	struct ef_names names = { .start = decoder->at };

	while (decoder->at < end) {
		const uint8_t *block = ef_next(decoder);
		size_t declared = block[0] & 0x1f;
		size_t length = MIN(declared, end - decoder->at - 1);
		const char *name = data_block_name(block, length);

		if (block[0] == 0 && ef_is_blank(block, end - decoder->at))
			break;
		ef_data_block(decoder, name, declared, &names);
		ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "tag and length", "%s, length %zu",
			 name, declared);
		if (length < declared)
			ef_fault(decoder, "the %s data block overruns the space for it", name);
		decode_payload(decoder, block[0] >> 5, length);
	}
	ef_data_blocks_line(decoder, &names);
	ef_decode_padding(decoder, end);
}

static void decode_support(struct ef_decoder *decoder)
{
	static const char *const flags[] = { "YCbCr 4:2:2", "YCbCr 4:4:4", "basic audio",
					     "underscan" };
	uint8_t support = *ef_next(decoder);
	struct ef_text text = { 0 };

	ef_text_flags(&text, support >> 4, flags, ARRAY_SIZE(flags));
	ef_text_item(&text, "%d native", support & 0x0f);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_DISPLAY, "support", "%s", text.chars);
}

/* Zeros end the descriptors, and so does the 0xff of a chip that was written only in part. */
static bool is_at_descriptor(const struct ef_decoder *decoder, size_t end)
{
	return decoder->at + EF_DESCRIPTOR_SIZE <= end &&
	       !ef_is_blank(ef_next(decoder), EF_DESCRIPTOR_SIZE);
}

void ef_decode_cta(struct ef_decoder *decoder)
{
	size_t start = decoder->at, end = start + EF_CHECKSUM;
	unsigned int revision = ef_next(decoder)[1];
	size_t timings = ef_cta_descriptors(ef_next(decoder));

	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "tag");
	ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "revision", "%u", revision);
	ef_field_line(decoder);
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "offset of timings");
	if (!timings && decoder->data[start + 2])
		ef_fault(decoder, "not from 0x04 to 0x7f");
	decode_support(decoder);
	if (timings) {
		if (revision >= 3)
			decode_data_blocks(decoder, start + timings);
		else
			ef_decode_padding(decoder, start + timings);
		while (is_at_descriptor(decoder, end))
			ef_decode_descriptor(decoder);
	}
	ef_decode_padding(decoder, end);
}
