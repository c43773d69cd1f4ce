/* SPDX-License-Identifier: MIT */
#include "edid/block.h"

#include <string.h>

#include "base/macros.h"

const uint8_t ef_header[EF_HEADER_SIZE] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };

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
static unsigned int eeodb_count(const uint8_t *block)
{
	enum {
		EXTENDED_TAG = 7,
		EEODB = 0x78
	};
	bool has_data_block = block[0] == EF_TAG_CTA && block[1] >= 3 && block[2] >= 7;

	if (has_data_block && block[4] >> 5 == EXTENDED_TAG && (block[4] & 0x1f) >= 2 &&
	    block[5] == EEODB)
		return block[6];
	return 0;
}

size_t ef_declared_size(const uint8_t *data, size_t size)
{
	unsigned int extensions = size > EF_EXTENSION_COUNT ? data[EF_EXTENSION_COUNT] : 0;

	if (extensions && size >= 2 * EF_BLOCK - 1)
		extensions = MAX(extensions, eeodb_count(data + EF_BLOCK));
	return (1 + (size_t)extensions) * EF_BLOCK;
}
