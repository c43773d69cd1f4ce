/* SPDX-License-Identifier: MIT */
#include "line/job.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/prefix.h"

enum {
	DEFAULT_SETTLE_MS = 250,
	DEFAULT_POLL_MS = 100,
	DEFAULT_HOOK_TIMEOUT_S = 10,
	DEFAULT_BUS_TIMEOUT_S = 15,
};

void *job_adopt(struct job *job, void *memory, struct verdict *verdict)
{
	void **owned =
		memory ? reallocarray(job->owned, job->owned_count + 1, sizeof(*owned)) : NULL;

	if (!owned) {
		free(memory);
		fail_for_memory(verdict);
		return NULL;
	}
	job->owned = owned;
	owned[job->owned_count++] = memory;
	return memory;
}

void job_release(struct job *job)
{
	while (job->owned_count)
		free(job->owned[--job->owned_count]);
	free(job->owned);
}

bool job_blame_line(const struct job *job, int line, struct verdict *verdict)
{
	if (line > 0)
		fail(verdict, verdict->status, verdict->cause, "%s, line %d: %s", job->file, line,
		     verdict->message);
	return false;
}

bool job_blame(const struct job *job, const char *option, struct verdict *verdict)
{
	return job_blame_line(job, job->lines[job_option(option) - job_options], verdict);
}

static bool is_bus(const char *word)
{
	return (*word && !word[strspn(word, "0123456789")]) || edidflash_is_bus_name(word) ||
	       ef_has_prefix(word, "/dev/edidflash/");
}

/* "--bus 7 8 9" names three fixtures, and "--bus 7 new.bin" one and the image. */
static bool take_arguments(struct job *job, const struct argument *arguments,
			   struct verdict *verdict)
{
	const struct option_spec *bus = job_option("bus"), *image = job_option("image");
	const struct option_spec *spec = NULL;

	for (const struct argument *argument = arguments; argument->value; argument++) {
		if (argument->spec)
			spec = argument->spec;
		else if (spec != bus || !is_bus(argument->value))
			spec = image;
		if (spec == image && job->image)
			return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
				    "A run has one image, but both '%s' and '%s' were given.",
				    job->image, argument->value);
		if (!option_take(spec, argument->value, job, verdict))
			return false;
		job->lines[spec - job_options] = ON_COMMAND_LINE;
	}
	return true;
}

/* The command line's settings go last, so that they win. */
static bool take_file(struct job *job, struct verdict *verdict)
{
	const struct word_list given = job->settings;

	job->settings.count = 0;
	if (job->file && !job_read_file(job, verdict))
		return false;
	for (size_t i = 0; i < given.count; i++)
		if (!option_take(job_option("set"), given.words[i], job, verdict))
			return false;
	return true;
}

static bool has_job_as_image(const struct job *job)
{
	const char *suffix = job->image ? strrchr(job->image, '.') : NULL;

	return !job->file && suffix && strcmp(suffix, ".job") == 0;
}

static bool check_rules(const struct job *job, struct verdict *verdict)
{
	const char *const *hooks = job->hooks;
	bool scans = job->serials.kind == SERIALS_SCANNED;
	const struct {
		bool broken;
		const char *option, *message;
	} rules[] = {
		{ !job->image, "image", "No image is given: name a file, or panel:NAME." },
		{ has_job_as_image(job), "image",
		  "The operand is the image; give a job as --job FILE." },
		{ !job->buses.count, "bus", "No fixture is given: add --bus BUS for each." },
		{ job->serials.kind == SERIALS_NOT_GIVEN, "serial",
		  "No serials are given: add --serial FIRST..LAST or --serial stdin." },
		{ !job->ledger, "ledger", "No ledger is given: add --ledger FILE." },
		{ job->once && job->count, "count", "once and count exclude each other." },
		{ scans && job->image && strcmp(job->image, "-") == 0, "image",
		  "Standard input cannot bring both the image and the scans." },
		{ scans && job->serial_text, "serial-text",
		  "serial-text needs a range of serials; a scan is the text itself." },
		{ !scans && job->scan_pattern, "scan-pattern", "scan-pattern needs serial stdin." },
		{ !scans && job->rescan, "rescan", "rescan needs serial stdin." },
		{ hooks[HOOK_POWER_ON] && !hooks[HOOK_POWER_OFF], "power-on",
		  "power-on needs power-off." },
		{ hooks[HOOK_POWER_OFF] && !hooks[HOOK_POWER_ON], "power-off",
		  "power-off needs power-on." },
		{ hooks[HOOK_WP_OFF] && !hooks[HOOK_WP_ON], "wp-off",
		  "wp-off needs wp-on, to put the protection back." },
		{ job->power_cycle && !hooks[HOOK_POWER_ON], "power-cycle",
		  "power-cycle needs the hooks power-on and power-off." },
		{ job->page_size & (job->page_size - 1), "page-size",
		  "page-size takes a power of two." },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
		if (rules[i].broken) {
			fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage", "%s", rules[i].message);
			return job_blame(job, rules[i].option, verdict);
		}
	}
	return true;
}

static bool name_station(struct job *job, struct verdict *verdict)
{
	char host[HOST_NAME_MAX + 1] = "", *name = job_adopt(job, malloc(NAME_SIZE), verdict);

	if (!name)
		return false;
	gethostname(host, sizeof(host) - 1);
	if (!job->station)
		job->station = *host ? host : "localhost";
	copy_printable(name, NAME_SIZE, job->station);
	job->station = name;
	return true;
}

bool job_load(struct job *job, int argc, char **argv, struct verdict *verdict)
{
	struct argument *arguments = split_arguments(job_options, argc, argv, verdict);

	*job = (struct job){
		.settle_ms = NOT_GIVEN,
		.poll_ms = DEFAULT_POLL_MS,
		.bus_timeout_s = DEFAULT_BUS_TIMEOUT_S,
		.ledger_timeout_s = DEFAULT_LEDGER_TIMEOUT_S,
		.hook_timeout_s = DEFAULT_HOOK_TIMEOUT_S,
		.power_on_wait_ms = NOT_GIVEN,
		.least_off_ms = NOT_GIVEN,
	};
	if (!arguments || !job_adopt(job, arguments, verdict) ||
	    !take_arguments(job, arguments, verdict) || !take_file(job, verdict))
		return false;
	if (job->settle_ms == NOT_GIVEN)
		job->settle_ms = job->once ? 0 : DEFAULT_SETTLE_MS;
	return check_rules(job, verdict) && name_station(job, verdict);
}
