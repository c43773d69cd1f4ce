/* SPDX-License-Identifier: MIT */
/* An image as a row of blocks. */
#include <edidflash/decode.h>

#include <stdlib.h>
#include <string.h>

#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/descriptor.h"
#include "edid/image.h"

static size_t left_before_checksum(const struct ef_decoder *decoder)
{
	return EF_CHECKSUM - decoder->at % EF_BLOCK;
}

static void decode_block_map(struct ef_decoder *decoder)
{
	size_t map = decoder->at / EF_BLOCK;
	size_t blocks = ef_declared_size(decoder->data, decoder->size) / EF_BLOCK;
	size_t start = decoder->at;
	struct ef_text tags = { 0 };

	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "tag");
	for (size_t block = map + 1; block < blocks && left_before_checksum(decoder); block++) {
		uint8_t tag = *ef_next(decoder);

		ef_text_item(&tags, "0x%02x", tag);
		ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "listed tag");
		if (block * EF_BLOCK < decoder->size && decoder->data[block * EF_BLOCK] != tag)
			ef_fault(decoder, "block %zu has tag 0x%02x", block,
				 decoder->data[block * EF_BLOCK]);
	}
	ef_line(decoder, start, EDIDFLASH_TOPIC_FRAME, "listed tags", "%s",
		tags.length ? tags.chars : "none");
	ef_raw_field(decoder, left_before_checksum(decoder), EDIDFLASH_TOPIC_UNUSED, "padding");
}

/* VESA VTB-EXT: the counts of three kinds of timing, and then the detailed ones first. */
static void decode_vtb(struct ef_decoder *decoder)
{
	unsigned int count = ef_next(decoder)[2];

	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "tag");
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "version");
	ef_raw_field(decoder, 3, EDIDFLASH_TOPIC_FRAME, "timing counts");
	for (; count && left_before_checksum(decoder) >= EF_DESCRIPTOR_SIZE; count--)
		ef_decode_descriptor(decoder);
	ef_group(decoder, "other timings", "%s", decoder->block);
	ef_raw_field(decoder, left_before_checksum(decoder), EDIDFLASH_TOPIC_OTHER,
		     "other timings");
}

static void decode_opaque(struct ef_decoder *decoder)
{
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "tag");
	ef_raw_field(decoder, left_before_checksum(decoder), EDIDFLASH_TOPIC_OTHER, "data");
	ef_field_line(decoder);
}

static const struct extension {
	uint8_t tag;
	const char *name;
	void (*decode)(struct ef_decoder *decoder);
} extensions[] = {
	{ EF_TAG_CTA, "CTA-861", ef_decode_cta },
	{ EF_TAG_VTB, "video timings", decode_vtb },
	{ 0x40, "display information", decode_opaque },
	{ 0x50, "localised strings", decode_opaque },
	{ 0x60, "packet video link", decode_opaque },
	{ EF_TAG_DISPLAYID, "DisplayID", ef_decode_displayid },
	{ EF_TAG_BLOCK_MAP, "block map", decode_block_map },
	{ 0xff, "maker's extension", decode_opaque },
};

static void decode_extension(struct ef_decoder *decoder)
{
	uint8_t tag = *ef_next(decoder);
	struct ef_text content = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
		if (extensions[i].tag == tag) {
			ef_block(decoder, extensions[i].name);
			extensions[i].decode(decoder);
			return;
		}
	ef_text_add(&content, "unknown tag 0x%02x", tag);
	ef_block(decoder, content.chars);
	decode_opaque(decoder);
}

static void decode_checksum(struct ef_decoder *decoder)
{
	const uint8_t *block = ef_next(decoder) - EF_CHECKSUM;
	/* As in validation, a damaged header that accounts for the error is the only fault. */
	bool is_excused = block == decoder->data && ef_sums_with_mended_header(block);

	ef_group(decoder, "checksum", "%s", decoder->block);
	ef_checksum_field(decoder, "checksum",
			  is_excused ? block[EF_CHECKSUM] : ef_checksum(block));
}

static size_t present_in_block(const struct ef_decoder *decoder)
{
	return MIN(decoder->size - decoder->at, EF_BLOCK);
}

static bool is_blank_block(const struct ef_decoder *decoder)
{
	return present_in_block(decoder) == EF_BLOCK && ef_is_blank(ef_next(decoder), EF_BLOCK);
}

static bool is_mirror(const struct ef_decoder *decoder)
{
	return decoder->at && present_in_block(decoder) == EF_BLOCK &&
	       !memcmp(ef_next(decoder), decoder->data, EF_BLOCK);
}

static void decode_declared_block(struct ef_decoder *decoder)
{
	bool is_blank = is_blank_block(decoder);

	if (is_blank || is_mirror(decoder)) {
		ef_block(decoder, is_blank ? "blank" : "copy of block 0");
		ef_raw_field(decoder, EF_BLOCK, EDIDFLASH_TOPIC_UNUSED, "content");
		ef_fault(decoder, "%s", is_blank ? "blank" : "a copy of block 0, not an extension");
		ef_field_line(decoder);
		return;
	}
	if (decoder->at) {
		decode_extension(decoder);
	} else {
		ef_block(decoder, "base");
		ef_decode_base(decoder);
	}
	decode_checksum(decoder);
}

static void decode_undeclared(struct ef_decoder *decoder, bool after_blank)
{
	size_t start = decoder->at;
	struct ef_text content = { 0 };

	if (is_mirror(decoder) && !after_blank)
		ef_text_add(&content, "a copy of block 0");
	else
		ef_text_hex(&content, ef_next(decoder), decoder->size - start);
	while (decoder->at < decoder->size) {
		ef_block(decoder, is_blank_block(decoder) ? "blank" : "not declared");
		ef_raw_field(decoder, present_in_block(decoder), EDIDFLASH_TOPIC_UNUSED, "content");
	}
	decoder->block = "past the EDID";
	ef_line(decoder, start, EDIDFLASH_TOPIC_UNUSED, "content", "%s", content.chars);
}

static void report_missing(struct ef_decoder *decoder, size_t declared)
{
	struct ef_text value = { 0 };
	struct edidflash_field line = {
		.offset = decoder->size,
		.topic = EDIDFLASH_TOPIC_FRAME,
		.group = "missing",
		.name = "length",
		.fault = "truncated",
	};

	ef_text_add(&value, "%zu of %zu bytes", decoder->size, declared);
	line.value = ef_keep_text(decoder, &value);
	ef_list_append(&decoder->out->overview, &line, sizeof(line), &decoder->out->pool);
}

static void decode_blocks(struct ef_decoder *decoder)
{
	bool is_blank = is_blank_block(decoder);
	size_t declared = is_blank ? EF_BLOCK : ef_declared_size(decoder->data, decoder->size);

	while (decoder->at < MIN(declared, decoder->size))
		decode_declared_block(decoder);
	ef_flush_faults(decoder);
	if (decoder->size > declared)
		decode_undeclared(decoder, is_blank);
	else if (decoder->size < declared)
		report_missing(decoder, declared);
}

struct edidflash_decoded *edidflash_decode(const struct edidflash_image *image)
{
	uint8_t *padded = calloc((image->size + EF_BLOCK - 1) / EF_BLOCK, EF_BLOCK);
	struct edidflash_decoded *decoded = calloc(1, sizeof(*decoded));
	struct ef_decoder decoder = { .out = decoded, .data = padded, .size = image->size };

	if (!padded || !decoded) {
		free(padded);
		free(decoded);
		return NULL;
	}
	memcpy(padded, image->data, image->size);
	decoded->summary = (struct edidflash_summary){
		.manufacturer = "",
		.serial_text = "",
		.name = "",
		.model = "",
	};
	decode_blocks(&decoder);
	if (*decoded->summary.name)
		decoded->summary.model = decoded->summary.name;
	free(padded);
	if (decoded->pool.failed) {
		edidflash_decoded_free(decoded);
		return NULL;
	}
	return decoded;
}

void edidflash_decoded_free(struct edidflash_decoded *decoded)
{
	if (!decoded)
		return;
	free(decoded->fields.items);
	free(decoded->overview.items);
	free(decoded->timings.items);
	free(decoded->groups.items);
	free(decoded->blocks.items);
	ef_pool_clear(&decoded->pool);
	free(decoded);
}

const struct edidflash_summary *edidflash_decoded_summary(const struct edidflash_decoded *decoded)
{
	return &decoded->summary;
}

const struct edidflash_timing *edidflash_decoded_timing(const struct edidflash_decoded *decoded,
							size_t index)
{
	const struct edidflash_timing *timings = decoded->timings.items;

	return index < decoded->timings.count ? &timings[index] : NULL;
}

const struct edidflash_field *edidflash_decoded_field(const struct edidflash_decoded *decoded,
						      size_t index)
{
	const struct edidflash_field *fields = decoded->fields.items;

	return index < decoded->fields.count ? &fields[index] : NULL;
}

const struct edidflash_field *edidflash_decoded_overview(const struct edidflash_decoded *decoded,
							 size_t index)
{
	const struct edidflash_field *lines = decoded->overview.items;

	return index < decoded->overview.count ? &lines[index] : NULL;
}
