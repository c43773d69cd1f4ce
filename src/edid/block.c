/* SPDX-License-Identifier: MIT */
#include "edid/block.h"

#include <string.h>

#include "base/macros.h"

const uint8_t ef_header[EF_HEADER_SIZE] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };

uint32_t ef_little_endian(const uint8_t *data, size_t size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | data[size];
	return value;
}

uint8_t ef_sum(const uint8_t *data, size_t size)
{
	unsigned int sum = 0;

	for (size_t i = 0; i < size; i++)
		sum += data[i];
	return (uint8_t)sum;
}

uint8_t ef_checksum(const uint8_t *block)
{
	return (uint8_t)-ef_sum(block, EF_CHECKSUM);
}

size_t ef_displayid_checksum_offset(const uint8_t *block)
{
	/* The tag, a section header of four bytes, and the length that it gives. */
	size_t offset = 5 + (size_t)block[2];

	return block[0] == EF_TAG_DISPLAYID && offset < EF_CHECKSUM ? offset : 0;
}

unsigned int ef_header_score(const uint8_t *data)
{
	unsigned int score = 0;

	for (size_t i = 0; i < EF_HEADER_SIZE; i++)
		score += data[i] == ef_header[i];
	return score;
}

bool ef_is_blank(const uint8_t *data, size_t size)
{
	return size && (data[0] == 0xff || data[0] == 0x00) && !memcmp(data, data + 1, size - 1);
}

bool ef_sums_with_mended_header(const uint8_t *block)
{
	return (uint8_t)(ef_sum(ef_header, EF_HEADER_SIZE) +
			 ef_sum(block + EF_HEADER_SIZE, EF_BLOCK - EF_HEADER_SIZE)) == 0;
}

bool ef_linux_accepts(const uint8_t *block)
{
	return ef_header_score(block) >= EF_MENDABLE_HEADER_SCORE &&
	       ef_sums_with_mended_header(block);
}

/* HDMI 2.1, 10.3.6: the first data block of the first CTA extension overrides the count. */
bool ef_has_eeodb(const uint8_t *data, size_t size)
{
	enum {
		EXTENDED_TAG = 7,
		EEODB = 0x78
	};
	const uint8_t *block;

	if (size < EF_BLOCK + EF_CHECKSUM)
		return false;
	block = data + EF_BLOCK;
	return block[0] == EF_TAG_CTA && block[1] >= 3 && block[2] >= 7 &&
	       block[4] >> 5 == EXTENDED_TAG && (block[4] & 0x1f) >= 2 && block[5] == EEODB;
}

size_t ef_declared_size(const uint8_t *data, size_t size)
{
	size_t extensions = size > EF_EXTENSION_COUNT ? data[EF_EXTENSION_COUNT] : 0;

	if (extensions && ef_has_eeodb(data, size))
		extensions = MAX(extensions, data[EF_EEODB_COUNT]);
	return (1 + extensions) * EF_BLOCK;
}
