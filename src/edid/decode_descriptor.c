/* SPDX-License-Identifier: MIT */
/* The standard display descriptors (E-EDID 1.4, 3.10.3). */
#include <string.h>

#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/descriptor.h"
#include "edid/timing.h"

/*
 * A notebook panel has no name, but texts: commonly its maker's and then its part number, which
 * is the last one to have digits.
 */
static void summarise_text(struct ef_decoder *decoder, uint8_t tag, const struct ef_text *text)
{
	struct edidflash_summary *summary = &decoder->out->summary;

	if (decoder->at > decoder->size)
		return;
	if (tag == EF_TAG_NAME && !*summary->name)
		summary->name = ef_keep_text(decoder, text);
	else if (tag == EF_TAG_SERIAL_TEXT && !*summary->serial_text)
		summary->serial_text = ef_keep_text(decoder, text);
	else if (tag == EF_TAG_TEXT && strpbrk(text->chars, "0123456789") &&
		 (!*summary->model || !strchr(text->chars, '\\')))
		summary->model = ef_keep_text(decoder, text);
}

static void decode_text(struct ef_decoder *decoder, size_t start)
{
	const uint8_t *descriptor = decoder->data + start;
	uint8_t tag = descriptor[EF_DESCRIPTOR_TAG];
	enum edidflash_topic topic =
		tag == EF_TAG_TEXT ? EDIDFLASH_TOPIC_TEXT : EDIDFLASH_TOPIC_IDENTITY;
	const char *name = ef_descriptor_name(descriptor);
	struct ef_text text = { 0 };

	ef_text_string(&text, ef_next(decoder), EF_PAYLOAD_SIZE);
	ef_field(decoder, EF_PAYLOAD_SIZE, topic, name, "\"%s\"", text.chars);
	ef_line(decoder, start, topic, name, "\"%s\"", text.chars);
	summarise_text(decoder, tag, &text);
}

/* Two bits of @offsets say that the upper limit, or both, count from 255. */
static void decode_rates(struct ef_decoder *decoder, const char *name, const char *unit,
			 unsigned int offsets, struct ef_text *line)
{
	unsigned int least = ef_next(decoder)[0] + ((offsets & 3) == 3 ? 255 : 0);
	unsigned int most = ef_next(decoder)[1] + (offsets & 2 ? 255 : 0);

	ef_field(decoder, 2, EDIDFLASH_TOPIC_DISPLAY, name, "%u-%u %s", least, most, unit);
	if (least > most)
		ef_fault(decoder, "the least %s is above the greatest", name);
	ef_text_item(line, "%u-%u %s", least, most, unit);
}

static void decode_range_limits(struct ef_decoder *decoder, size_t start)
{
	static const char *const formulas[] = { "GTF", "none", "secondary GTF", "unknown", "CVT" };
	const uint8_t *descriptor = decoder->data + start;
	unsigned int offsets = decoder->data[EF_REVISION] >= 4 ? descriptor[4] : 0;
	unsigned int clock_mhz = 10 * descriptor[9];
	uint8_t formula = descriptor[10];
	struct ef_text line = { 0 };

	decode_rates(decoder, "vertical rate", "Hz", offsets, &line);
	decode_rates(decoder, "horizontal rate", "kHz", offsets >> 2, &line);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_DISPLAY, "greatest pixel clock", "%u MHz", clock_mhz);
	if (clock_mhz)
		ef_text_item(&line, "up to %u MHz", clock_mhz);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_DISPLAY, "timing formula", "%s",
		 formula < ARRAY_SIZE(formulas) ? formulas[formula] : "unknown");
	ef_raw_field(decoder, 7, EDIDFLASH_TOPIC_DISPLAY, "formula's data");
	ef_line(decoder, start, EDIDFLASH_TOPIC_DISPLAY, "range limits", "%s", line.chars);
}

static void decode_undecoded(struct ef_decoder *decoder, size_t start)
{
	const uint8_t *descriptor = decoder->data + start;
	struct ef_text hex = { 0 };

	ef_text_hex(&hex, ef_next(decoder), EF_PAYLOAD_SIZE);
	ef_raw_field(decoder, EF_PAYLOAD_SIZE, EDIDFLASH_TOPIC_OTHER, "data");
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, ef_descriptor_name(descriptor),
		"tag 0x%02x: %s", descriptor[EF_DESCRIPTOR_TAG], hex.chars);
}

static void decode_payload(struct ef_decoder *decoder, size_t start)
{
	const uint8_t *descriptor = decoder->data + start;

	if (ef_descriptor_is_free(descriptor)) {
		ef_raw_field(decoder, EF_PAYLOAD_SIZE, EDIDFLASH_TOPIC_UNUSED, "filler");
	} else if (ef_decode_notebook_descriptor(decoder, start)) {
		return;
	} else if (ef_descriptor_is_text(descriptor)) {
		decode_text(decoder, start);
	} else if (ef_descriptor_has_tag(descriptor, EF_TAG_RANGE_LIMITS)) {
		decode_range_limits(decoder, start);
	} else if (ef_descriptor_has_tag(descriptor, EF_TAG_STANDARD_TIMINGS)) {
		ef_decode_standard_timings(decoder, EF_PAYLOAD_SIZE / 2);
		ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_UNUSED, "padding");
	} else {
		decode_undecoded(decoder, start);
	}
}

static void start_descriptor(struct ef_decoder *decoder)
{
	struct ef_text content = { 0 };

	ef_text_descriptor(&content, decoder->data, decoder->at);
	if (decoder->at < EF_BLOCK)
		ef_group(decoder, content.chars, "descriptor %zu",
			 ef_descriptor_number(decoder->at));
	else
		ef_group(decoder, content.chars, "block %zu, descriptor", decoder->at / EF_BLOCK);
}

/* Makers fill spare descriptors with 0x01 or 0xff, which would read as a timing. */
static const char *why_no_timing(const uint8_t *descriptor)
{
	struct edidflash_timing timing = ef_timing_from_descriptor(descriptor);

	if (!memcmp(descriptor, descriptor + 1, EF_DESCRIPTOR_SIZE - 1))
		return "filler where a timing should be";
	if (!timing.width || !timing.height)
		return "a timing without a width or height";
	return NULL;
}

void ef_decode_descriptor(struct ef_decoder *decoder)
{
	const uint8_t *descriptor = ef_next(decoder);
	size_t start = decoder->at;

	if (!ef_descriptor_is_timing(descriptor)) {
		start_descriptor(decoder);
		ef_field(decoder, EF_DESCRIPTOR_PAYLOAD, EDIDFLASH_TOPIC_FRAME, "tag",
			 "0x%02x (%s)", descriptor[EF_DESCRIPTOR_TAG],
			 ef_descriptor_name(descriptor));
		decode_payload(decoder, start);
	} else if (why_no_timing(descriptor) && start + EF_DESCRIPTOR_SIZE <= decoder->size) {
		start_descriptor(decoder);
		ef_raw_field(decoder, EF_DESCRIPTOR_SIZE, EDIDFLASH_TOPIC_OTHER, "descriptor");
		ef_fault(decoder, "%s", why_no_timing(descriptor));
	} else {
		ef_decode_timing(decoder);
	}
}
