/* SPDX-License-Identifier: MIT */
/* The base block (E-EDID 1.4, sections 3.3 to 3.9). */
#include <inttypes.h>

#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/descriptor.h"

enum {
	INPUT = 0x14,
	DIGITAL = 0x80,
};

static bool is_version_1_4(const struct ef_decoder *decoder)
{
	return decoder->data[EF_REVISION] >= 4;
}

/* Whether the fields taken so far are all in the image. */
static bool is_present(const struct ef_decoder *decoder)
{
	return decoder->at <= decoder->size;
}

static void decode_header(struct ef_decoder *decoder)
{
	struct ef_text right = { 0 };

	ef_raw_field(decoder, EF_HEADER_SIZE, EDIDFLASH_TOPIC_FRAME, "header");
	ef_text_hex(&right, ef_header, EF_HEADER_SIZE);
	if (ef_header_score(decoder->data) < EF_HEADER_SIZE)
		ef_fault(decoder, "should be %s", right.chars);
}

bool ef_text_manufacturer(struct ef_text *text, const uint8_t *data)
{
	unsigned int code = data[0] << 8 | data[1];
	bool are_letters = true;

	for (int shift = 10; shift >= 0; shift -= 5) {
		uint8_t letter = '@' + (code >> shift & 0x1f);

		ef_text_escaped(text, &letter, 1);
		are_letters &= letter >= 'A' && letter <= 'Z';
	}
	return are_letters;
}

static void decode_manufacturer(struct ef_decoder *decoder)
{
	struct ef_text letters = { 0 };
	bool are_letters = ef_text_manufacturer(&letters, ef_next(decoder));

	ef_field(decoder, 2, EDIDFLASH_TOPIC_IDENTITY, "manufacturer", "%s", letters.chars);
	if (!are_letters)
		ef_fault(decoder, "not three letters");
	ef_field_line(decoder);
	if (is_present(decoder))
		decoder->out->summary.manufacturer = ef_keep_text(decoder, &letters);
}

/* Returns the number, or 0 if it is cut off. */
static uint32_t decode_number(struct ef_decoder *decoder, size_t size, const char *name)
{
	uint32_t number = ef_little_endian(ef_next(decoder), size);

	if (number)
		ef_field(decoder, size, EDIDFLASH_TOPIC_IDENTITY, name,
			 "%" PRIu32 " (0x%0*" PRIx32 ")", number, 2 * (int)size, number);
	else
		ef_field(decoder, size, EDIDFLASH_TOPIC_IDENTITY, name, "0");
	ef_field_line(decoder);
	return is_present(decoder) ? number : 0;
}

static void decode_date(struct ef_decoder *decoder)
{
	unsigned int week = decoder->data[EF_WEEK];
	unsigned int year = EF_FIRST_YEAR + decoder->data[EF_YEAR];
	struct ef_text date = { 0 };

	if (week == EF_MODEL_YEAR_WEEK) {
		ef_field(decoder, 1, EDIDFLASH_TOPIC_IDENTITY, "week", "none (model year)");
		ef_text_add(&date, "model year ");
	} else {
		ef_field(decoder, 1, EDIDFLASH_TOPIC_IDENTITY, "week", "%u", week);
		if (week > EF_LAST_WEEK)
			ef_fault(decoder, "no such week");
		if (week)
			ef_text_add(&date, "week %u of ", week);
	}
	ef_field(decoder, 1, EDIDFLASH_TOPIC_IDENTITY, "year", "%u", year);
	ef_line(decoder, EF_WEEK, EDIDFLASH_TOPIC_IDENTITY, "date", "%s%u", date.chars, year);
	if (is_present(decoder)) {
		decoder->out->summary.week = week;
		decoder->out->summary.year = year;
	}
}

static void decode_version(struct ef_decoder *decoder)
{
	unsigned int version = decoder->data[EF_VERSION], revision = decoder->data[EF_REVISION];

	ef_field(decoder, 2, EDIDFLASH_TOPIC_FRAME, "version", "%u.%u", version, revision);
	if (version != 1 || revision > 4)
		ef_fault(decoder, "not from 1.0 to 1.4");
	ef_field_line(decoder);
	if (is_present(decoder)) {
		decoder->out->summary.version = version;
		decoder->out->summary.revision = revision;
	}
}

static void describe_analog_input(struct ef_text *text, uint8_t input)
{
	static const char *const levels[] = { "0.7/0.3", "0.714/0.286", "1.0/0.4", "0.7/0.0" };
	static const char *const flags[] = { "serration", "sync on green", "composite sync",
					     "separate sync", "pedestal" };

	ef_text_add(text, "analog, %s V", levels[input >> 5 & 3]);
	ef_text_flags(text, input, flags, ARRAY_SIZE(flags));
}

static void decode_input(struct ef_decoder *decoder)
{
	static const struct {
		enum edidflash_input input;
		const char *name;
	} interfaces[] = {
		{ EDIDFLASH_INPUT_DIGITAL, "digital" },
		{ EDIDFLASH_INPUT_DVI, "digital, DVI" },
		{ EDIDFLASH_INPUT_HDMI, "digital, HDMI-a" },
		{ EDIDFLASH_INPUT_HDMI, "digital, HDMI-b" },
		{ EDIDFLASH_INPUT_MDDI, "digital, MDDI" },
		{ EDIDFLASH_INPUT_DISPLAYPORT, "digital, DisplayPort" },
	};
	struct edidflash_summary *summary = &decoder->out->summary;
	uint8_t input = decoder->data[INPUT];
	unsigned int details = is_version_1_4(decoder) ? input : 0;
	size_t interface = (details & 0x0f) < ARRAY_SIZE(interfaces) ? details & 0x0f : 0;
	unsigned int depth = details >> 4 & 7;
	struct ef_text text = { 0 };

	if (input & DIGITAL) {
		summary->input = interfaces[interface].input;
		summary->bits_per_colour = depth && depth < 7 ? 4 + 2 * depth : 0;
		ef_text_add(&text, "%s", interfaces[interface].name);
		if (summary->bits_per_colour)
			ef_text_item(&text, "%u bits per colour", summary->bits_per_colour);
	} else {
		describe_analog_input(&text, input);
	}
	ef_field(decoder, 1, EDIDFLASH_TOPIC_DISPLAY, "input", "%s", text.chars);
	ef_field_line(decoder);
}

static void decode_size(struct ef_decoder *decoder)
{
	unsigned int width = ef_next(decoder)[0], height = ef_next(decoder)[1];
	struct ef_text text = { 0 };

	if (width && height) {
		ef_text_add(&text, "%u x %u cm", width, height);
		decoder->out->summary.width_cm = width;
		decoder->out->summary.height_cm = height;
	} else if ((width || height) && is_version_1_4(decoder)) {
		ef_text_add(&text, "aspect ratio ");
		ef_text_decimal(&text, width ? (width + 99) / 100.0 : 100.0 / (height + 99), 2);
	} else {
		ef_text_add(&text, "not given");
	}
	ef_field(decoder, 2, EDIDFLASH_TOPIC_DISPLAY, "size", "%s", text.chars);
	ef_field_line(decoder);
}

static void decode_gamma(struct ef_decoder *decoder)
{
	unsigned int stored = *ef_next(decoder);

	if (stored == 0xff)
		ef_field(decoder, 1, EDIDFLASH_TOPIC_COLOUR, "gamma", "not given");
	else
		ef_field(decoder, 1, EDIDFLASH_TOPIC_COLOUR, "gamma", "%u.%02u", 1 + stored / 100,
			 stored % 100);
	ef_field_line(decoder);
}

static void decode_features(struct ef_decoder *decoder)
{
	static const char *const encodings[] = { "RGB", "RGB, YCbCr 4:4:4", "RGB, YCbCr 4:2:2",
						 "RGB, YCbCr 4:4:4 and 4:2:2" };
	static const char *const types[] = { "monochrome", "RGB", "not RGB", "colour not given" };
	bool is_new = is_version_1_4(decoder);
	const char *const flags[8] = {
		[0] = is_new ? "continuous frequency" : "GTF",
		[1] = is_new ? "native timing first" : "preferred timing first",
		[2] = "sRGB",
		[5] = "active off",
		[6] = "suspend",
		[7] = "standby",
	};
	const char *const *colours = is_new && decoder->data[INPUT] & DIGITAL ? encodings : types;
	uint8_t features = *ef_next(decoder);
	struct ef_text text = { 0 };

	ef_text_add(&text, "%s", colours[features >> 3 & 3]);
	ef_text_flags(&text, features, flags, ARRAY_SIZE(flags));
	ef_field(decoder, 1, EDIDFLASH_TOPIC_DISPLAY, "features", "%s", text.chars);
}

/* Coordinate @index of eight has ten bits: a byte of its own, and two in the first two bytes. */
static double coordinate(const uint8_t *colours, size_t index)
{
	unsigned int low = colours[index / 4] >> (6 - 2 * (index % 4)) & 3;

	return (colours[2 + index] << 2 | low) / 1024.0;
}

static void decode_colours(struct ef_decoder *decoder)
{
	static const char *const names[] = { "red", "green", "blue", "white" };
	struct edidflash_summary *summary = &decoder->out->summary;
	struct edidflash_colour_point *points[] = { &summary->red, &summary->green, &summary->blue,
						    &summary->white };
	const uint8_t *colours = ef_next(decoder);
	size_t start = decoder->at;
	struct ef_text lines[2] = { 0 };

	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_COLOUR, "red and green, low bits");
	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_COLOUR, "blue and white, low bits");
	for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
		struct edidflash_colour_point point = { coordinate(colours, 2 * i),
							coordinate(colours, 2 * i + 1) };
		struct ef_text text = { 0 };

		ef_text_add(&text, "(");
		ef_text_decimal(&text, point.x, 3);
		ef_text_add(&text, ", ");
		ef_text_decimal(&text, point.y, 3);
		ef_text_add(&text, ")");
		ef_field(decoder, 2, EDIDFLASH_TOPIC_COLOUR, names[i], "%s", text.chars);
		ef_text_item(&lines[i / 2], "%s %s", names[i], text.chars);
		if (is_present(decoder))
			*points[i] = point;
	}
	ef_line(decoder, start, EDIDFLASH_TOPIC_COLOUR, "colour points", "%s", lines[0].chars);
	ef_line(decoder, start, EDIDFLASH_TOPIC_COLOUR, "", "%s", lines[1].chars);
}

static void decode_established_timings(struct ef_decoder *decoder)
{
	static const char *const modes[3][8] = {
		{ "800x600@60", "800x600@56", "640x480@75", "640x480@72", "640x480@67",
		  "640x480@60", "720x400@88", "720x400@70" },
		{ "1280x1024@75", "1024x768@75", "1024x768@70", "1024x768@60", "1024x768i@87",
		  "832x624@75", "800x600@75", "800x600@72" },
		{ [7] = "1152x870@75" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct ef_text text = { 0 };

		ef_text_flags(&text, *ef_next(decoder), modes[i], ARRAY_SIZE(modes[i]));
		ef_field(decoder, 1, EDIDFLASH_TOPIC_TIMING, "established timings", "%s",
			 text.length ? text.chars : "none");
	}
}

void ef_decode_standard_timings(struct ef_decoder *decoder, size_t count)
{
	static const struct {
		unsigned int width, height;
	} aspects[] = { { 16, 10 }, { 4, 3 }, { 5, 4 }, { 16, 9 } };

	while (count--) {
		const uint8_t *code = ef_next(decoder);
		unsigned int width = 8 * (code[0] + 31);
		unsigned int aspect = code[1] >> 6;
		unsigned int height = width * aspects[aspect].height / aspects[aspect].width;

		/* The code for 16:10 meant 1:1 before EDID 1.3. */
		if (aspect == 0 && decoder->data[EF_REVISION] < 3)
			height = width;
		if (code[0] <= 1)
			ef_field(decoder, 2, EDIDFLASH_TOPIC_UNUSED, "standard timing", "unused");
		else
			ef_field(decoder, 2, EDIDFLASH_TOPIC_TIMING, "standard timing", "%ux%u@%d",
				 width, height, 60 + (code[1] & 0x3f));
	}
}

static void decode_extension_count(struct ef_decoder *decoder)
{
	size_t declared = ef_declared_size(decoder->data, decoder->size) / EF_BLOCK - 1;
	unsigned int count = *ef_next(decoder);

	ef_group(decoder, "extension count", "%s", decoder->block);
	ef_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, "extensions", "%u", count);
	if (declared == count)
		ef_field_line(decoder);
	else
		ef_line(decoder, EF_EXTENSION_COUNT, EDIDFLASH_TOPIC_FRAME, "extensions",
			"%u, raised to %zu by HF-EEODB", count, declared);
}

void ef_decode_base(struct ef_decoder *decoder)
{
	struct edidflash_summary *summary = &decoder->out->summary;

	decode_header(decoder);
	decode_manufacturer(decoder);
	summary->product_code = (uint16_t)decode_number(decoder, 2, "product");
	summary->serial = decode_number(decoder, 4, "serial");
	decode_date(decoder);
	decode_version(decoder);
	decode_input(decoder);
	decode_size(decoder);
	decode_gamma(decoder);
	decode_features(decoder);
	decode_colours(decoder);
	decode_established_timings(decoder);
	ef_decode_standard_timings(decoder, (EF_DESCRIPTORS - EF_STANDARD_TIMINGS) / 2);
	for (size_t i = 0; i < EF_DESCRIPTOR_COUNT; i++)
		ef_decode_descriptor(decoder);
	decode_extension_count(decoder);
}
