/* SPDX-License-Identifier: MIT */
#include "edid/descriptor.h"

#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/timing.h"

size_t ef_descriptor_offset(size_t index)
{
	return EF_DESCRIPTORS + index * EF_DESCRIPTOR_SIZE;
}

bool ef_descriptor_is_timing(const uint8_t *descriptor)
{
	return descriptor[0] || descriptor[1];
}

bool ef_descriptor_has_tag(const uint8_t *descriptor, uint8_t tag)
{
	return !ef_descriptor_is_timing(descriptor) && descriptor[EF_DESCRIPTOR_TAG] == tag;
}

bool ef_descriptor_is_text(const uint8_t *descriptor)
{
	return ef_descriptor_has_tag(descriptor, EF_TAG_NAME) ||
	       ef_descriptor_has_tag(descriptor, EF_TAG_TEXT) ||
	       ef_descriptor_has_tag(descriptor, EF_TAG_SERIAL_TEXT);
}

bool ef_descriptor_is_free(const uint8_t *descriptor)
{
	if (ef_descriptor_has_tag(descriptor, EF_TAG_DUMMY))
		return true;
	if (ef_descriptor_is_timing(descriptor) ||
	    descriptor[EF_DESCRIPTOR_TAG] > EF_TAG_LAST_OF_MAKERS)
		return false;
	for (size_t i = EF_DESCRIPTOR_TAG + 1; i < EF_DESCRIPTOR_SIZE; i++)
		if (descriptor[i] != 0 && descriptor[i] != ' ' && descriptor[i] != '\n')
			return false;
	return true;
}

static const char *tag_name(uint8_t tag)
{
	switch (tag) {
	case EF_TAG_ESTABLISHED_TIMINGS:
		return "established timings";
	case EF_TAG_CVT_CODES:
		return "CVT timings";
	case EF_TAG_COLOUR_MANAGEMENT:
		return "colour management";
	case EF_TAG_STANDARD_TIMINGS:
		return "standard timings";
	case EF_TAG_WHITE_POINTS:
		return "white points";
	case EF_TAG_NAME:
		return "name";
	case EF_TAG_RANGE_LIMITS:
		return "range limits";
	case EF_TAG_TEXT:
		return "text";
	case EF_TAG_SERIAL_TEXT:
		return "serial text";
	default:
		return tag <= EF_TAG_LAST_OF_MAKERS ? "maker's data" : "unknown data";
	}
}

const char *ef_descriptor_name(const uint8_t *descriptor)
{
	if (ef_descriptor_is_timing(descriptor))
		return "timing";
	if (ef_descriptor_is_free(descriptor))
		return "unused";
	return tag_name(descriptor[EF_DESCRIPTOR_TAG]);
}

void ef_text_string(struct ef_text *text, const uint8_t *string, size_t size)
{
	size_t length = 0;

	while (length < size && string[length] != '\n' && string[length] != '\0')
		length++;
	while (length && string[length - 1] == ' ')
		length--;
	ef_text_escaped(text, string, length);
}

bool ef_descriptor_is_brightness_table(const uint8_t *data, size_t offset)
{
	return offset == ef_descriptor_offset(EF_DESCRIPTOR_COUNT - 1) &&
	       ef_descriptor_has_tag(data + offset, EF_TAG_BRIGHTNESS) &&
	       !ef_descriptor_is_free(data + offset);
}

void ef_text_descriptor(struct ef_text *text, const uint8_t *data, size_t offset)
{
	const uint8_t *descriptor = data + offset;

	if (ef_descriptor_is_brightness_table(data, offset)) {
		ef_text_add(text, "brightness table");
		return;
	}
	ef_text_add(text, "%s", ef_descriptor_name(descriptor));
	if (ef_descriptor_is_timing(descriptor)) {
		struct edidflash_timing timing = ef_timing_from_descriptor(descriptor);

		ef_text_add(text, " ");
		ef_text_mode(text, &timing);
	} else if (ef_descriptor_is_text(descriptor)) {
		ef_text_add(text, " \"");
		ef_text_string(text, descriptor + EF_DESCRIPTOR_PAYLOAD, EF_PAYLOAD_SIZE);
		ef_text_add(text, "\"");
	} else if (descriptor[EF_DESCRIPTOR_TAG] < EF_TAG_ESTABLISHED_TIMINGS) {
		ef_text_add(text, " (tag 0x%02x)", descriptor[EF_DESCRIPTOR_TAG]);
	}
}

size_t ef_descriptor_find(const uint8_t *base, uint8_t tag)
{
	for (size_t i = 0; i < EF_DESCRIPTOR_COUNT; i++)
		if (ef_descriptor_has_tag(base + ef_descriptor_offset(i), tag))
			return ef_descriptor_offset(i);
	return 0;
}

static void start_descriptor(uint8_t *descriptor, uint8_t tag)
{
	memset(descriptor, 0, EF_DESCRIPTOR_SIZE);
	descriptor[EF_DESCRIPTOR_TAG] = tag;
}

void ef_descriptor_make_dummy(uint8_t *descriptor)
{
	start_descriptor(descriptor, EF_TAG_DUMMY);
}

/* A dummy is free by the standard, so it goes before filler, which is free by its looks. */
static size_t find_free(const uint8_t *base)
{
	size_t dummy = ef_descriptor_find(base, EF_TAG_DUMMY);

	for (size_t i = 0; !dummy && i < EF_DESCRIPTOR_COUNT; i++)
		if (ef_descriptor_is_free(base + ef_descriptor_offset(i)))
			return ef_descriptor_offset(i);
	return dummy;
}

static void report_no_room(const uint8_t *base, uint8_t tag, struct edidflash_findings *findings)
{
	struct ef_text list = { 0 };

	for (size_t i = 0; i < EF_DESCRIPTOR_COUNT; i++) {
		ef_text_add(&list, "\n  %zu: ", i + 1);
		ef_text_descriptor(&list, base, ef_descriptor_offset(i));
	}
	ef_report(findings, EDIDFLASH_ERROR, "no-free-descriptor",
		  "There is no free descriptor for the %s. All four are in use:%s", tag_name(tag),
		  list.chars);
	ef_advise(findings, "Choose one to give up with --set give-up=N, where N is 2, 3 or 4.");
}

static void warn_of_others(const uint8_t *base, size_t offset, struct edidflash_findings *findings)
{
	uint8_t tag = base[offset + EF_DESCRIPTOR_TAG];

	for (size_t i = 0; i < EF_DESCRIPTOR_COUNT; i++) {
		size_t other = ef_descriptor_offset(i);

		if (other == offset || !ef_descriptor_has_tag(base + other, tag))
			continue;
		ef_report(findings, EDIDFLASH_WARNING, "repeated-descriptor",
			  "Descriptor %zu is another %s, and stays as it is.", i + 1,
			  tag_name(tag));
		ef_advise(findings, "To remove it, add --set give-up=%zu.", i + 1);
	}
}

enum edidflash_status ef_descriptor_store(uint8_t *base, uint8_t tag, const uint8_t *payload,
					  struct edidflash_findings *findings)
{
	size_t offset = ef_descriptor_find(base, tag);

	if (!offset) {
		offset = find_free(base);
		if (!offset) {
			report_no_room(base, tag, findings);
			return EDIDFLASH_BAD_IMAGE;
		}
		if (!ef_descriptor_has_tag(base + offset, EF_TAG_DUMMY))
			ef_report(findings, EDIDFLASH_NOTE, "filler-replaced",
				  "The %s takes the descriptor at 0x%02zx, which held only filler.",
				  tag_name(tag), offset);
		start_descriptor(base + offset, tag);
	}
	memcpy(base + offset + EF_DESCRIPTOR_PAYLOAD, payload, EF_PAYLOAD_SIZE);
	warn_of_others(base, offset, findings);
	return EDIDFLASH_OK;
}
