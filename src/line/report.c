/* SPDX-License-Identifier: MIT */
/* edidflash-line report: what the ledger holds, summed up or in full, and a unit's backup. */
#include <inttypes.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "line/commands.h"
#include "line/csv.h"
#include "line/job.h"
#include "line/ledger/ledger.h"
#include "line/tally.h"
#include "tool/json.h"
#include "tool/operand.h"
#include "tool/text.h"

enum format {
	FORMAT_TEXT,
	FORMAT_CSV,
	FORMAT_JSON,
};

struct report {
	const char *address, *job_file, *serial, *export;
	enum format format;
	bool json, list;
	struct ledger_filter filter;
	struct serial_range serials;

	struct ledger *ledger;
	struct tally tally;
	int64_t visited;
	bool out_of_memory;
};

static bool take_format(const struct option_spec *spec, const char *value, void *field,
			struct verdict *verdict)
{
	static const char *const names[] = {
		[FORMAT_TEXT] = "text", [FORMAT_CSV] = "csv", [FORMAT_JSON] = "json"
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (strcmp(value, names[i]) == 0) {
			*(enum format *)field = (enum format)i;
			return true;
		}
	}
	return reject_value(spec, value, "text, csv or json", verdict);
}

static bool take_period(const struct option_spec *spec, const char *value, void *field,
			struct verdict *verdict)
{
	return parse_period(value, strcmp(spec->name, "until") == 0, field) ||
	       reject_value(spec, value, "a date such as 2026-01-31 or 2026-01-31T14:00", verdict);
}

#define FIELD(take, member) take, offsetof(struct report, member), 0, 0

/* clang-format off */
static const struct option_spec report_options[] = {
	{ .help = "Options" },
	{ "ledger", "FILE|URL", "an SQLite file, or postgresql://...", FIELD(take_text, address) },
	{ "job", "FILE", "use this job's ledger", FIELD(take_text, job_file) },
	{ "format", "text|csv|json", "csv has a row per attempt", FIELD(take_format, format) },
	{ "json", NULL, "the same as --format json", FIELD(take_flag, json) },
	{ "list", NULL, "list each attempt too", FIELD(take_flag, list) },
	{ "export", "FILE", "save the bytes that a unit came with", FIELD(take_text, export) },
	{ .help = "Filters" },
	{ "since", "DATE", "from this local day or time on", FIELD(take_period, filter.since) },
	{ "until", "DATE", "up to and including it", FIELD(take_period, filter.before) },
	{ "serial", "SERIAL", "a number, a text, or FIRST..LAST", FIELD(take_text, serial) },
	{ "attempt", "N", "one attempt",
	  take_number, offsetof(struct report, filter.id), 1, INT64_MAX },
	{ "station", "NAME", "one station", FIELD(take_text, filter.station) },
	{ 0 },
};
/* clang-format on */

/* "1234" may have been counted or scanned; "001234" can only have been scanned, or built. */
static void filter_by_serial(struct report *report)
{
	const char *serial = report->serial;
	uint64_t number;

	if (parse_serial_range(serial, &report->serials)) {
		report->filter.serials = &report->serials;
		return;
	}
	report->filter.serial_text = serial;
	if (tool_parse_number(serial, 0, UINT32_MAX, &number) &&
	    (serial[0] != '0' || strchr("xX", serial[1]))) {
		report->serials = (struct serial_range){ (int64_t)number, (int64_t)number };
		report->filter.serials = &report->serials;
	}
}

static bool take_arguments(struct report *report, const struct argument *arguments,
			   struct verdict *verdict)
{
	bool is_one_unit;

	for (const struct argument *argument = arguments; argument->value; argument++) {
		if (!argument->spec)
			return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
				    "report takes no operand, but '%s' was given.",
				    argument->value);
		if (!option_take(argument->spec, argument->value, report, verdict))
			return false;
	}
	if (report->json)
		report->format = FORMAT_JSON;
	if (report->serial)
		filter_by_serial(report);
	if (report->serial && strstr(report->serial, "..") && !report->filter.serials &&
	    !report->serial[strspn(report->serial, "0123456789.")])
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "A range of serials is FIRST..LAST in rising order, not '%s'.",
			    report->serial);
	if (*report->filter.before && strcmp(report->filter.since, report->filter.before) >= 0)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "--since is later than --until.");
	is_one_unit = report->filter.id || report->filter.serial_text;
	report->list |= is_one_unit;
	return !report->export || is_one_unit ||
	       fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
		    "--export needs one unit: add --serial SERIAL or --attempt N.");
}

static bool list_as_json(const struct report *report, const struct attempt *attempt)
{
	json_t *object = attempt_json(attempt);
	bool complete =
		json_object_set_new(object, "bytes_before", tool_json_image(attempt->before)) ==
			0 &&
		json_object_set_new(object, "bytes_after", tool_json_image(attempt->after)) == 0;

	fputs(report->visited ? ",\n" : "{\"list\": [\n", stdout);
	if (complete)
		json_dumpf(object, stdout, 0);
	json_decref(object);
	return complete;
}

static bool visit(void *user, const struct attempt *attempt)
{
	struct report *report = user;

	if (report->format == FORMAT_CSV) {
		csv_print_attempt(attempt);
		return !ferror(stdout);
	}
	report->out_of_memory = !tally_add(&report->tally, attempt);
	if (report->list && report->format == FORMAT_JSON) {
		report->out_of_memory |= !list_as_json(report, attempt);
	} else if (report->list) {
		printf("%6" PRId64 "  ", attempt->id);
		attempt_print(attempt, stdout);
	}
	report->visited++;
	return !report->out_of_memory && !ferror(stdout);
}

/* The list, which may be too long for memory, has been printed as the object's first member. */
static void end_json(struct report *report, const struct verdict *verdict)
{
	bool ok = verdict->status == EDIDFLASH_OK;
	json_t *object =
		json_pack("{sb si so}", "ok", ok, "exit", (int)verdict->status, "message",
			  tool_json_string(ok ? "The ledger was read." : verdict->message));

	if (ok && json_object_update_new(object, tally_json(&report->tally)) != 0)
		report->out_of_memory = true;
	if (report->list)
		fputs(report->visited ? "\n], " : "{\"list\": [], ", stdout);
	else
		putchar('{');
	json_dumpf(object, stdout, JSON_EMBED | JSON_REAL_PRECISION(6));
	puts("}");
	json_decref(object);
}

static void print_report(struct report *report, struct outcome *outcome)
{
	struct verdict *verdict = &outcome->verdict;

	if (report->format == FORMAT_CSV)
		csv_print_header();
	ledger_list(report->ledger, &report->filter, visit, report, verdict);
	if (report->out_of_memory)
		fail_for_memory(verdict);
	if (report->format == FORMAT_JSON) {
		end_json(report, verdict);
		outcome->json = false;
	} else if (report->format == FORMAT_TEXT && verdict->status == EDIDFLASH_OK) {
		if (report->list && report->visited)
			putchar('\n');
		tally_print(&report->tally);
	}
	if (report->out_of_memory)
		fail_for_memory(verdict);
	tally_release(&report->tally);
}

struct backup {
	/* Take only an attempt that had the right to its serial, not one that was refused it. */
	bool by_serial;
	int64_t attempt, resumes;
	struct edidflash_image *bytes;
};

static bool take_first_backup(void *user, const struct attempt *attempt)
{
	struct backup *backup = user;

	if (!attempt->before || (backup->by_serial && !attempt->after))
		return true;
	backup->attempt = attempt->id;
	backup->resumes = attempt->resumes;
	backup->bytes = tool_copy_image(attempt->before);
	return false;
}

/* A unit's backup is from before its first attempt, which may have had another serial. */
static bool find_backup(struct report *report, struct backup *backup, struct verdict *verdict)
{
	*backup = (struct backup){ .by_serial = !report->filter.id };
	if (!ledger_list(report->ledger, &report->filter, take_first_backup, backup, verdict))
		return false;
	if (backup->by_serial && backup->resumes) {
		struct ledger_filter origin = { .id = backup->resumes };

		edidflash_image_free(backup->bytes);
		*backup = (struct backup){ 0 };
		if (!ledger_list(report->ledger, &origin, take_first_backup, backup, verdict))
			return false;
	}
	if (!backup->attempt)
		return fail(verdict, EDIDFLASH_FAULTY, "no-backup",
			    "No attempt that matches has read a chip, so nothing was exported.");
	return backup->bytes || fail_for_memory(verdict);
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat first, second;

	return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

static void export_backup(struct report *report, struct verdict *verdict)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct backup backup = { 0 };

	if (is_same_file(report->export, report->address))
		fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
		     "--export would replace the ledger.");
	else if (find_backup(report, &backup, verdict) &&
		 succeeded(edidflash_image_save(backup.bytes, "raw", report->export, findings),
			   findings, verdict)) {
		verdict_add(verdict,
			    "%s has the %zu bytes from before attempt %" PRId64
			    ". To put them back: edidflash restore BUS %s",
			    report->export, edidflash_image_size(backup.bytes), backup.attempt,
			    report->export);
		say("%s", verdict->message);
		if (report->format == FORMAT_JSON)
			print_json_line(json_pack("{sb si so sI}", "ok", true, "exit", 0, "message",
						  tool_json_string(verdict->message), "attempt",
						  (json_int_t)backup.attempt));
	}
	edidflash_image_free(backup.bytes);
	edidflash_findings_free(findings);
}

static bool open_ledger(struct report *report, struct job *job, struct verdict *verdict)
{
	job->file = report->job_file;
	if (!report->address && job->file) {
		if (!job_read_file(job, verdict))
			return false;
		report->address = job->ledger;
	}
	if (!report->address)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "No ledger is given: add --ledger FILE.");
	report->ledger =
		ledger_open(report->address, true, 1000 * DEFAULT_LEDGER_TIMEOUT_S, verdict);
	return report->ledger;
}

static enum edidflash_status run(int argc, char **argv, struct outcome *outcome)
{
	struct verdict *verdict = &outcome->verdict;
	struct argument *arguments = split_arguments(report_options, argc, argv, verdict);
	struct report report = { 0 };
	struct job job = { 0 };

	if (arguments && take_arguments(&report, arguments, verdict) &&
	    open_ledger(&report, &job, verdict)) {
		if (report.export)
			export_backup(&report, verdict);
		else
			print_report(&report, outcome);
	}
	ledger_close(report.ledger);
	job_release(&job);
	free(arguments);
	return verdict->status;
}

const struct command report_command = {
	.name = "report",
	.usage = "Usage: edidflash-line report --ledger FILE|URL [--format text|csv|json]\n"
		 "\n"
		 "Gives the yield, the failures by cause and by fixture, and the cycle times.\n"
		 "It changes nothing, and can be used while the line runs.\n",
	.example = "Examples:\n"
		   "  edidflash-line report --ledger line.db --since 2026-01-05 --format csv\n"
		   "  edidflash-line report --ledger line.db --serial 1017 --export old.bin\n",
	.options = report_options,
	.run = run,
};
