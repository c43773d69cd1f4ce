/* SPDX-License-Identifier: MIT */
/*
 * The structural faults of an image. A broken frame or version is an error. What displays in the
 * field have, and get away with, is a warning.
 */
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "panel/fit.h"

#define ASK_EDID_DECODE "'edidflash convert IMAGE | edid-decode --check' tells more."

static const char *advice_for(const char *code)
{
	if (!strcmp(code, "blank"))
		return "Use 'edidflash restore BUS', or write the display's EDID.";
	if (!strcmp(code, "missing-blocks"))
		return "Get a complete copy, or do without the missing blocks with --set "
		       "extensions=N.";
	return "For a chip, try 'edidflash repair BUS'. For a file, get a sound copy or, if it "
	       "was edited on purpose, mend it with 'edidflash convert IMAGE --fix-checksum'.";
}

static enum edidflash_status check_frame(const struct edidflash_image *image,
					 struct edidflash_findings *findings)
{
	struct edidflash_findings *faults = edidflash_findings_new();
	const struct edidflash_finding *fault;
	enum edidflash_status status;

	if (!faults)
		return ef_no_memory(findings);
	status = edidflash_image_validate(image, faults);
	for (size_t i = 0; (fault = edidflash_findings_get(faults, i)); i++) {
		ef_report(findings, fault->severity, fault->code, "%s", fault->message);
		ef_advise(findings, "%s", advice_for(fault->code));
	}
	edidflash_findings_free(faults);
	return status;
}

static bool check_version(const uint8_t *base, struct edidflash_findings *findings)
{
	if (base[EF_VERSION] == 1)
		return true;
	ef_report(findings, EDIDFLASH_ERROR, "bad-version",
		  "The EDID's version, byte 0x%02x, is %u; Linux takes only version 1.", EF_VERSION,
		  base[EF_VERSION]);
	ef_advise(findings, "If the rest is right, mend it with --set 0x%02x=0x01.", EF_VERSION);
	return false;
}

static void check_extension(const uint8_t *base, size_t index, struct edidflash_findings *findings)
{
	const uint8_t *block = base + index * EF_BLOCK;

	if (!memcmp(block, base, EF_BLOCK))
		ef_report(
			findings, EDIDFLASH_WARNING, "mirrored",
			"Block %zu is a copy of block 0, as when a chip is too small or an adapter "
			"ignores the segment pointer.",
			index);
	else if (ef_is_blank(block, EF_BLOCK))
		ef_report(findings, EDIDFLASH_WARNING, "blank-extension",
			  "Block %zu is declared, but blank.", index);
	else
		return;
	ef_advise(findings,
		  "Get a complete copy, or end the EDID before it with --set extensions=%zu.",
		  index - 1);
}

static bool is_checked_elsewhere(const struct edidflash_image *image,
				 const struct edidflash_field *field)
{
	return field->offset < EF_HEADER_SIZE || field->offset % EF_BLOCK == EF_CHECKSUM ||
	       field->size == EF_BLOCK ||
	       (field->offset == EF_VERSION && image->data[EF_VERSION] != 1);
}

static bool is_displayid_checksum(const struct edidflash_image *image, size_t offset)
{
	size_t start = offset - offset % EF_BLOCK;

	return start > 0 && offset > start && start + EF_BLOCK <= image->size &&
	       offset - start == ef_displayid_checksum_offset(image->data + start);
}

static const char *code_for(const struct edidflash_field *field)
{
	if (field->topic == EDIDFLASH_TOPIC_TIMING)
		return "bad-timing";
	return field->offset < EF_BLOCK ? "bad-field" : "bad-extension";
}

static void check_fields(const struct edidflash_image *image,
			 const struct edidflash_decoded *decoded,
			 struct edidflash_findings *findings)
{
	const struct edidflash_field *field;

	for (size_t i = 0; (field = edidflash_decoded_field(decoded, i)); i++) {
		bool is_checksum = is_displayid_checksum(image, field->offset);

		if (!field->fault || is_checked_elsewhere(image, field))
			continue;
		ef_report(findings, EDIDFLASH_WARNING,
			  is_checksum ? "bad-displayid-checksum" : code_for(field),
			  "At byte 0x%02zx, in %s, '%s' is '%s': %s.", field->offset, field->group,
			  field->name, field->value, field->fault);
		if (is_checksum)
			ef_advise(findings, "Linux ignores the section. If it was edited on "
					    "purpose, use --fix-checksum.");
		else
			ef_advise(findings,
				  "Displays often work in spite of this; " ASK_EDID_DECODE);
	}
}

static void check_preferred_timing(const struct edidflash_decoded *decoded,
				   struct edidflash_findings *findings)
{
	const struct edidflash_timing *first = edidflash_decoded_timing(decoded, 0);

	if (first && first->offset == EF_DESCRIPTORS)
		return;
	ef_report(findings, EDIDFLASH_WARNING, "no-preferred-timing",
		  "The first descriptor, at byte 0x%02x, is not a timing.", EF_DESCRIPTORS);
	ef_advise(findings, "A source may choose the wrong mode; " ASK_EDID_DECODE);
}

static enum edidflash_status check_content(const struct edidflash_image *image,
					   const struct edidflash_panel *panel,
					   struct edidflash_findings *findings)
{
	size_t declared = ef_declared_size(image->data, image->size);
	struct edidflash_decoded *decoded = edidflash_decode(image);
	enum edidflash_status status = EDIDFLASH_OK;
	bool sound;

	if (!decoded)
		return ef_no_memory(findings);
	sound = check_version(image->data, findings);
	for (size_t block = 1; block < MIN(declared, image->size) / EF_BLOCK; block++)
		check_extension(image->data, block, findings);
	check_fields(image, decoded, findings);
	check_preferred_timing(decoded, findings);
	if (image->size > declared)
		ef_report(findings, EDIDFLASH_NOTE, "trailing-data",
			  "The EDID declares %zu of the %zu bytes; the rest is not checked.",
			  declared, image->size);
	if (panel)
		status = ef_check_fit(image, decoded, panel, findings);
	edidflash_decoded_free(decoded);
	return status == EDIDFLASH_OK && !sound ? EDIDFLASH_FAULTY : status;
}

enum edidflash_status edidflash_image_check(const struct edidflash_image *image,
					    const struct edidflash_panel *panel,
					    struct edidflash_findings *findings)
{
	enum edidflash_status frame = check_frame(image, findings), content;

	if (frame == EDIDFLASH_HOST_ERROR || image->size < EF_BLOCK ||
	    ef_is_blank(image->data, EF_BLOCK))
		return frame;
	content = check_content(image, panel, findings);
	return content == EDIDFLASH_OK ? frame : content;
}
