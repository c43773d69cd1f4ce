/* SPDX-License-Identifier: MIT */
/* Gets to know a chip, block by block, with the guards that reading needs. */
#ifndef EF_EEPROM_SURVEY_H
#define EF_EEPROM_SURVEY_H

#include "eeprom/content.h"
#include "eeprom/eeprom.h"

/*
 * Opens the bus and reads block 0 anew. In a hurry a blank block is read once and then sampled,
 * which a write can afford because it meets every cell again.
 */
enum edidflash_status ef_survey_start(struct edidflash_eeprom *eeprom, bool hurried,
				      struct edidflash_findings *findings);

/* The same, in a hurry, unless the chip was read a moment ago. */
enum edidflash_status ef_survey_resume(struct edidflash_eeprom *eeprom,
				       struct edidflash_findings *findings);

/* Whether so little time has passed since @taken_ns that nobody can have changed the chip. */
bool ef_is_recent(int64_t taken_ns);

/* Reads on until @size bytes are known. Doubts do not stop it; they are kept in the survey. */
enum ef_result ef_survey_extend(struct edidflash_eeprom *eeprom, size_t size);

/*
 * The same, but stops with EF_NO_SEGMENT where the chip starts over beyond 256 bytes. @reached is
 * how many of the @size bytes are real.
 */
enum ef_result ef_survey_distinct(struct edidflash_eeprom *eeprom, size_t size, size_t *reached);

/* Reads the blocks that the chip can be believed to declare: none unless it is EDID-like. */
enum ef_result ef_survey_declared(struct edidflash_eeprom *eeprom, size_t *reached);

/* Whether the chip, as far as surveyed, starts over at @offset. A blank one cannot tell. */
bool ef_survey_is_mirror(const struct ef_survey *survey, size_t offset);

enum ef_content ef_survey_content(const struct edidflash_eeprom *eeprom);

/* Each reports, and returns true, if the survey gives cause. */
bool ef_report_doubt(const struct edidflash_eeprom *eeprom, bool refusing,
		     struct edidflash_findings *findings);
bool ef_report_memory(const struct edidflash_eeprom *eeprom, struct edidflash_findings *findings);
bool ef_report_nvidia_pattern(const struct edidflash_eeprom *eeprom,
			      enum edidflash_severity severity,
			      struct edidflash_findings *findings);

#endif
