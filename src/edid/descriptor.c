/* SPDX-License-Identifier: MIT */
#include "edid/descriptor.h"

#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "edid/timing.h"

size_t ef_descriptor_offset(size_t index)
{
	return EF_DESCRIPTORS + index * EF_DESCRIPTOR_SIZE;
}

size_t ef_descriptor_number(size_t offset)
{
	return 1 + (offset - EF_DESCRIPTORS) / EF_DESCRIPTOR_SIZE;
}

size_t ef_cta_descriptors(const uint8_t *block)
{
	size_t first = block[2];

	return block[0] == EF_TAG_CTA && first >= 4 && first <= EF_CHECKSUM ? first : 0;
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

static bool is_empty(const uint8_t *descriptor)
{
	for (size_t i = EF_DESCRIPTOR_TAG + 1; i < EF_DESCRIPTOR_SIZE; i++)
		if (descriptor[i] != 0 && descriptor[i] != ' ' && descriptor[i] != '\n')
			return false;
	return true;
}

bool ef_descriptor_is_free(const uint8_t *descriptor)
{
	return ef_descriptor_has_tag(descriptor, EF_TAG_DUMMY) ||
	       (!ef_descriptor_is_timing(descriptor) &&
		descriptor[EF_DESCRIPTOR_TAG] <= EF_TAG_LAST_OF_MAKERS && is_empty(descriptor));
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

void ef_descriptor_make(uint8_t *descriptor, uint8_t tag)
{
	memset(descriptor, 0, EF_DESCRIPTOR_SIZE);
	descriptor[EF_DESCRIPTOR_TAG] = tag;
}

size_t ef_descriptor_next(const struct edidflash_image *image, size_t offset)
{
	size_t end = MIN(image->size, ef_declared_size(image->data, image->size));
	size_t block = offset - offset % EF_BLOCK;
	size_t next = offset ? offset + EF_DESCRIPTOR_SIZE : EF_DESCRIPTORS;

	while (next + EF_DESCRIPTOR_SIZE > MIN(block + EF_CHECKSUM, end)) {
		size_t first;

		block += EF_BLOCK;
		if (block + EF_DESCRIPTOR_SIZE > end)
			return 0;
		first = ef_cta_descriptors(image->data + block);
		next = block + (first ? first : EF_BLOCK);
	}
	return next;
}

size_t ef_descriptor_find(const struct edidflash_image *image, uint8_t tag)
{
	size_t empty = 0;

	for (size_t offset = 0; (offset = ef_descriptor_next(image, offset));) {
		if (!ef_descriptor_has_tag(image->data + offset, tag))
			continue;
		if (!is_empty(image->data + offset))
			return offset;
		if (!empty)
			empty = offset;
	}
	return empty;
}

/* A dummy is free by the standard, so it goes before filler, which is free by its looks. */
static size_t find_free(const uint8_t *base)
{
	size_t filler = 0;

	for (size_t i = 0; i < EF_DESCRIPTOR_COUNT; i++) {
		size_t offset = ef_descriptor_offset(i);

		if (ef_descriptor_has_tag(base + offset, EF_TAG_DUMMY))
			return offset;
		if (!filler && ef_descriptor_is_free(base + offset))
			filler = offset;
	}
	return filler;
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

static void warn_of_others(const struct edidflash_image *image, size_t offset,
			   struct edidflash_findings *findings)
{
	uint8_t tag = image->data[offset + EF_DESCRIPTOR_TAG];

	for (size_t other = offset; (other = ef_descriptor_next(image, other));) {
		if (!ef_descriptor_has_tag(image->data + other, tag) ||
		    is_empty(image->data + other))
			continue;
		ef_report(findings, EDIDFLASH_WARNING, "repeated-descriptor",
			  "The descriptor at 0x%02zx holds another %s, and stays as it is.", other,
			  tag_name(tag));
		if (other < EF_BLOCK)
			ef_advise(findings, "To remove it, add --set give-up=%zu.",
				  ef_descriptor_number(other));
	}
}

size_t ef_descriptor_store(struct edidflash_image *image, uint8_t tag, const uint8_t *payload,
			   struct edidflash_findings *findings)
{
	size_t offset = ef_descriptor_find(image, tag);

	if (!offset) {
		offset = find_free(image->data);
		if (!offset) {
			report_no_room(image->data, tag, findings);
			return 0;
		}
		if (!ef_descriptor_has_tag(image->data + offset, EF_TAG_DUMMY))
			ef_report(findings, EDIDFLASH_NOTE, "filler-replaced",
				  "The %s takes descriptor %zu, which held only filler.",
				  tag_name(tag), ef_descriptor_number(offset));
		ef_descriptor_make(image->data + offset, tag);
	}
	memcpy(image->data + offset + EF_DESCRIPTOR_PAYLOAD, payload, EF_PAYLOAD_SIZE);
	warn_of_others(image, offset, findings);
	return offset;
}
