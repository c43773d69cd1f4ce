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

/* Left in, the image's serial text would pass this unit off as the one it was cloned from. */
static void remove_serial_texts(uint8_t *base, struct edidflash_findings *findings)
{
	size_t offset;

	while ((offset = ef_descriptor_find(base, EF_TAG_SERIAL_TEXT))) {
		struct ef_text content = { 0 };

		ef_text_descriptor(&content, base, offset);
		ef_report(findings, EDIDFLASH_NOTE, "serial-text-removed",
			  "The unit has no serial text, so the image's %s is removed.",
			  content.chars);
		ef_descriptor_make_dummy(base + offset);
	}
}

static enum edidflash_status keep_serials(uint8_t *base, const uint8_t *unit,
					  struct edidflash_findings *findings)
{
	size_t text = ef_descriptor_find(unit, EF_TAG_SERIAL_TEXT);

	memcpy(base + EF_SERIAL, unit + EF_SERIAL, EF_WEEK - EF_SERIAL);
	if (text)
		return ef_descriptor_store(base, EF_TAG_SERIAL_TEXT,
					   unit + text + EF_DESCRIPTOR_PAYLOAD, findings);
	remove_serial_texts(base, findings);
	return EDIDFLASH_OK;
}

enum edidflash_status edidflash_image_keep(struct edidflash_image *image,
					   const struct edidflash_image *unit, unsigned int fields,
					   struct edidflash_findings *findings)
{
	const char *obstacle = why_no_identity(unit);
	uint8_t base[EF_BLOCK];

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
	memcpy(base, image->data, EF_BLOCK);
	if (fields & EDIDFLASH_UNIT_SERIAL && keep_serials(base, unit->data, findings))
		return EDIDFLASH_BAD_IMAGE;
	if (fields & EDIDFLASH_UNIT_DATE)
		memcpy(base + EF_WEEK, unit->data + EF_WEEK, EF_VERSION - EF_WEEK);
	base[EF_CHECKSUM] = ef_checksum(base);
	memcpy(image->data, base, EF_BLOCK);
	if (!ef_sums_with_mended_header(unit->data)) {
		ef_report(findings, EDIDFLASH_WARNING, "doubtful-identity",
			  "The unit's EDID has a bad checksum, so what is kept may be damaged.");
		ef_advise(findings, "Compare it with the unit's label.");
	}
	return EDIDFLASH_OK;
}
