/* SPDX-License-Identifier: MIT */
#include "base/findings.h"
#include "edid/block.h"
#include "eeprom/locate.h"
#include "eeprom/survey.h"

static enum ef_result survey_all(struct edidflash_eeprom *eeprom, size_t *reached)
{
	enum ef_content content = ef_survey_content(eeprom);
	/* A blank chip cannot show where it starts over, and a stranger's 0x30 may be anything. */
	bool go_on = eeprom->wire.address_width == 2 || content == EF_CONTENT_EDID ||
		     (content == EF_CONTENT_FOREIGN &&
		      eeprom->place.bus.kind == EDIDFLASH_BUS_CONNECTOR);

	return ef_survey_distinct(eeprom, go_on ? EDIDFLASH_MAX_SIZE : EF_SEGMENT_SIZE, reached);
}

static enum ef_result survey_for(struct edidflash_eeprom *eeprom, size_t size, size_t *reached)
{
	enum ef_result result;

	if (size == EDIDFLASH_READ_ALL)
		return survey_all(eeprom, reached);
	if (size != EDIDFLASH_READ_DECLARED)
		return ef_survey_distinct(eeprom, size, reached);
	result = ef_survey_declared(eeprom, reached);
	return *reached ? result : ef_survey_distinct(eeprom, EF_SEGMENT_SIZE, reached);
}

static void report_short_read(const struct ef_survey *survey, size_t reached,
			      struct edidflash_findings *findings)
{
	if (ef_survey_is_mirror(survey, reached)) {
		ef_report(findings, EDIDFLASH_ERROR, "mirrored",
			  "Block %zu is only block 0 again: the chip is too small, or %s.",
			  reached / EF_BLOCK,
			  reached == EF_SEGMENT_SIZE ? "the adapter cannot use the segment pointer"
						     : "holds a copy there");
		ef_advise(findings, "Try another adapter, or write an EDID of at most %zu bytes.",
			  reached);
	} else if (reached >= EF_SEGMENT_SIZE) {
		ef_report(
			findings, EDIDFLASH_ERROR, "no-segment-pointer",
			"Nothing past %zu bytes can be read: the chip is too small, or the adapter "
			"cannot reach the segment pointer at 0x30.",
			reached);
		ef_advise(findings, "Try a graphics card's own port; most USB bridges and SMBus "
				    "adapters cannot do E-DDC.");
	}
}

/* For the two special sizes. */
static enum edidflash_status judge_edid(struct edidflash_eeprom *eeprom,
					const struct edidflash_image *image, enum ef_result result,
					struct edidflash_findings *findings)
{
	const struct ef_survey *survey = &eeprom->survey;
	size_t size = edidflash_image_size(image);
	size_t declared = ef_declared_size(survey->cells, size);
	enum edidflash_status status;

	if (ef_report_memory(eeprom, findings) ||
	    ef_report_nvidia_pattern(eeprom, EDIDFLASH_ERROR, findings))
		return EDIDFLASH_FAULTY;
	status = edidflash_image_validate(image, findings);
	if (ef_survey_content(eeprom) != EF_CONTENT_EDID)
		return status;
	if (declared > EF_BLOCK && ef_survey_is_mirror(survey, EF_BLOCK)) {
		report_short_read(survey, EF_BLOCK, findings);
		return EDIDFLASH_FAULTY;
	}
	if (declared > size && result == EF_NO_SEGMENT && ef_sums_with_mended_header(survey->cells))
		report_short_read(survey, size, findings);
	if (status == EDIDFLASH_OK && size == declared)
		ef_locate_connector(&eeprom->place, image);
	return status;
}

enum edidflash_status edidflash_eeprom_read(struct edidflash_eeprom *eeprom, size_t size,
					    struct edidflash_image **image,
					    struct edidflash_findings *findings)
{
	bool exact = size != EDIDFLASH_READ_DECLARED && size != EDIDFLASH_READ_ALL;
	enum edidflash_status status;
	enum ef_result result;
	size_t reached;

	*image = NULL;
	if (exact && size > EDIDFLASH_MAX_SIZE)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-option",
			       "No more than %d bytes can be read.", EDIDFLASH_MAX_SIZE);
	status = ef_survey_start(eeprom, false, findings);
	if (status != EDIDFLASH_OK)
		return status;
	result = survey_for(eeprom, size, &reached);
	if (result == EF_ABSENT || result == EF_BUS_ERROR)
		return ef_report_unreachable(eeprom, result, findings);
	*image = edidflash_image_new(eeprom->survey.cells, reached);
	if (!*image)
		return ef_no_memory(findings);

	if (ef_report_doubt(eeprom, false, findings))
		return EDIDFLASH_FAULTY;
	if (!exact)
		return judge_edid(eeprom, *image, result, findings);
	if (reached == size)
		return EDIDFLASH_OK;
	report_short_read(&eeprom->survey, reached, findings);
	return EDIDFLASH_FAULTY;
}
