/* SPDX-License-Identifier: MIT */
/* The bytes that a reader has gathered, and how much they look like an EDID. */
#ifndef EF_FORMAT_BYTES_H
#define EF_FORMAT_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts zeroed; the owner frees @data. Bytes for which memory ran out are dropped. */
struct ef_bytes {
	uint8_t *data;
	size_t size, capacity;
	bool out_of_memory;
};

bool ef_bytes_grow(struct ef_bytes *bytes);

static inline void ef_bytes_add(struct ef_bytes *bytes, uint8_t byte)
{
	if (bytes->size < bytes->capacity || ef_bytes_grow(bytes))
		bytes->data[bytes->size++] = byte;
}

/* Reverses each whole group of @group bytes. */
void ef_swap_groups(uint8_t *data, size_t size, size_t group);

bool ef_has_header(const uint8_t *data, size_t size);

/* Whether the bytes claim version 1.0 to 1.4. */
bool ef_has_version(const uint8_t *data, size_t size);

/* Whether the bytes start with a base block that is intact or has only its header damaged. */
bool ef_resembles_edid(const uint8_t *data, size_t size);

/* Whether every declared block is there and passes its checksum. */
bool ef_sums_up(const uint8_t *data, size_t size);

/* Whether @size ends within a block, or short of the blocks that an EDID there declares. */
bool ef_wants_more(const uint8_t *data, size_t size);

#endif
