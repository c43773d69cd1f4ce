/* SPDX-License-Identifier: MIT */
/*
 * Descriptors that notebook makers ask of their panels. But for SPWG's, no specification of them
 * is public: layouts and scales come from datasheets and from the EDIDs of many panels. So the
 * overview gives the raw bytes too, and a unit that could not be confirmed is marked.
 */
#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/descriptor.h"

enum {
	THIRD_DESCRIPTOR = 0x5a,
	FOURTH_DESCRIPTOR = 0x6c,
	SPWG_CHANNELS = 0x79,
	SPWG_SELF_TEST = 0x7a,
	/* Within the third descriptor's payload. */
	SPWG_REVISION = 5,
};

static void add_raw_line(struct ef_decoder *decoder, size_t start)
{
	struct ef_text hex = { 0 };

	ef_text_hex(&hex, decoder->data + start + EF_DESCRIPTOR_PAYLOAD, EF_PAYLOAD_SIZE);
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, "", "raw %s", hex.chars);
}

/* Takes a byte that counts in steps of @scale, and returns its value. */
static unsigned int decode_scaled(struct ef_decoder *decoder, const char *name, unsigned int scale,
				  const char *unit)
{
	unsigned int value = scale * *ef_next(decoder);

	ef_field(decoder, 1, EDIDFLASH_TOPIC_OTHER, name, "%u %s", value, unit);
	return value;
}

static unsigned int decode_duty(struct ef_decoder *decoder, const char *name)
{
	unsigned int percent = (100 * *ef_next(decoder) + 127) / 255;

	ef_field(decoder, 1, EDIDFLASH_TOPIC_OTHER, name, "%u %%", percent);
	return percent;
}

static void decode_brightness(struct ef_decoder *decoder, size_t start)
{
	static const char unverified_mw[] = "mW (unverified)";
	unsigned int duty_0 = decode_duty(decoder, "PWM at step 0");
	unsigned int duty_5 = decode_duty(decoder, "PWM at step 5");
	unsigned int duty_10 = decode_duty(decoder, "PWM at step 10");
	unsigned int nits_0 = decode_scaled(decoder, "luminance at step 0", 1, "nits");
	unsigned int nits_5 = decode_scaled(decoder, "luminance at step 5", 1, "nits");
	unsigned int nits_10 = decode_scaled(decoder, "luminance at step 10", 2, "nits");
	unsigned int panel = decode_scaled(decoder, "electronics power", 40, unverified_mw);
	unsigned int dim = decode_scaled(decoder, "backlight power at 60 nits", 40, unverified_mw);
	unsigned int full = decode_scaled(decoder, "backlight power at step 10", 80, unverified_mw);
	unsigned int nits_max = decode_scaled(decoder, "luminance at full duty", 2, "nits");

	ef_raw_field(decoder, 3, EDIDFLASH_TOPIC_UNUSED, "padding");
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, "brightness",
		"%u/%u/%u nits at %u/%u/%u%% PWM, %u nits at most", nits_0, nits_5, nits_10, duty_0,
		duty_5, duty_10, nits_max);
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, "",
		"panel %u mW, backlight %u to %u mW (units unverified)", panel, dim, full);
	add_raw_line(decoder, start);
}

static const char *lenovo_aspect(uint8_t code)
{
	switch (code) {
	case 0x43:
		return "4:3";
	case 0x0a:
		return "16:10";
	case 0x09:
		return "16:9";
	default:
		return NULL;
	}
}

static void decode_lenovo_mode(struct ef_decoder *decoder, const char *name, struct ef_text *line)
{
	const uint8_t *mode = ef_next(decoder);
	const char *aspect = lenovo_aspect(mode[1]);
	struct ef_text text = { 0 };

	if (aspect) {
		ef_text_add(&text, "%d wide %s at %u Hz", 8 * (mode[0] + 31), aspect, mode[2]);
		ef_text_item(line, "%s", text.chars);
	} else {
		ef_text_hex(&text, mode, 3);
	}
	ef_field(decoder, 3, EDIDFLASH_TOPIC_OTHER, name, "%s", text.chars);
}

static void decode_lenovo(struct ef_decoder *decoder, size_t start)
{
	struct ef_text modes = { 0 }, maker = { 0 };
	unsigned int nits, product;

	decode_lenovo_mode(decoder, "first mode", &modes);
	decode_lenovo_mode(decoder, "second mode", &modes);
	nits = decode_scaled(decoder, "luminance", 10, "nits (unverified)");
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_OTHER, "feature flags");
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_UNUSED, "reserved");
	ef_text_manufacturer(&maker, ef_next(decoder));
	ef_field(decoder, 2, EDIDFLASH_TOPIC_OTHER, "panel's manufacturer", "%s", maker.chars);
	product = ef_little_endian(ef_next(decoder), 2);
	ef_field(decoder, 2, EDIDFLASH_TOPIC_OTHER, "panel's product", "0x%04x", product);
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, "Lenovo data", "%s", modes.chars);
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, "",
		"panel %s 0x%04x, %u nits (unit unverified)", maker.chars, product, nits);
	add_raw_line(decoder, start);
}

static bool is_spwg(const uint8_t *base)
{
	return ef_descriptor_is_timing(base + ef_descriptor_offset(0)) &&
	       ef_descriptor_is_timing(base + ef_descriptor_offset(1)) &&
	       ef_descriptor_has_tag(base + THIRD_DESCRIPTOR, EF_TAG_TEXT) &&
	       ef_descriptor_has_tag(base + FOURTH_DESCRIPTOR, EF_TAG_TEXT) &&
	       (base[SPWG_CHANNELS] == 1 || base[SPWG_CHANNELS] == 2) && base[SPWG_SELF_TEST] <= 1;
}

/* Dell's panels keep SPWG's part numbers without the rest; the revision has its top bit set. */
static bool has_spwg_parts(const uint8_t *base)
{
	const uint8_t *payload = base + THIRD_DESCRIPTOR + EF_DESCRIPTOR_PAYLOAD;

	return is_spwg(base) || (ef_descriptor_has_tag(base + THIRD_DESCRIPTOR, EF_TAG_TEXT) &&
				 payload[SPWG_REVISION] & 0x80 && payload[0] < 0x80 &&
				 payload[SPWG_REVISION + 1] < 0x80);
}

static void decode_spwg_parts(struct ef_decoder *decoder, size_t start)
{
	const uint8_t *payload = ef_next(decoder);
	unsigned int revision = payload[SPWG_REVISION] & 0x7f;
	struct ef_text pc_part = { 0 }, panel_part = { 0 };

	ef_text_string(&pc_part, payload, 5);
	ef_text_string(&panel_part, payload + SPWG_REVISION + 1, 7);
	ef_field(decoder, 5, EDIDFLASH_TOPIC_TEXT, "PC maker's part", "\"%s\"", pc_part.chars);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_OTHER, "supplier's revision", "%u", revision);
	ef_field(decoder, 7, EDIDFLASH_TOPIC_TEXT, "panel's part", "\"%s\"", panel_part.chars);
	ef_line(decoder, start, EDIDFLASH_TOPIC_TEXT, "SPWG parts",
		"panel \"%s\", PC maker's \"%s\", revision %u", panel_part.chars, pc_part.chars,
		revision);
	add_raw_line(decoder, start);
	if (decoder->at <= decoder->size)
		decoder->out->summary.model = ef_keep_text(decoder, &panel_part);
}

static void decode_spwg_link(struct ef_decoder *decoder, size_t start)
{
	unsigned int channels = decoder->data[SPWG_CHANNELS];
	const char *self_test = decoder->data[SPWG_SELF_TEST] ? "with" : "without";

	ef_raw_field(decoder, 8, EDIDFLASH_TOPIC_OTHER, "SMBus values");
	ef_field(decoder, 1, EDIDFLASH_TOPIC_OTHER, "LVDS channels", "%u", channels);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_OTHER, "self-test", "%s", self_test);
	ef_raw_field(decoder, 3, EDIDFLASH_TOPIC_UNUSED, "padding");
	ef_line(decoder, start, EDIDFLASH_TOPIC_OTHER, "SPWG link",
		"%u LVDS channel%s, %s self-test", channels, PLURAL(channels), self_test);
	add_raw_line(decoder, start);
}

bool ef_decode_notebook_descriptor(struct ef_decoder *decoder, size_t start)
{
	const uint8_t *descriptor = decoder->data + start;

	if (ef_descriptor_is_brightness_table(decoder->data, start))
		decode_brightness(decoder, start);
	else if (start == THIRD_DESCRIPTOR && ef_descriptor_has_tag(descriptor, EF_TAG_LENOVO) &&
		 lenovo_aspect(descriptor[EF_DESCRIPTOR_PAYLOAD + 1]))
		decode_lenovo(decoder, start);
	else if (start == THIRD_DESCRIPTOR && has_spwg_parts(decoder->data))
		decode_spwg_parts(decoder, start);
	else if (start == FOURTH_DESCRIPTOR && is_spwg(decoder->data))
		decode_spwg_link(decoder, start);
	else
		return false;
	return true;
}
