/* SPDX-License-Identifier: MIT */
#include "cli/commit.h"

#include "cli/chip.h"
#include "cli/consent.h"
#include "cli/interrupt.h"
#include "cli/layout.h"
#include "cli/preview.h"
#include "tool/json.h"

enum edidflash_status run_writer(struct cli *cli, enum edidflash_status (*work)(struct cli *cli))
{
	enum edidflash_status status;

	cli->report.status_is_final = true;
	/* Whoever is asked must see the evidence and the warnings, with --json too. */
	if (will_ask(&cli->options))
		cli->report.stream = stderr;
	interrupts_abort(&cli->report);
	status = work(cli);
	interrupts_defer();
	return status;
}

static enum edidflash_status read_trusted(struct cli *cli, struct edidflash_eeprom *eeprom,
					  size_t size, struct edidflash_image **image)
{
	enum edidflash_status status = read_unjudged(cli, eeprom, size, image);

	if (status != EDIDFLASH_FAULTY)
		return status;
	edidflash_image_free(*image);
	*image = NULL;
	report_conclude(&cli->report, "refused", "Nothing was written.");
	return EDIDFLASH_REFUSED;
}

/* The count may be what is damaged. Only a likely one is worth a use of the segment pointer. */
static size_t size_if_damaged(const struct edidflash_image *image)
{
	enum {
		MOST_LIKELY_COUNT = 3
	};
	size_t count = edidflash_image_data(image)[EXTENSION_COUNT_OFFSET];

	return (1 + (count > MOST_LIKELY_COUNT ? 1 : MAX(count, 1))) * EDIDFLASH_BLOCK_SIZE;
}

enum edidflash_status read_to_rewrite(struct cli *cli, struct edidflash_eeprom *eeprom,
				      size_t least, struct edidflash_image **image)
{
	enum edidflash_status status = read_trusted(cli, eeprom, EDIDFLASH_READ_DECLARED, image);

	if (status != EDIDFLASH_OK)
		return status;
	if (edidflash_image_validate(*image, NULL) != EDIDFLASH_OK)
		least = MAX(least, size_if_damaged(*image));
	if (edidflash_image_size(*image) >= least)
		return EDIDFLASH_OK;
	edidflash_image_free(*image);
	return read_trusted(cli, eeprom, least, image);
}

static void conclude(struct report *report, const struct edidflash_write_report *done)
{
	size_t size = edidflash_image_size(done->after);

	if (!done->backup)
		report_conclude(report, "unchanged",
				"The chip already holds these %zu bytes. Nothing was written.",
				size);
	else
		report_conclude(report, "written",
				"Written and verified: %zu bytes, %zu write cycle%s.\nBackup: %s",
				size, done->write_cycles, PLURAL(done->write_cycles), done->backup);
}

static enum edidflash_status commit(struct cli *cli, struct edidflash_write *write)
{
	struct report *report = &cli->report;
	const struct edidflash_write_report *done;
	enum edidflash_status status;

	interrupts_defer();
	status = edidflash_write_commit(write, cli->options.backup_dir, report->findings);
	done = edidflash_write_get_report(write);
	if (interrupt_noted())
		report_add(report, EDIDFLASH_NOTE, "signal-deferred", "",
			   "%s arrived during the write, which was seen through to its end.",
			   interrupt_noted());
	report_set(report, "write_cycles", json_integer((json_int_t)done->write_cycles));
	report_set(report, "backup", tool_json_string(done->backup));
	/* A failure's last words are the library's: the chip's state, and how to restore it. */
	if (status == EDIDFLASH_OK)
		conclude(report, done);
	return status;
}

enum edidflash_status confirm_and_commit(struct cli *cli, struct edidflash_eeprom *eeprom,
					 struct edidflash_write *write)
{
	const struct edidflash_write_report *plan = edidflash_write_get_report(write);
	const struct edidflash_bus *bus = edidflash_eeprom_bus(eeprom);
	enum edidflash_status status;

	report_set(&cli->report, "size",
		   json_integer((json_int_t)edidflash_image_size(plan->after)));
	report_set(&cli->report, "changed_pages", json_integer((json_int_t)plan->changed_pages));
	/* With no page to change the commit writes nothing, but is what vouches for the chip. */
	if (!plan->changed_pages)
		return commit(cli, write);

	status = preview_write(cli, bus, plan);
	if (status != EDIDFLASH_OK)
		return status;
	if (has_option(&cli->options, OPTION_DRY_RUN)) {
		report_conclude(&cli->report, "dry-run",
				"Dry run: %zu page%s would change. Nothing was written.",
				plan->changed_pages, PLURAL(plan->changed_pages));
		return EDIDFLASH_OK;
	}
	status = get_consent(cli, bus);
	return status == EDIDFLASH_OK ? commit(cli, write) : status;
}

enum edidflash_status write_image(struct cli *cli, struct edidflash_eeprom *eeprom,
				  const struct edidflash_image *image)
{
	struct edidflash_write *write;
	enum edidflash_status status =
		edidflash_write_prepare(eeprom, image, &write, cli->report.findings);

	if (status == EDIDFLASH_OK)
		status = confirm_and_commit(cli, eeprom, write);
	edidflash_write_free(write);
	return status;
}
