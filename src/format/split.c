/* SPDX-License-Identifier: MIT */
#include "format/split.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"

enum {
	/* Less than this is a quotation, and need not be picked from among whole EDIDs. */
	SHORTEST_EDID = EF_BLOCK / 2,
	/* Less than this is the header constant in some program. */
	SHORTEST_FRAGMENT = EF_HEADER_SIZE + 1,
};

static const char raw_form[] = "raw bytes";

/* What it takes for a header among other bytes to count as an EDID. */
enum proof {
	VERSION,
	VERSION_AND_CHECKSUM,
};

static bool is_base_block(const uint8_t *data, size_t size, enum proof proof)
{
	return size >= EF_BLOCK && ef_has_version(data, size) &&
	       (proof == VERSION || ef_sum(data, EF_BLOCK) == 0);
}

/* Returns where the next EDID after @start begins, or @size. A mirror of that one is no other. */
static size_t find_next(const uint8_t *data, size_t size, size_t start, enum proof proof)
{
	size_t declared = ef_declared_size(data + start, size - start);
	const uint8_t *hit;

	for (size_t at = start + 1;
	     at < size && (hit = memmem(data + at, size - at, ef_header, EF_HEADER_SIZE));) {
		size_t length;

		at = (size_t)(hit - data);
		length = MIN(at - start < declared ? EF_BLOCK : declared, size - at);
		if (!is_base_block(hit, size - at, proof))
			at++;
		else if (memcmp(hit, data + start, length) == 0)
			at += length;
		else
			return at;
	}
	return size;
}

static size_t declared_part(const uint8_t *data, size_t size)
{
	return MIN(size, ef_declared_size(data, size));
}

/* A checksum is blind to lost zeros, and padding can make up for them and take its place. */
static bool ends_within_padding(const uint8_t *data, size_t size)
{
	static const uint8_t zeros[2 * EF_HEADER_SIZE];
	size_t start = ef_declared_size(data, size) - sizeof(zeros) / 2;

	return start + sizeof(zeros) <= size && !memcmp(data + start, zeros, sizeof(zeros));
}

/* What comes after a complete EDID cannot spoil it. Returns the size to keep. */
static size_t forgive_tail(struct ef_candidate *entry, const struct ef_find *find,
			   const uint8_t *data, size_t size)
{
	bool is_counted = find->has_offsets || find->has_end;

	if (!ef_resembles_edid(data, size) || size < ef_declared_size(data, size))
		return size;
	if (size > EDIDFLASH_MAX_SIZE) {
		entry->trimmed = true;
		size = ef_declared_size(data, size);
	}
	if (!is_counted && size % EF_BLOCK &&
	    (!ef_sums_up(data, size) || ends_within_padding(data, size)))
		return size;
	if (entry->flaw.kind || (!is_counted && size % EF_BLOCK)) {
		entry->trimmed = true;
		entry->flaw.kind = EF_NO_FLAW;
		size -= size % EF_BLOCK;
	}
	return size;
}

/* One byte short is a checksum left for a program to fill in. */
static bool has_credible_size(const struct ef_find *find, const uint8_t *data, size_t size)
{
	size_t declared = ef_declared_size(data, size);

	if (size % EF_BLOCK == 0 || find->has_end)
		return true;
	return ef_resembles_edid(data, size) &&
	       (size + 1 == declared || (find->has_offsets && size > declared));
}

/* After a loss another byte stands where the count of extensions should. Returns 0 if unknown. */
static size_t credible_total(const uint8_t *data, size_t size)
{
	if (!ef_resembles_edid(data, size))
		return 0;
	if (size < EF_BLOCK)
		return EF_BLOCK;
	return ef_sum(data, EF_BLOCK) == 0 ? ef_declared_size(data, size) : 0;
}

static enum ef_rank rank_of(const struct ef_candidate *entry, const uint8_t *data, size_t size)
{
	enum ef_flaw_kind flaw = entry->flaw.kind;
	bool was_longer = flaw == EF_UNREAD_BYTE || flaw == EF_OUT_OF_PLACE ||
			  flaw == EF_NOT_A_BYTE || flaw == EF_BAD_RECORD;

	if (!ef_resembles_edid(data, size))
		return flaw ? EF_SCRAP : EF_BLOCKS;
	if (!flaw || ((size >= SHORTEST_EDID || was_longer) && ef_has_version(data, size)))
		return EF_EDID;
	return size >= SHORTEST_FRAGMENT || was_longer ? EF_FRAGMENT : EF_SCRAP;
}

static void add_piece(struct ef_finds *finds, struct ef_document *text, const struct ef_find *find,
		      struct ef_candidate *entry, const uint8_t *data, size_t size)
{
	enum ef_rank rank;

	size = forgive_tail(entry, find, data, size);
	if (!size || size > EDIDFLASH_MAX_SIZE)
		return;
	if (!entry->flaw.kind && !has_credible_size(find, data, size))
		entry->flaw = (struct ef_flaw){
			.kind = EF_PARTIAL_BLOCK,
			.where = find->end,
			.found = size,
			.expected = credible_total(data, size),
		};
	rank = rank_of(entry, data, size);
	if (rank < finds->rank)
		return;
	if (entry->flaw.kind)
		entry->flaw.line = ef_document_line(text, entry->flaw.where);
	ef_finds_add(finds, entry, data, size, rank);
}

void ef_split_text(struct ef_finds *finds, struct ef_document *text, const struct ef_find *find)
{
	/* A dump that fails at its very first byte has a flaw to report all the same. */
	static const uint8_t nothing[1];
	struct ef_candidate model = { .public = { .line = ef_document_line(text, find->start),
						  .form = find->form } };
	bool is_embedded = !ef_resembles_edid(find->data, find->size);

	if (!find->size && find->flaw.kind) {
		model.flaw = find->flaw;
		add_piece(finds, text, find, &model, nothing, sizeof(nothing));
	}
	for (size_t start = 0, end; start < find->size; start = end) {
		const uint8_t *data = find->data + start;
		struct ef_candidate entry = model;
		size_t size;

		end = find_next(find->data, find->size, start, VERSION_AND_CHECKSUM);
		size = end - start;
		if (end == find->size)
			entry.flaw = find->flaw;
		if (start && is_embedded) {
			entry.bytes_before = start;
			size = declared_part(data, size);
		}
		add_piece(finds, text, find, &entry, data, size);
	}
}

static void add_embedded(struct ef_finds *finds, const uint8_t *data, size_t size, enum proof proof,
			 bool optional)
{
	for (size_t start = find_next(data, size, 0, proof), end; start < size; start = end) {
		struct ef_candidate entry = {
			.public.form = raw_form,
			.bytes_before = start,
			.optional = optional,
		};

		end = find_next(data, size, start, proof);
		ef_finds_add(finds, &entry, data + start, declared_part(data + start, end - start),
			     EF_EDID);
	}
}

void ef_split_raw(struct ef_finds *finds, const uint8_t *data, size_t size)
{
	struct ef_candidate entry = { .public.form = raw_form,
				      .trimmed = size > EDIDFLASH_MAX_SIZE };
	size_t kept = entry.trimmed ? declared_part(data, size) : size;
	bool is_edid = ef_resembles_edid(data, size);
	size_t next = find_next(data, size, 0, VERSION_AND_CHECKSUM);

	/* Another EDID where an extension should be is no extension. */
	if (is_edid && next < declared_part(data, size))
		kept = next;
	ef_finds_add(finds, &entry, data, kept, EF_EDID);
	add_embedded(finds, data, size, VERSION_AND_CHECKSUM, !is_edid);
}

void ef_split_container(struct ef_finds *finds, const uint8_t *data, size_t size)
{
	add_embedded(finds, data, size, VERSION, false);
}
