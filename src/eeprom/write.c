/* SPDX-License-Identifier: MIT */
#include "eeprom/write.h"

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "bus/clock.h"
#include "bus/kernel_copy.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/backup.h"
#include "eeprom/failure.h"
#include "eeprom/survey.h"
#include "eeprom/vote.h"

struct edidflash_write {
	struct edidflash_write_report report;
	struct edidflash_eeprom *eeprom;
	struct edidflash_image *before, *after;
	char *backup, *restored_from;
	/* When the chip was last seen to hold @before. */
	int64_t seen_ns;
	bool committed;
};

static size_t whole_blocks(size_t size)
{
	return (size + EF_BLOCK - 1) / EF_BLOCK * EF_BLOCK;
}

static enum edidflash_status guard_content(const struct edidflash_eeprom *eeprom, bool known,
					   struct edidflash_findings *findings)
{
	const struct edidflash_bus *bus = &eeprom->place.bus;
	const struct ef_survey *survey = &eeprom->survey;
	enum ef_content content = ef_survey_content(eeprom);
	bool on_connector = bus->kind == EDIDFLASH_BUS_CONNECTOR;

	if (ef_report_memory(eeprom, findings) || ef_report_doubt(eeprom, true, findings))
		return EDIDFLASH_REFUSED;
	if (content == EF_CONTENT_EDID || ef_is_blank(survey->cells, survey->size) || known ||
	    eeprom->force_content)
		return EDIDFLASH_OK;
	if ((!on_connector || strstr(bus->adapter, "NVIDIA")) &&
	    ef_report_nvidia_pattern(eeprom, EDIDFLASH_ERROR, findings))
		return EDIDFLASH_REFUSED;
	if (on_connector)
		return EDIDFLASH_OK;
	ef_report(
		findings, EDIDFLASH_ERROR, "foreign-content",
		"The chip on %s (%s) is neither blank nor an EDID, and that bus is not known to be "
		"a display's. It may be some board's own EEPROM, such as a Raspberry Pi HAT's. "
		"Nothing was written.",
		bus->device, bus->adapter);
	ef_advise(findings, "Look at it with 'edidflash read --all'. If it is the display's chip, "
			    "add --force=content.");
	return EDIDFLASH_REFUSED;
}

static enum edidflash_status refuse_size(size_t size, size_t reachable,
					 struct edidflash_findings *findings)
{
	ef_report(findings, EDIDFLASH_ERROR, "no-segment-pointer",
		  "The image has %zu bytes, but only %zu can be reached: the chip is too small, or "
		  "the adapter cannot use the segment pointer at 0x30. Nothing was written.",
		  size, reachable);
	ef_advise(findings,
		  "Try a graphics card's own port, since most USB bridges cannot do E-DDC; "
		  "or shorten the image with --set extensions=1.");
	return EDIDFLASH_REFUSED;
}

/* Reads the old EDID and all that an image of @size bytes covers; @kept is how much that is. */
static enum edidflash_status survey_and_guard(struct edidflash_eeprom *eeprom, size_t size,
					      bool known, size_t *kept,
					      struct edidflash_findings *findings)
{
	enum edidflash_status status = ef_survey_resume(eeprom, findings);
	enum ef_result result;

	if (status == EDIDFLASH_OK)
		status = guard_content(eeprom, known, findings);
	if (status != EDIDFLASH_OK)
		return status;

	result = ef_survey_declared(eeprom, kept);
	if (result == EF_NO_SEGMENT && *kept < size && eeprom->survey.doubt == EF_DONE)
		return refuse_size(size, *kept, findings);
	if (result == EF_NO_SEGMENT && *kept >= size)
		ef_report(findings, EDIDFLASH_WARNING, "missing-blocks",
			  "The old EDID declares more than the %zu bytes that can be reached. The "
			  "rest is not backed up, and not changed.",
			  *kept);
	if (result == EF_DONE || result == EF_NO_SEGMENT)
		result = ef_survey_extend(eeprom, whole_blocks(size));
	if (result == EF_ABSENT || result == EF_BUS_ERROR)
		return ef_report_unreachable(eeprom, result, findings);

	status = guard_content(eeprom, known, findings);
	if (status == EDIDFLASH_OK && result == EF_NO_SEGMENT)
		return refuse_size(size, eeprom->survey.size, findings);
	if (status == EDIDFLASH_OK)
		ef_report_nvidia_pattern(eeprom, EDIDFLASH_WARNING, findings);
	*kept = MAX(*kept, whole_blocks(size));
	return status;
}

static size_t count_changed_pages(const struct edidflash_write *write)
{
	size_t page = write->eeprom->page_size, count = 0;

	for (size_t start = 0; start < write->after->size; start += page)
		count += memcmp(write->before->data + start, write->after->data + start,
				MIN(page, write->after->size - start)) != 0;
	return count;
}

enum edidflash_status ef_write_prepare(struct edidflash_eeprom *eeprom,
				       const struct edidflash_image *image,
				       const char *restored_from, struct edidflash_write **write,
				       struct edidflash_findings *findings)
{
	struct edidflash_write *made;
	size_t kept = 0;
	enum edidflash_status status =
		survey_and_guard(eeprom, image->size, restored_from != NULL, &kept, findings);

	*write = NULL;
	if (status != EDIDFLASH_OK)
		return status;
	made = calloc(1, sizeof(*made));
	if (!made)
		return ef_no_memory(findings);
	made->eeprom = eeprom;
	made->seen_ns = eeprom->survey.taken_ns;
	made->report.before = made->before = edidflash_image_new(eeprom->survey.cells, kept);
	made->report.after = made->after = edidflash_image_new(image->data, image->size);
	if (restored_from)
		made->report.restored_from = made->restored_from = strdup(restored_from);
	if (!made->before || !made->after || (restored_from && !made->restored_from)) {
		edidflash_write_free(made);
		return ef_no_memory(findings);
	}
	made->report.changed_pages = count_changed_pages(made);
	*write = made;
	return EDIDFLASH_OK;
}

enum edidflash_status edidflash_write_prepare(struct edidflash_eeprom *eeprom,
					      const struct edidflash_image *image,
					      struct edidflash_write **write,
					      struct edidflash_findings *findings)
{
	return ef_write_prepare(eeprom, image, NULL, write, findings);
}

void edidflash_write_free(struct edidflash_write *write)
{
	if (!write)
		return;
	edidflash_image_free(write->before);
	edidflash_image_free(write->after);
	free(write->backup);
	free(write->restored_from);
	free(write);
}

const struct edidflash_write_report *edidflash_write_get_report(const struct edidflash_write *write)
{
	return &write->report;
}

/* While a user thinks, or a database does, the display can be swapped for another. */
static enum edidflash_status check_same_chip(struct edidflash_write *write,
					     struct edidflash_findings *findings)
{
	if (ef_is_recent(write->seen_ns))
		return EDIDFLASH_OK;
	for (size_t start = 0; start < write->before->size; start += EF_BLOCK) {
		const uint8_t *expected = write->before->data + start;
		uint8_t seen[EF_BLOCK];
		enum ef_result result =
			ef_read_expecting(&write->eeprom->wire, start, seen, EF_BLOCK, expected);

		if (result == EF_ABSENT || result == EF_BUS_ERROR)
			return ef_report_unreachable(write->eeprom, result, findings);
		if (result != EF_DONE || memcmp(seen, expected, EF_BLOCK)) {
			ef_report(findings, EDIDFLASH_ERROR, "chip-changed",
				  "The chip no longer holds what was read from it a moment ago. "
				  "Nothing was written.");
			ef_advise(findings, "Check which display is connected, and try again.");
			return EDIDFLASH_REFUSED;
		}
	}
	write->seen_ns = ef_monotonic_ns();
	return EDIDFLASH_OK;
}

static void note_stale_kernel_copy(const struct edidflash_write *write,
				   struct edidflash_findings *findings)
{
	const char *connector = write->eeprom->place.bus.connector;
	const struct edidflash_image *image = write->after;
	size_t size = MIN(image->size, ef_declared_size(image->data, image->size));
	enum ef_kernel_copy copy;
	char source[PATH_MAX];

	if (!connector)
		return;
	copy = ef_compare_kernel_copy(connector, image->data, size);
	if (copy == EF_COPY_UNKNOWN || copy == EF_COPY_EQUAL)
		return;
	ef_report(findings, EDIDFLASH_NOTE, "kernel-copy-differs",
		  "The kernel does not have this EDID for %s yet.", connector);
	if (ef_find_override(connector, source, sizeof(source)))
		ef_advise(findings, "Remove the override (%s), then replug or reboot.", source);
	else
		ef_advise(findings, "Replug the display, or reboot for a built-in panel.");
}

static enum edidflash_status begin_commit(struct edidflash_write *write,
					  struct edidflash_findings *findings)
{
	if (write->committed)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "already-committed",
			       "A write is committed once; prepare another.");
	write->committed = true;
	write->eeprom->survey.size = 0;
	return check_same_chip(write, findings);
}

/* For when the backup is safe. */
static enum edidflash_status finish_commit(struct edidflash_write *write,
					   struct edidflash_findings *findings)
{
	if (write->report.changed_pages) {
		enum edidflash_status status = check_same_chip(write, findings);
		struct ef_outcome outcome;

		if (status != EDIDFLASH_OK)
			return status;
		outcome = ef_program_chip(write->eeprom, write->before->data, write->after);
		write->report.write_cycles = outcome.write_cycles;
		if (outcome.cause)
			return ef_report_failure(write->eeprom, &write->report, &outcome, findings);
	}
	note_stale_kernel_copy(write, findings);
	return EDIDFLASH_OK;
}

enum edidflash_status edidflash_write_commit(struct edidflash_write *write, const char *backup_dir,
					     struct edidflash_findings *findings)
{
	enum edidflash_status status = begin_commit(write, findings);

	if (status == EDIDFLASH_OK && write->report.changed_pages)
		status = ef_backup_save(backup_dir, &write->eeprom->place.bus, &write->report,
					&write->backup, findings);
	if (status != EDIDFLASH_OK)
		return status;
	write->report.backup = write->backup;
	status = finish_commit(write, findings);
	if (write->backup && status != EDIDFLASH_FAILED_CHANGED)
		ef_backup_mark_end(write->backup,
				   status == EDIDFLASH_OK ? EF_END_WRITTEN : EF_END_INTACT);
	return status;
}

enum edidflash_status edidflash_write_commit_with(struct edidflash_write *write,
						  edidflash_backup_fn *backup, void *user,
						  struct edidflash_findings *findings)
{
	enum edidflash_status status = begin_commit(write, findings);

	if (status != EDIDFLASH_OK)
		return status;
	if (write->report.changed_pages && !backup(user, &write->report))
		return ef_fail(findings, EDIDFLASH_HOST_ERROR, "backup-failed",
			       "The backup could not be saved. Nothing was written.");
	return finish_commit(write, findings);
}
