/* SPDX-License-Identifier: MIT */
#include <edidflash/edit.h>

#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/descriptor.h"
#include "edid/image.h"

static const char *why_no_identity(const struct edidflash_image *unit)
{
	if (unit->size < EF_BLOCK)
		return "shorter than a block";
	if (ef_is_blank(unit->data, EF_BLOCK))
		return "blank";
	if (ef_header_score(unit->data) < EF_MENDABLE_HEADER_SCORE &&
	    !ef_sums_with_mended_header(unit->data))
		return "not an EDID";
	return NULL;
}

static void recompute_block_of(struct edidflash_image *image, size_t offset)
{
	size_t start = offset - offset % EF_BLOCK;

	if (start + EF_BLOCK <= image->size)
		image->data[start + EF_CHECKSUM] = ef_checksum(image->data + start);
}

/* Left in, the image's serial text would pass this unit off as the one it was cloned from. */
static void remove_serial_texts(struct edidflash_image *image, struct edidflash_findings *findings)
{
	size_t offset;

	while ((offset = ef_descriptor_find(image, EF_TAG_SERIAL_TEXT))) {
		struct ef_text content = { 0 };

		ef_text_descriptor(&content, image->data, offset);
		ef_report(findings, EDIDFLASH_NOTE, "serial-text-removed",
			  "The unit has no serial text, so the image's %s is removed.",
			  content.chars);
		ef_descriptor_make(image->data + offset, EF_TAG_DUMMY);
		recompute_block_of(image, offset);
	}
}

/* Returns false, with @image unchanged, if there is no room for the text. */
static bool keep_serials(struct edidflash_image *image, const struct edidflash_image *unit,
			 struct edidflash_findings *findings)
{
	size_t source = ef_descriptor_find(unit, EF_TAG_SERIAL_TEXT);

	if (source) {
		size_t offset =
			ef_descriptor_store(image, EF_TAG_SERIAL_TEXT,
					    unit->data + source + EF_DESCRIPTOR_PAYLOAD, findings);

		if (!offset)
			return false;
		recompute_block_of(image, offset);
	} else {
		remove_serial_texts(image, findings);
	}
	memcpy(image->data + EF_SERIAL, unit->data + EF_SERIAL, EF_WEEK - EF_SERIAL);
	return true;
}

enum edidflash_status edidflash_image_keep(struct edidflash_image *image,
					   const struct edidflash_image *unit, unsigned int fields,
					   struct edidflash_findings *findings)
{
	const char *obstacle = why_no_identity(unit);

	if (!fields)
		return EDIDFLASH_OK;
	if (obstacle) {
		ef_report(findings, EDIDFLASH_ERROR, "no-identity",
			  "The unit has no serial or date to keep: its content is %s.", obstacle);
		ef_advise(findings, "Leave out --keep, and give the values with --set.");
		return EDIDFLASH_BAD_IMAGE;
	}
	if (image->size < EF_BLOCK)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "missing-blocks",
			       "The image is shorter than a block, so it cannot take an identity.");
	if (fields & EDIDFLASH_UNIT_SERIAL && !keep_serials(image, unit, findings))
		return EDIDFLASH_BAD_IMAGE;
	if (fields & EDIDFLASH_UNIT_DATE)
		memcpy(image->data + EF_WEEK, unit->data + EF_WEEK, EF_VERSION - EF_WEEK);
	recompute_block_of(image, 0);
	if (!ef_sums_with_mended_header(unit->data)) {
		ef_report(findings, EDIDFLASH_WARNING, "doubtful-identity",
			  "The unit's EDID has a bad checksum, so what is kept may be damaged.");
		ef_advise(findings, "Compare it with the unit's label.");
	}
	return EDIDFLASH_OK;
}
