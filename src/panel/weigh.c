/* SPDX-License-Identifier: MIT */
#include "panel/weigh.h"

#include <string.h>

#include "edid/block.h"
#include "edid/descriptor.h"

enum {
	/* The 32-bit serial, the week and the year. */
	NUMBERS_SIZE = EF_VERSION - EF_SERIAL,
	PAGE = 8,
};

size_t ef_count_differences(const uint8_t *a, const uint8_t *b, size_t size)
{
	size_t count = 0;

	for (size_t i = 0; i < size; i++)
		count += a[i] != b[i];
	return count;
}

/* The sound EDID says where the serial text is: in the unit, its tag may be what is damaged. */
static void put_in_identity(uint8_t *sound, const uint8_t *unit)
{
	memcpy(sound + EF_SERIAL, unit + EF_SERIAL, NUMBERS_SIZE);
	for (size_t i = 0; i < EF_DESCRIPTOR_COUNT; i++) {
		size_t at = ef_descriptor_offset(i), text = at + EF_DESCRIPTOR_PAYLOAD;

		if (ef_descriptor_has_tag(sound + at, EF_TAG_SERIAL_TEXT))
			memcpy(sound + text, unit + text, EF_PAYLOAD_SIZE);
	}
	sound[EF_CHECKSUM] = ef_checksum(sound);
}

static bool keeps_checksums(const uint8_t *unit, const uint8_t *result, size_t size)
{
	for (size_t at = EF_CHECKSUM; at < size; at += EF_BLOCK)
		if (unit[at] != result[at])
			return false;
	return true;
}

static enum ef_verdict judge_identity(const uint8_t *unit, const struct edidflash_image *candidate,
				      uint8_t *result)
{
	memcpy(result, candidate->data, candidate->size);
	put_in_identity(result, unit);
	if (!memcmp(result, candidate->data, EF_BLOCK))
		return EF_SAME_UNIT;
	if (keeps_checksums(unit, result, candidate->size))
		return EF_SISTER_FITS_CHECKSUM;

	memcpy(result, candidate->data, EF_BLOCK);
	/* Sisters often share a number and differ in the text: the number alone is too little. */
	if (!memcmp(unit + EF_SERIAL, result + EF_SERIAL, NUMBERS_SIZE) &&
	    keeps_checksums(unit, result, EF_BLOCK))
		return EF_SAME_UNIT_BUT_TEXT;
	return EF_SISTER_MISSES_CHECKSUM;
}

static bool changes_sound_block(const uint8_t *unit, const uint8_t *result, size_t size)
{
	for (size_t at = 0; at < size; at += EF_BLOCK)
		if (ef_sum(unit + at, EF_BLOCK) == 0 &&
		    memcmp(unit + at, result + at, EF_BLOCK) != 0)
			return true;
	return false;
}

/*
 * Makers give related models, and the inputs of one monitor, EDIDs that differ in the product code
 * and little else. Such a difference cancels out in the sum, which damage seldom does. So this asks
 * whether some of the few changes, one to the maker or the product among them, add up to zero.
 */
static bool is_another_product(const uint8_t *unit, const uint8_t *result)
{
	uint8_t steps[EF_FEW_BYTES];
	unsigned int count = 0, in_product = 0;

	for (size_t at = EF_MANUFACTURER; at < EF_BLOCK && count < EF_FEW_BYTES; at++) {
		if (unit[at] == result[at])
			continue;
		if (at < EF_SERIAL)
			in_product |= 1U << count;
		steps[count++] = (uint8_t)(result[at] - unit[at]);
	}
	for (unsigned int subset = 1; subset < 1U << count; subset++) {
		unsigned int sum = 0;

		for (unsigned int i = 0; i < count; i++)
			sum += subset >> i & 1 ? steps[i] : 0;
		if (subset & in_product && (uint8_t)sum == 0)
			return true;
	}
	return false;
}

/* Whether the unit declares, and has, a real extension past @size: not a blank or a mirror. */
static bool has_sound_block_past(const struct edidflash_image *unit, size_t size)
{
	const uint8_t *block = unit->data + size;

	return size + EF_BLOCK <= unit->size && size < ef_declared_size(unit->data, unit->size) &&
	       ef_sum(block, EF_BLOCK) == 0 && !ef_is_blank(block, EF_BLOCK) &&
	       ef_header_score(block) < EF_HEADER_SIZE;
}

/* A write that is cut off may ruin a whole page, with the checksum in it. */
static bool changes_one_page(const uint8_t *unit, const uint8_t *result, size_t size)
{
	size_t pages = 0;

	for (size_t at = 0; at < size; at += PAGE)
		pages += memcmp(unit + at, result + at, PAGE) != 0;
	return pages == 1;
}

struct ef_weight ef_weigh(const struct edidflash_image *unit,
			  const struct edidflash_image *candidate, uint8_t *result)
{
	size_t size = candidate->size;
	enum ef_verdict verdict = judge_identity(unit->data, candidate, result);
	size_t changes = ef_count_differences(unit->data, result, size);
	bool vouched = keeps_checksums(unit->data, result, size);

	if (!ef_justifies(verdict))
		return (struct ef_weight){ verdict, changes };
	if (changes > (vouched ? EF_FEW_BYTES : EF_FEW_BYTES_WITH_NEW_CHECKSUM) &&
	    !changes_one_page(unit->data, result, size))
		verdict = EF_TOO_DIFFERENT;
	else if (changes_sound_block(unit->data, result, size))
		verdict = EF_CHANGES_SOUND_BLOCK;
	else if (is_another_product(unit->data, result))
		verdict = EF_ANOTHER_PRODUCT;
	else if (!vouched && has_sound_block_past(unit, size))
		verdict = EF_DROPS_SOUND_BLOCK;
	return (struct ef_weight){ verdict, changes };
}
