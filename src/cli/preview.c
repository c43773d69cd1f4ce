/* SPDX-License-Identifier: MIT */
#include "cli/preview.h"

#include <stdlib.h>
#include <string.h>

#include "base/prefix.h"
#include "cli/changes.h"
#include "cli/identity.h"
#include "cli/input.h"
#include "cli/layout.h"
#include "tool/text.h"

enum {
	/* Past this it is another display's EDID, and a longer list would only scroll away. */
	MOST_CHANGES = 40,
};

static void print_party(FILE *stream, const char *label, const json_t *identity)
{
	print_styled(stream, TOOL_BOLD, "%s", label);
	print_wrapped(stream, strlen(label), strlen(label), json_text(identity, "description"));
}

static void print_fields(struct cli *cli, const struct comparison *comparison)
{
	bool all = has_option(&cli->options, OPTION_DRY_RUN) ||
		   has_option(&cli->options, OPTION_VERBOSE);
	FILE *stream = cli->report.stream;

	print_changes(stream, "Changes, old to new:", comparison, all ? SIZE_MAX : MOST_CHANGES);
	if (!all && comparison->count > MOST_CHANGES)
		fprintf(stream, "  and %zu more; --dry-run lists them all\n",
			comparison->count - MOST_CHANGES);
}

/* Who is replaced by whom comes last, so that it stands just above the question. */
static void print_plan(struct cli *cli, const struct edidflash_bus *bus,
		       const struct comparison *comparison, const json_t *old, const json_t *new)
{
	FILE *stream = cli->report.stream;

	report_flush(&cli->report);
	if (strcmp(json_text(old, "state"), "blank"))
		print_fields(cli, comparison);
	print_styled(stream, TOOL_BOLD, "Bus: ");
	tool_printf(stream, "%s (%s%s%s)\n", bus->device, bus->connector ? bus->connector : "",
		    bus->connector ? ", " : "", bus->adapter);
	print_party(stream, "Old: ", old);
	print_party(stream, "New: ", new);
}

/* Returns a line for each way in which @image does not suit @panel, for the caller to free. */
static char *list_misfits(const struct edidflash_image *image, const struct edidflash_panel *panel)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	const struct edidflash_finding *finding;
	char *list = NULL;
	size_t size;
	FILE *stream = findings ? open_memstream(&list, &size) : NULL;

	if (stream) {
		edidflash_image_check(image, panel, findings);
		for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
			if (finding->severity != EDIDFLASH_NOTE &&
			    ef_has_prefix(finding->code, "panel-"))
				fprintf(stream, "\n- %s", finding->message);
		fclose(stream);
	}
	edidflash_findings_free(findings);
	return list;
}

static void warn_if_unsuited(struct cli *cli, const struct edidflash_write_report *plan)
{
	const struct edidflash_panel *found = recognise_panel(cli, plan->before);
	const struct edidflash_panel *panel = found ? found : recognise_panel(cli, plan->after);
	char *misfits = panel ? list_misfits(plan->after, panel) : NULL;

	if (misfits && *misfits)
		report_add(&cli->report, EDIDFLASH_WARNING, "unsuited-image", "",
			   "The image does not suit the panel %s (%s):%s",
			   found ? "found here" : "that it names", panel->name, misfits);
	free(misfits);
}

enum edidflash_status preview_write(struct cli *cli, const struct edidflash_bus *bus,
				    const struct edidflash_write_report *plan)
{
	/* What lies beyond the image stays on the chip, and is no change. */
	struct edidflash_image *replaced =
		image_head(plan->before, edidflash_image_size(plan->after));
	json_t *old = identify(cli, plan->before), *new = identify(cli, plan->after);
	struct comparison comparison = { 0 };
	enum edidflash_status status = replaced && old && new
					       ? compare(cli, replaced, plan->after, &comparison)
					       : report_no_memory(&cli->report);

	if (status == EDIDFLASH_OK) {
		if (cli->report.stream)
			print_plan(cli, bus, &comparison, old, new);
		if (cli->report.json)
			report_set(&cli->report, "changes", changes_json(&comparison));
		warn_if_unsuited(cli, plan);
	}
	report_set(&cli->report, "old", old);
	report_set(&cli->report, "new", new);
	edidflash_diff_free(comparison.diff);
	edidflash_image_free(replaced);
	return status;
}
