/* SPDX-License-Identifier: MIT */
#include <edidflash/edit.h>

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "edid/setting.h"

/* A copy of the image under edit, so that a failure leaves the original as it was. */
struct draft {
	struct edidflash_image image;
	const struct edidflash_image *original;
	enum edidflash_strictness strictness;
	struct edidflash_findings *findings;
	/* For each byte, whether a setting wrote it. */
	bool *is_set;
};

static void put(struct draft *draft, size_t offset, uint8_t byte)
{
	draft->image.data[offset] = byte;
	draft->is_set[offset] = true;
}

static void put_if_different(struct draft *draft, size_t offset, uint8_t byte)
{
	if (offset < draft->image.size && draft->image.data[offset] != byte)
		put(draft, offset, byte);
}

/* A block map lists the tags of the blocks after it, and zero where there is none. */
static void update_block_map(struct draft *draft, size_t map, size_t extensions)
{
	const struct edidflash_image *image = &draft->image;

	if (map > extensions || map * EF_BLOCK >= image->size ||
	    image->data[map * EF_BLOCK] != EF_TAG_BLOCK_MAP)
		return;
	for (size_t entry = 1; entry < EF_CHECKSUM; entry++) {
		size_t block = map + entry;

		if (block > extensions)
			put_if_different(draft, map * EF_BLOCK + entry, 0);
		else if (block * EF_BLOCK < image->size)
			put_if_different(draft, map * EF_BLOCK + entry,
					 image->data[block * EF_BLOCK]);
	}
}

static void set_extensions(struct draft *draft, uint8_t count)
{
	const struct edidflash_image *image = &draft->image;

	if (count && ef_has_eeodb(image->data, image->size)) {
		put(draft, EF_EXTENSION_COUNT, 1);
		put(draft, EF_EEODB_COUNT, count);
		return;
	}
	put(draft, EF_EXTENSION_COUNT, count);
	update_block_map(draft, 1, count);
	update_block_map(draft, EF_SECOND_BLOCK_MAP, count);
}

static void give_up(struct draft *draft, size_t number)
{
	size_t offset = ef_descriptor_offset(number - 1);
	struct ef_text content = { 0 };

	ef_text_descriptor(&content, draft->image.data, offset);
	ef_report(draft->findings, EDIDFLASH_NOTE, "descriptor-given-up",
		  "Descriptor %zu is given up: %s.", number, content.chars);
	ef_descriptor_make(draft->image.data + offset, EF_TAG_DUMMY);
	draft->is_set[offset] = true;
}

static enum edidflash_status set_text(struct draft *draft, uint8_t tag, const uint8_t *payload)
{
	size_t offset = ef_descriptor_store(&draft->image, tag, payload, draft->findings);

	if (!offset)
		return EDIDFLASH_BAD_IMAGE;
	draft->is_set[offset] = true;
	return EDIDFLASH_OK;
}

static enum edidflash_status apply(struct draft *draft, const struct ef_setting *setting)
{
	if (setting->kind == EF_SET_BYTE && setting->offset >= draft->image.size)
		return ef_fail(draft->findings, EDIDFLASH_BAD_ARGUMENT, "bad-setting",
			       "Cannot set byte 0x%02zx: the image ends at 0x%02zx.",
			       setting->offset, draft->image.size - 1);
	if (setting->kind != EF_SET_BYTE && draft->image.size < EF_CHECKSUM)
		return ef_fail(draft->findings, EDIDFLASH_BAD_IMAGE, "missing-blocks",
			       "Truncated: only %zu of the base block's %d bytes are there, so its "
			       "fields cannot be set.",
			       draft->image.size, EF_BLOCK);
	switch (setting->kind) {
	case EF_SET_FIELD:
	case EF_SET_BYTE:
		for (size_t i = 0; i < setting->size; i++)
			put(draft, setting->offset + i, setting->bytes[i]);
		break;
	case EF_SET_TEXT:
		return set_text(draft, setting->number, setting->bytes);
	case EF_SET_EXTENSIONS:
		set_extensions(draft, setting->number);
		break;
	case EF_SET_GIVE_UP:
		give_up(draft, setting->number);
		break;
	}
	return EDIDFLASH_OK;
}

/* Applies either the settings that give up a descriptor, or all the others. */
static enum edidflash_status apply_all(struct draft *draft, const char *const *settings,
				       size_t count, bool giving_up)
{
	enum edidflash_status status = EDIDFLASH_OK;

	for (size_t i = 0; i < count && status == EDIDFLASH_OK; i++) {
		struct ef_setting setting;

		status = ef_setting_parse(settings[i], &setting, draft->findings);
		if (status == EDIDFLASH_OK && (setting.kind == EF_SET_GIVE_UP) == giving_up)
			status = apply(draft, &setting);
	}
	return status;
}

static enum edidflash_status drop_undeclared(struct draft *draft)
{
	size_t declared = ef_declared_size(draft->image.data, draft->image.size);
	size_t size = draft->image.size;

	if (size <= declared)
		return EDIDFLASH_OK;
	for (size_t offset = declared; offset < size; offset++)
		if (draft->is_set[offset]) {
			ef_report(draft->findings, EDIDFLASH_ERROR, "bad-setting",
				  "Cannot set byte 0x%02zx: it lies past the %zu bytes that the "
				  "EDID declares, and would be dropped.",
				  offset, declared);
			ef_advise(draft->findings, "To keep every byte, add --as-is.");
			return EDIDFLASH_BAD_ARGUMENT;
		}
	ef_report(draft->findings, EDIDFLASH_NOTE, "trailing-data",
		  "Dropped %zu byte%s past the %zu that the EDID declares.", size - declared,
		  PLURAL(size - declared), declared);
	draft->image.size = declared;
	return EDIDFLASH_OK;
}

static bool is_touched(const struct draft *draft, size_t start)
{
	return memchr(draft->is_set + start, true, EF_BLOCK);
}

static bool was_damaged(const struct draft *draft, size_t start)
{
	return ef_sum(draft->original->data + start, EF_BLOCK) != 0;
}

/* Makes the bytes from @first to @checksum sum to zero, unless the user chose that byte. */
static void recompute(struct draft *draft, size_t first, size_t checksum)
{
	uint8_t *data = draft->image.data;

	if (!draft->is_set[checksum] || draft->strictness == EDIDFLASH_FIX_CHECKSUMS)
		data[checksum] = (uint8_t)-ef_sum(data + first, checksum - first);
}

static void recompute_block(struct draft *draft, size_t start)
{
	size_t inner = start ? ef_displayid_checksum_offset(draft->image.data + start) : 0;

	if (inner)
		recompute(draft, start + 1, start + inner);
	recompute(draft, start, start + EF_CHECKSUM);
}

static void recompute_touched(struct draft *draft)
{
	size_t end = MIN(draft->image.size, ef_declared_size(draft->image.data, draft->image.size));

	for (size_t start = 0; start + EF_BLOCK <= end; start += EF_BLOCK)
		if (is_touched(draft, start) &&
		    (draft->strictness == EDIDFLASH_AS_IS || !was_damaged(draft, start)))
			recompute_block(draft, start);
}

static void fix_block(struct draft *draft, size_t start)
{
	const uint8_t *block = draft->image.data + start;
	uint8_t before[EF_BLOCK];

	memcpy(before, block, EF_BLOCK);
	recompute_block(draft, start);
	for (size_t i = 0; i < EF_BLOCK; i++)
		if (start + i == draft->original->size)
			ef_report(draft->findings, EDIDFLASH_NOTE, "checksum-fixed",
				  "Added the missing checksum: byte 0x%02zx is 0x%02x.", start + i,
				  block[i]);
		else if (block[i] != before[i])
			ef_report(draft->findings, EDIDFLASH_NOTE, "checksum-fixed",
				  "Computed a checksum: byte 0x%02zx was 0x%02x and is now 0x%02x.",
				  start + i, before[i], block[i]);
}

static void fix_checksums(struct draft *draft)
{
	struct edidflash_image *image = &draft->image;

	/* With checksums, a blank image would no longer be refused as one. */
	if (ef_is_blank(image->data, image->size))
		return;
	if (image->size % EF_BLOCK == EF_CHECKSUM)
		image->size++;
	for (size_t start = 0; start + EF_BLOCK <= image->size; start += EF_BLOCK)
		fix_block(draft, start);
}

/* Displays ship with this fault, and a copy of one must stay exact, so it is no error. */
static void warn_of_displayid_checksums(const struct draft *draft)
{
	for (size_t start = EF_BLOCK; start < draft->image.size; start += EF_BLOCK) {
		const uint8_t *block = draft->image.data + start;
		size_t inner = ef_displayid_checksum_offset(block);

		if (!inner || ef_sum(block + 1, inner) == 0)
			continue;
		ef_report(draft->findings, EDIDFLASH_WARNING, "bad-displayid-checksum",
			  "Bad DisplayID checksum in block %zu: byte 0x%02zx is 0x%02x and should "
			  "be 0x%02x. Linux ignores that block's content.",
			  start / EF_BLOCK, start + inner, block[inner],
			  (uint8_t)-ef_sum(block + 1, inner - 1));
		ef_advise(draft->findings, "It is left as it is; --fix-checksum computes it.");
	}
}

static enum edidflash_status finish(struct draft *draft)
{
	enum edidflash_status status;

	if (draft->strictness == EDIDFLASH_AS_IS) {
		recompute_touched(draft);
		return EDIDFLASH_OK;
	}
	status = drop_undeclared(draft);
	if (status != EDIDFLASH_OK)
		return status;
	if (draft->strictness == EDIDFLASH_FIX_CHECKSUMS)
		fix_checksums(draft);
	else
		recompute_touched(draft);
	if (!ef_image_is_usable(&draft->image, draft->findings))
		return EDIDFLASH_BAD_IMAGE;
	warn_of_displayid_checksums(draft);
	return EDIDFLASH_OK;
}

static enum edidflash_status edit(struct draft *draft, const char *const *settings, size_t count)
{
	enum edidflash_status status = apply_all(draft, settings, count, true);

	if (status == EDIDFLASH_OK)
		status = apply_all(draft, settings, count, false);
	return status == EDIDFLASH_OK ? finish(draft) : status;
}

enum edidflash_status edidflash_image_edit(struct edidflash_image *image,
					   const char *const *settings, size_t count,
					   enum edidflash_strictness strictness,
					   struct edidflash_findings *findings)
{
	/* One byte more, for a checksum that is missing. */
	struct draft draft = {
		.image = { .data = calloc(image->size + 1, 1), .size = image->size },
		.original = image,
		.strictness = strictness,
		.findings = findings,
		.is_set = calloc(image->size + 1, sizeof(bool)),
	};
	enum edidflash_status status;

	if (draft.image.data && draft.is_set) {
		memcpy(draft.image.data, image->data, image->size);
		status = edit(&draft, settings, count);
	} else {
		status = ef_no_memory(findings);
	}
	if (status == EDIDFLASH_OK) {
		free(image->data);
		*image = draft.image;
	} else {
		free(draft.image.data);
	}
	free(draft.is_set);
	return status;
}
