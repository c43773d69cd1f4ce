/* SPDX-License-Identifier: MIT */
#include "format/bytes.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"

enum {
	FIRST_CAPACITY = 4 * EF_BLOCK,
	LAST_REVISION = 4,
};

bool ef_bytes_grow(struct ef_bytes *bytes)
{
	size_t capacity = MAX(FIRST_CAPACITY, 2 * bytes->capacity);
	uint8_t *grown = bytes->out_of_memory ? NULL : realloc(bytes->data, capacity);

	if (!grown) {
		bytes->out_of_memory = true;
		return false;
	}
	bytes->data = grown;
	bytes->capacity = capacity;
	return true;
}

void ef_swap_groups(uint8_t *data, size_t size, size_t group)
{
	for (size_t start = 0; start + group <= size; start += group)
		for (size_t low = start, high = start + group - 1; low < high; low++, high--) {
			uint8_t byte = data[low];

			data[low] = data[high];
			data[high] = byte;
		}
}

bool ef_has_header(const uint8_t *data, size_t size)
{
	return size >= EF_HEADER_SIZE && !memcmp(data, ef_header, EF_HEADER_SIZE);
}

bool ef_has_version(const uint8_t *data, size_t size)
{
	return size > EF_REVISION && data[EF_VERSION] == 1 && data[EF_REVISION] <= LAST_REVISION;
}

bool ef_resembles_edid(const uint8_t *data, size_t size)
{
	if (ef_has_header(data, size))
		return true;
	return ef_has_version(data, size) &&
	       (ef_header_score(data) >= EF_MENDABLE_HEADER_SCORE ||
		(size >= EF_BLOCK && ef_sums_with_mended_header(data)));
}

bool ef_sums_up(const uint8_t *data, size_t size)
{
	size_t declared = ef_declared_size(data, size);

	if (size < declared || !(ef_sum(data, EF_BLOCK) == 0 || ef_sums_with_mended_header(data)))
		return false;
	for (size_t start = EF_BLOCK; start < declared; start += EF_BLOCK)
		if (ef_sum(data + start, EF_BLOCK))
			return false;
	return true;
}

bool ef_wants_more(const uint8_t *data, size_t size)
{
	return size % EF_BLOCK ||
	       (ef_resembles_edid(data, size) && size < ef_declared_size(data, size));
}
