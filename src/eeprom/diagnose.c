/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "base/findings.h"
#include "bus/kernel_copy.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/survey.h"

/* Over 256 bytes, enough to show one wrong byte in a thousand 98 times in 100. */
enum {
	REPEATED_READS = 16
};

struct error_rate {
	size_t bytes, wrong, dropped;
};

struct diagnosis {
	struct edidflash_eeprom *eeprom;
	struct edidflash_findings *findings;
	/* The declared blocks, as far as they could be read. */
	struct edidflash_image edid;
	bool faulty;
};

static enum ef_result measure_errors(struct edidflash_eeprom *eeprom, struct error_rate *rate)
{
	size_t size = MIN(eeprom->survey.size, EF_SEGMENT_SIZE);
	size_t dropped_before = eeprom->wire.seen.dropped;

	for (size_t i = 0; i < REPEATED_READS * size; i += EF_BLOCK) {
		const uint8_t *known = eeprom->survey.cells + i % size;
		uint8_t seen[EF_BLOCK];
		enum ef_result result = ef_wire_read(&eeprom->wire, i % size, seen, EF_BLOCK);

		if (result != EF_DONE)
			return result;
		for (size_t j = 0; j < EF_BLOCK; j++)
			rate->wrong += seen[j] != known[j];
		rate->bytes += EF_BLOCK;
		ef_progress(eeprom, "reading", rate->bytes, REPEATED_READS * size);
	}
	rate->dropped = eeprom->wire.seen.dropped - dropped_before;
	return EF_DONE;
}

static void judge_stability(struct diagnosis *diagnosis, const struct error_rate *rate)
{
	bool hopeless = diagnosis->eeprom->survey.doubt == EF_UNSTABLE;
	size_t ppm = (size_t)(rate->wrong * UINT64_C(1000000) / rate->bytes);

	if (!rate->wrong && !rate->dropped && !diagnosis->eeprom->wire.seen.noisy)
		return;
	diagnosis->faulty = true;
	ef_report(
		diagnosis->findings, EDIDFLASH_ERROR, "unstable-reads",
		"Reads are unstable: over %d repeated reads, %zu of %zu bytes came back wrong (an "
		"error rate of %zu.%02zu%%) and %zu transfers were dropped.%s",
		REPEATED_READS, rate->wrong, rate->bytes, ppm / 10000, ppm / 100 % 100,
		rate->dropped, hopeless ? " That is too noisy to tell what the chip holds." : "");
	ef_advise(diagnosis->findings,
		  "Suspect the cable before the chip: reseat or replace it and remove extenders; "
		  "on a "
		  "bench rig, shorten the wires and check ground and pull-ups.");
}

static const char *advice_for(const char *code)
{
	if (!strcmp(code, "blank"))
		return "Write the display's EDID with 'edidflash write'; 'edidflash panels' lists "
		       "the "
		       "built-in ones. An adapter that hides NACKs reads an empty bus as blank "
		       "too.";
	if (!strcmp(code, "missing-blocks"))
		return "The chip is too small, or the adapter cannot use the segment pointer: try "
		       "a "
		       "graphics card's own port. If the blocks do not exist, lower the count with "
		       "'edidflash write BUS --set extensions=N'.";
	return "Try 'edidflash repair', or write a known good EDID with 'edidflash write'. If a "
	       "write was cut off, run it again or use 'edidflash restore'.";
}

/* The faults of any image, with the advice that suits a chip. */
static void judge_edid(struct diagnosis *diagnosis)
{
	const struct ef_survey *survey = &diagnosis->eeprom->survey;
	struct edidflash_findings *faults = edidflash_findings_new();
	const struct edidflash_finding *fault;

	diagnosis->faulty |= edidflash_image_validate(&diagnosis->edid, faults) != EDIDFLASH_OK;
	for (size_t i = 0; faults && (fault = edidflash_findings_get(faults, i)); i++) {
		/* The count in a damaged block means nothing. */
		if (!strcmp(fault->code, "missing-blocks") &&
		    !ef_sums_with_mended_header(survey->cells))
			continue;
		ef_report(diagnosis->findings, fault->severity, fault->code, "%s", fault->message);
		ef_advise(diagnosis->findings, "%s", advice_for(fault->code));
	}
	edidflash_findings_free(faults);
}

/* A block of zeros has a right checksum. */
static void judge_blank_extensions(struct diagnosis *diagnosis)
{
	const struct edidflash_image *edid = &diagnosis->edid;

	for (size_t block = 1; block < edid->size / EF_BLOCK; block++) {
		if (!ef_linux_accepts(edid->data) ||
		    !ef_is_blank(edid->data + block * EF_BLOCK, EF_BLOCK))
			continue;
		diagnosis->faulty = true;
		ef_report(diagnosis->findings, EDIDFLASH_ERROR, "blank-extension",
			  "Block %zu is declared, but blank.", block);
		ef_advise(
			diagnosis->findings,
			"Write a complete EDID, or end this one before that block with 'edidflash "
			"write BUS --set extensions=%zu'.",
			block - 1);
		return;
	}
}

static void judge_mirror(const struct diagnosis *diagnosis)
{
	const struct ef_survey *survey = &diagnosis->eeprom->survey;
	size_t size = diagnosis->edid.size;
	bool needed = ef_declared_size(survey->cells, size) > size;

	if (!ef_survey_is_mirror(survey, size))
		return;
	ef_report(diagnosis->findings, needed ? EDIDFLASH_ERROR : EDIDFLASH_NOTE, "mirrored",
		  "Block %zu repeats block 0: %s.", size / EF_BLOCK,
		  size == EF_BLOCK ? "a 128-byte chip, or an EDID stored twice"
				   : "the chip ends there, or the segment pointer has no effect");
	ef_advise(diagnosis->findings,
		  needed ? "The EDID declares more than that. Try another adapter, or write a "
			   "shorter one."
			 : "That does no harm, but a longer EDID may not fit.");
}

static void judge_kernel(struct diagnosis *diagnosis, bool sound)
{
	const char *connector = diagnosis->eeprom->place.bus.connector;
	enum ef_kernel_copy copy;
	char source[PATH_MAX];

	if (!connector)
		return;
	if (ef_find_override(connector, source, sizeof(source))) {
		diagnosis->faulty = true;
		ef_report(diagnosis->findings, EDIDFLASH_ERROR, "override-active",
			  "The kernel ignores the chip on %s: an override is active (%s).",
			  connector, source);
		ef_advise(
			diagnosis->findings,
			"To use the chip's EDID, take edid_firmware off the kernel's command line, "
			"or write 'reset' to the debugfs file; then replug or reboot.");
	}
	if (!diagnosis->edid.size)
		return;
	copy = ef_compare_kernel_copy(connector, diagnosis->edid.data, diagnosis->edid.size);
	if (copy == EF_COPY_DIFFERS || (copy == EF_COPY_EMPTY && sound)) {
		diagnosis->faulty = true;
		ef_report(diagnosis->findings, EDIDFLASH_ERROR, "kernel-copy-differs",
			  "The kernel's copy of the EDID for %s %s.", connector,
			  copy == EF_COPY_EMPTY ? "is empty" : "differs from the chip");
		if (sound)
			ef_advise(diagnosis->findings,
				  "Replug the display, or reboot for a built-in panel.");
		else
			ef_advise(diagnosis->findings,
				  "It may be the last good copy, so save it before a replug or "
				  "reboot; or try 'edidflash repair BUS --library "
				  "/sys/class/drm/%s/edid'.",
				  connector);
	}
}

static void judge_content(struct diagnosis *diagnosis)
{
	const struct edidflash_eeprom *eeprom = diagnosis->eeprom;
	const struct edidflash_bus *bus = &eeprom->place.bus;
	enum ef_content content = ef_survey_content(eeprom);

	if (ef_report_memory(eeprom, diagnosis->findings)) {
		diagnosis->faulty = true;
		return;
	}
	if (content == EF_CONTENT_FOREIGN && bus->kind != EDIDFLASH_BUS_CONNECTOR) {
		ef_report(diagnosis->findings, EDIDFLASH_ERROR, "not-a-display-bus",
			  "%s (%s) is not known to be a display's bus, and its chip holds no EDID.",
			  bus->device, bus->adapter);
		ef_advise(diagnosis->findings, "'edidflash list' shows the display buses.");
		diagnosis->faulty = true;
		return;
	}
	judge_edid(diagnosis);
	judge_blank_extensions(diagnosis);
	judge_mirror(diagnosis);
	judge_kernel(diagnosis, edidflash_image_validate(&diagnosis->edid, NULL) == EDIDFLASH_OK);
}

static enum ef_result gather(struct diagnosis *diagnosis, struct error_rate *rate)
{
	struct edidflash_eeprom *eeprom = diagnosis->eeprom;
	enum ef_result result = ef_survey_declared(eeprom, &diagnosis->edid.size);

	diagnosis->edid.size = MAX(diagnosis->edid.size, EF_BLOCK);
	if (result == EF_DONE)
		result = ef_survey_extend(eeprom, EF_SEGMENT_SIZE);
	if (result == EF_ABSENT || result == EF_BUS_ERROR)
		return result;
	return eeprom->survey.doubt == EF_WRONG_WIDTH ? EF_DONE : measure_errors(eeprom, rate);
}

enum edidflash_status edidflash_eeprom_diagnose(struct edidflash_eeprom *eeprom,
						struct edidflash_image **image,
						struct edidflash_findings *findings)
{
	struct diagnosis diagnosis = { eeprom, findings, { .data = eeprom->survey.cells }, false };
	enum edidflash_status status = ef_survey_start(eeprom, false, findings);
	struct error_rate rate = { 0 };
	enum ef_result result;

	*image = NULL;
	if (status != EDIDFLASH_OK) {
		judge_kernel(&diagnosis, false);
		return status;
	}
	result = gather(&diagnosis, &rate);
	*image = edidflash_image_new(
		eeprom->survey.cells,
		MAX(diagnosis.edid.size, MIN(eeprom->survey.size, EF_SEGMENT_SIZE)));
	if (result != EF_DONE)
		return ef_report_unreachable(eeprom, result, findings);
	if (!*image)
		return ef_no_memory(findings);
	if (ef_report_nvidia_pattern(eeprom, EDIDFLASH_ERROR, findings))
		return EDIDFLASH_FAULTY;
	if (rate.bytes == 0) {
		ef_report_doubt(eeprom, false, findings);
		return EDIDFLASH_FAULTY;
	}
	judge_stability(&diagnosis, &rate);
	if (eeprom->survey.doubt == EF_DONE)
		judge_content(&diagnosis);
	return diagnosis.faulty ? EDIDFLASH_FAULTY : EDIDFLASH_OK;
}
