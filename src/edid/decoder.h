/* SPDX-License-Identifier: MIT */
/*
 * What the decoders of each kind of block share. They take the bytes in order, a field at a time,
 * so the fields cannot overlap or leave a gap. They always see whole blocks: a short image is
 * padded, and whatever they say about the padding is dropped here.
 */
#ifndef EF_EDID_DECODER_H
#define EF_EDID_DECODER_H

#include <edidflash/decode.h>

#include "edid/pool.h"
#include "edid/text.h"

/* A run of fields that diff compares one by one, or as a whole if the other image has no like. */
struct ef_group {
	size_t offset, size;
	const char *name;
	/* What it holds, in a few words. */
	const char *content;
};

struct edidflash_decoded {
	struct edidflash_summary summary;
	/* Of struct edidflash_field. */
	struct ef_list fields, overview;
	struct ef_list timings;
	/* Of struct ef_group; a block is a group too, but in a list of its own. */
	struct ef_list groups, blocks;
	struct ef_pool pool;
};

struct ef_decoder {
	struct edidflash_decoded *out;
	const uint8_t *data;
	/* Without the padding. */
	size_t size;
	/* Where the next field starts. */
	size_t at;
	const char *block, *group;
	/* The faults of the fields before this one are in the overview. */
	size_t first_unreported;
};

/* The bytes of the next field. */
const uint8_t *ef_next(const struct ef_decoder *decoder);

/* A copy of @text that lives as long as the result. */
const char *ef_keep_text(struct ef_decoder *decoder, const struct ef_text *text);

/* Starts the next block, and a group of the same name. */
void ef_block(struct ef_decoder *decoder, const char *content);

/* Starts a group of fields. */
void ef_group(struct ef_decoder *decoder, const char *content, const char *name_format, ...)
	PRINTF_LIKE(3, 4);

/* Takes the next @size bytes, if any, as a field. @name must be a string literal. */
void ef_field(struct ef_decoder *decoder, size_t size, enum edidflash_topic topic, const char *name,
	      const char *value_format, ...) PRINTF_LIKE(5, 6);

/* The same, with the bytes in hex as the value. */
void ef_raw_field(struct ef_decoder *decoder, size_t size, enum edidflash_topic topic,
		  const char *name);

/* Takes one byte as a checksum that should be @right. */
void ef_checksum_field(struct ef_decoder *decoder, const char *name, uint8_t right);

/* Marks the field that was taken last. */
void ef_fault(struct ef_decoder *decoder, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds a line to the overview for the fields from @start on, with their faults. */
void ef_line(struct ef_decoder *decoder, size_t start, enum edidflash_topic topic, const char *name,
	     const char *value_format, ...) PRINTF_LIKE(5, 6);

/* Adds a line for the field that was taken last, in its own words. */
void ef_field_line(struct ef_decoder *decoder);

/* Gives each fault that is on no line yet a line of its own. */
void ef_flush_faults(struct ef_decoder *decoder);

/* Takes the bytes before @end, if any, as a group of padding. */
void ef_decode_padding(struct ef_decoder *decoder, size_t end);

/* The names of the data blocks from @start on, for the overview. */
struct ef_names {
	size_t start;
	struct ef_text text;
};

/* Starts the group of a data block in an extension, and adds its @name to @names. */
void ef_data_block(struct ef_decoder *decoder, const char *name, size_t length,
		   struct ef_names *names);
void ef_data_blocks_line(struct ef_decoder *decoder, const struct ef_names *names);

/* Each takes the bytes of one block up to its checksum. */
void ef_decode_base(struct ef_decoder *decoder);
void ef_decode_cta(struct ef_decoder *decoder);
void ef_decode_displayid(struct ef_decoder *decoder);

/* Each takes one descriptor, as a group. */
void ef_decode_descriptor(struct ef_decoder *decoder);
void ef_decode_timing(struct ef_decoder *decoder);
void ef_decode_displayid_timing(struct ef_decoder *decoder, uint32_t clock_unit_khz);

/* Takes the rest of a descriptor after its head, if it follows a notebook maker's convention. */
bool ef_decode_notebook_descriptor(struct ef_decoder *decoder, size_t start);

/* Takes @count two-byte standard timings. */
void ef_decode_standard_timings(struct ef_decoder *decoder, size_t count);

/* Adds the three letters that two bytes pack. Returns whether they all are letters. */
bool ef_text_manufacturer(struct ef_text *text, const uint8_t *data);

#endif
