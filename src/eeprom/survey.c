/* SPDX-License-Identifier: MIT */
#include "eeprom/survey.h"

#include <string.h>

#include "base/findings.h"
#include "bus/clock.h"
#include "edid/block.h"
#include "eeprom/vote.h"

#define RECENT (300 * EF_MILLISECOND)

enum {
	SAMPLE_SIZE = 4,
	MIRROR_EVIDENCE = 2 * EF_SEGMENT_SIZE,
	/* Reads that must agree on a block that vouches for itself, and on any other. */
	PLAUSIBLE_LEAD = 2,
	PLAIN_LEAD = 3,
};

/* An adapter that hides NACKs reads a lost transfer as blank; it does not lose three running. */
static enum ef_result sample_blank_block(struct ef_wire *wire, size_t offset, const uint8_t *block,
					 bool *confirmed)
{
	static const size_t places[] = { 0, EF_BLOCK - 1 };
	uint8_t sample;

	*confirmed = true;
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		enum ef_result result = ef_wire_read(wire, offset + places[i], &sample, 1);

		if (result != EF_DONE)
			return result;
		*confirmed &= sample == block[0];
	}
	return EF_DONE;
}

static enum ef_result read_block(struct edidflash_eeprom *eeprom, size_t offset, uint8_t *block)
{
	enum ef_result result = ef_wire_read(&eeprom->wire, offset, block, EF_BLOCK);
	unsigned int lead = PLAIN_LEAD;

	if (result == EF_DONE && ef_is_blank(block, EF_BLOCK)) {
		bool confirmed;

		result = sample_blank_block(&eeprom->wire, offset, block, &confirmed);
		if (confirmed && ef_is_blank(eeprom->survey.cells, EF_BLOCK))
			lead = eeprom->survey.hurried ? 1 : PLAUSIBLE_LEAD;
	} else if (result == EF_DONE && offset < EF_SEGMENT_SIZE && ef_sum(block, EF_BLOCK) == 0) {
		/* A sum is no proof, as two flipped bits cancel; past 256 it may be block 0's. */
		lead = PLAUSIBLE_LEAD;
	}
	if (result == EF_DONE)
		result = ef_vote(&eeprom->wire, offset, block, EF_BLOCK, lead);
	return result == EF_DONE && eeprom->wire.seen.too_noisy ? EF_UNSTABLE : result;
}

/* An odd offset where the block is neither uniform nor like its own start, if there is one. */
static size_t telling_offset(const uint8_t *block)
{
	for (size_t offset = 1; offset + SAMPLE_SIZE <= EF_BLOCK; offset += 2)
		if (!ef_is_blank(block + offset, SAMPLE_SIZE) &&
		    memcmp(block + offset, block, SAMPLE_SIZE))
			return offset;
	return 1;
}

/* To a chip with two-byte addresses, a one-byte offset means some other place, or none. */
static enum ef_result check_offsets_agree(struct ef_wire *wire, const uint8_t *block)
{
	size_t offset = telling_offset(block);
	uint8_t sample[SAMPLE_SIZE];
	enum ef_result result = ef_wire_read(wire, offset, sample, SAMPLE_SIZE);

	if (result != EF_DONE || !memcmp(sample, block + offset, SAMPLE_SIZE))
		return result;
	result = ef_vote(wire, offset, sample, SAMPLE_SIZE, EF_SURE_LEAD);
	if (result == EF_DONE && memcmp(sample, block + offset, SAMPLE_SIZE))
		return EF_WRONG_WIDTH;
	return result;
}

static enum ef_result read_first_block(struct edidflash_eeprom *eeprom)
{
	enum ef_result result = read_block(eeprom, 0, eeprom->survey.cells);

	return result == EF_DONE ? check_offsets_agree(&eeprom->wire, eeprom->survey.cells)
				 : result;
}

/* A small chip stores the second byte of an offset, so see first that this is not one. */
static enum ef_result read_first_block_wide(struct edidflash_eeprom *eeprom)
{
	enum ef_result result;

	eeprom->wire.address_width = 1;
	result = read_first_block(eeprom);
	eeprom->wire.address_width = 2;
	if (result == EF_DONE && !ef_is_blank(eeprom->survey.cells, EF_BLOCK))
		return EF_WRONG_WIDTH;
	if (result == EF_ABSENT || result == EF_BUS_ERROR)
		return result;
	/*
	 * A blank chip gives no such sign. If the adapter puts a STOP after the offset, a small one
	 * takes this offset as the order to store in cell 0 what is there already, and falls busy.
	 */
	if (result == EF_DONE && ef_wire_probe(&eeprom->wire, eeprom->survey.cells[0]) == EF_ABSENT)
		return EF_WRONG_WIDTH;
	ef_wire_reset(&eeprom->wire);
	return read_first_block(eeprom);
}

/* Takes the block just read into the survey, unless it could not be read at all. */
static enum ef_result record_block(struct ef_survey *survey, enum ef_result result)
{
	if (result != EF_DONE && result != EF_UNSTABLE && result != EF_WRONG_WIDTH)
		return result;
	if (survey->doubt == EF_DONE)
		survey->doubt = result;
	survey->size += EF_BLOCK;
	survey->taken_ns = ef_monotonic_ns();
	return EF_DONE;
}

enum edidflash_status ef_survey_start(struct edidflash_eeprom *eeprom, bool hurried,
				      struct edidflash_findings *findings)
{
	enum edidflash_status status = ef_eeprom_open(eeprom, findings);
	struct ef_survey *survey = &eeprom->survey;
	enum ef_result result;

	if (status != EDIDFLASH_OK)
		return status;
	survey->size = 0;
	survey->doubt = EF_DONE;
	survey->hurried = hurried;
	ef_wire_reset(&eeprom->wire);
	result = eeprom->wire.address_width == 1 ? read_first_block(eeprom)
						 : read_first_block_wide(eeprom);
	result = record_block(survey, result);
	return result == EF_DONE ? EDIDFLASH_OK : ef_report_unreachable(eeprom, result, findings);
}

bool ef_is_recent(int64_t taken_ns)
{
	return ef_monotonic_ns() - taken_ns < RECENT;
}

enum edidflash_status ef_survey_resume(struct edidflash_eeprom *eeprom,
				       struct edidflash_findings *findings)
{
	if (eeprom->survey.size && ef_is_recent(eeprom->survey.taken_ns))
		return ef_eeprom_open(eeprom, findings);
	return ef_survey_start(eeprom, true, findings);
}

enum ef_content ef_survey_content(const struct edidflash_eeprom *eeprom)
{
	return ef_classify(eeprom->survey.cells, eeprom->place.bus.kind);
}

static bool may_read_at(const struct edidflash_eeprom *eeprom, size_t offset)
{
	bool trusted = eeprom->survey.doubt == EF_DONE;

	if (eeprom->wire.address_width == 2)
		return eeprom->survey.doubt != EF_WRONG_WIDTH;
	/* To a memory module, a write to 0x30 is the command that locks it for good. */
	return offset < EF_SEGMENT_SIZE ||
	       (trusted && eeprom->place.bus.kind != EDIDFLASH_BUS_SYSTEM &&
		ef_survey_content(eeprom) != EF_CONTENT_MEMORY);
}

static enum ef_result add_block(struct edidflash_eeprom *eeprom, size_t goal)
{
	struct ef_survey *survey = &eeprom->survey;

	if (!may_read_at(eeprom, survey->size))
		return EF_NO_SEGMENT;
	ef_progress(eeprom, "reading", survey->size, goal);
	return record_block(survey, read_block(eeprom, survey->size, survey->cells + survey->size));
}

enum ef_result ef_survey_extend(struct edidflash_eeprom *eeprom, size_t size)
{
	enum ef_result result = EF_DONE;

	while (result == EF_DONE && eeprom->survey.size < size)
		result = add_block(eeprom, size);
	return result;
}

bool ef_survey_is_mirror(const struct ef_survey *survey, size_t offset)
{
	size_t most = offset < EF_SEGMENT_SIZE ? EF_BLOCK : MIRROR_EVIDENCE;

	return offset + EF_BLOCK <= survey->size && !ef_is_blank(survey->cells, EF_BLOCK) &&
	       !memcmp(survey->cells + offset, survey->cells, MIN(most, survey->size - offset));
}

/* EDIDs that really have block 0 again as block 2 are common, so what follows must repeat too. */
static enum ef_result check_not_mirror(struct edidflash_eeprom *eeprom, size_t offset)
{
	size_t end = MIN(offset + MIRROR_EVIDENCE, EDIDFLASH_MAX_SIZE);

	while (ef_survey_is_mirror(&eeprom->survey, offset)) {
		enum ef_result result =
			eeprom->survey.size < end ? add_block(eeprom, end) : EF_NO_SEGMENT;

		if (result != EF_DONE)
			return result;
	}
	return EF_DONE;
}

enum ef_result ef_survey_distinct(struct edidflash_eeprom *eeprom, size_t size, size_t *reached)
{
	for (*reached = 0; *reached < size; *reached += EF_BLOCK) {
		enum ef_result result =
			*reached < eeprom->survey.size ? EF_DONE : add_block(eeprom, size);

		if (result == EF_DONE && *reached >= EF_SEGMENT_SIZE)
			result = check_not_mirror(eeprom, *reached);
		if (result != EF_DONE)
			return result;
	}
	*reached = size;
	return EF_DONE;
}

enum ef_result ef_survey_declared(struct edidflash_eeprom *eeprom, size_t *reached)
{
	const uint8_t *cells = eeprom->survey.cells;
	enum ef_result result;

	*reached = 0;
	if (ef_survey_content(eeprom) != EF_CONTENT_EDID)
		return EF_DONE;
	result = ef_survey_distinct(eeprom, MIN(ef_declared_size(cells, EF_BLOCK), EF_SEGMENT_SIZE),
				    reached);
	/* No extension begins with a header: this is a 128-byte chip showing block 0 again. */
	if (*reached > EF_BLOCK && ef_survey_is_mirror(&eeprom->survey, EF_BLOCK)) {
		*reached = EF_BLOCK;
		return EF_DONE;
	}
	/* The count in a damaged block is no reason to go to 0x30. */
	if (result != EF_DONE || !ef_sums_with_mended_header(cells))
		return result;
	return ef_survey_distinct(eeprom, ef_declared_size(cells, *reached), reached);
}

bool ef_report_doubt(const struct edidflash_eeprom *eeprom, bool refusing,
		     struct edidflash_findings *findings)
{
	const char *state = refusing ? " Nothing was written." : "";

	if (eeprom->survey.doubt == EF_UNSTABLE) {
		ef_report(findings, EDIDFLASH_ERROR, "unstable-reads",
			  "The bus is too noisy to trust: repeated reads of the chip disagree.%s",
			  state);
		ef_advise(findings,
			  "Shorten the wires, check ground and pull-ups, or lower the bus "
			  "clock. A 24C32 or larger can look like this too, and needs "
			  "--address-width 2.");
	} else if (eeprom->survey.doubt == EF_WRONG_WIDTH && eeprom->wire.address_width == 1) {
		ef_report(
			findings, EDIDFLASH_ERROR, "two-byte-address",
			"Reads at different offsets disagree, as on a chip with two-byte addresses "
			"(a 24C32 or larger), which no graphics card can read an EDID from.%s",
			state);
		ef_advise(findings, "If the chip's marking confirms that, add --address-width 2.");
	} else if (eeprom->survey.doubt == EF_WRONG_WIDTH) {
		ef_report(findings, EDIDFLASH_ERROR, "one-byte-address",
			  "The chip takes one-byte addresses, and would store a second byte as "
			  "data.%s",
			  state);
		ef_advise(findings, "Leave out --address-width 2.");
	}
	return eeprom->survey.doubt != EF_DONE;
}

bool ef_report_memory(const struct edidflash_eeprom *eeprom, struct edidflash_findings *findings)
{
	if (ef_survey_content(eeprom) != EF_CONTENT_MEMORY)
		return false;
	ef_report(
		findings, EDIDFLASH_ERROR, "memory-spd",
		"The chip on %s is RAM: it holds the SPD of a %s memory module, without which the "
		"machine does not boot. It is never written, and no flag changes that.",
		eeprom->place.bus.device,
		ef_memory_type(eeprom->survey.cells, eeprom->place.bus.kind));
	ef_advise(findings, "'edidflash list' shows the display buses.");
	return true;
}

bool ef_report_nvidia_pattern(const struct edidflash_eeprom *eeprom,
			      enum edidflash_severity severity, struct edidflash_findings *findings)
{
	if (!ef_is_nvidia_pattern(eeprom->survey.cells))
		return false;
	ef_report(
		findings, severity, "nvidia-pattern",
		"The chip reads as 00 ff ff ff, over and over. Some NVIDIA drivers return that in "
		"place of what a chip holds, so it is no sign of damage, and no backup.");
	ef_advise(findings,
		  "Before writing anything, load the nvidia module with "
		  "NVreg_RegistryDwords=\"RMUseSwI2c=0x01;RMI2cSpeed=100\", or use nouveau "
		  "or another machine.");
	return true;
}
