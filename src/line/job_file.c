/* SPDX-License-Identifier: MIT */
/* Reads a job file; see edidflash-job(5). */
#include <ctype.h>
#include <libgen.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <ini.h>

#include "base/prefix.h"
#include "line/job.h"
#include "line/ledger/ledger.h"
#include "line/text_file.h"
#include "tool/text.h"

#define JOB_VERSION "1"
#define BLANKS " \t"
#define BUS_SEPARATORS "," BLANKS

struct reader {
	struct job *job;
	/* The present line, and the text after it. */
	char *line, *rest;
	int line_number;
	struct verdict *verdict;
};

static char *trim(char *text)
{
	size_t length;

	text += strspn(text, BLANKS);
	for (length = strlen(text); length && strchr(BLANKS, text[length - 1]);)
		text[--length] = '\0';
	return text;
}

/*
 * inih is shown only the start of each line. It would cut a value at 200 bytes or at " ;" without
 * a word, and take an indented line for more of the one before, which no hook's command survives.
 */
static char *next_line(char *buffer, int size, void *user)
{
	struct reader *reader = user;

	if (!reader->rest || reader->verdict->status != EDIDFLASH_OK)
		return NULL;
	reader->line = trim(strsep(&reader->rest, "\n"));
	reader->line_number++;
	snprintf(buffer, size, "%.*s\n", size / 2, reader->line);
	return buffer;
}

/* Takes off a pair of quotes and a trailing comment. */
static char *plain_value(char *value)
{
	char *quote = *value && strchr("\"'", *value) ? strchr(value + 1, *value) : NULL;

	if (quote && strchr(";#", quote[1 + strspn(quote + 1, BLANKS)])) {
		*quote = '\0';
		return value + 1;
	}
	for (char *mark = value; (mark = strpbrk(mark, ";#")); mark++) {
		if (mark == value || strchr(BLANKS, mark[-1])) {
			*mark = '\0';
			break;
		}
	}
	return trim(value);
}

static bool is_named(const struct option_spec *spec, const char *name)
{
	return strcmp(spec->name, name) == 0;
}

static bool is_image_file(const char *image)
{
	return !ef_has_prefix(image, "panel:") && strcmp(image, "-") != 0 &&
	       !edidflash_is_bus_name(image);
}

/* Returns where a file's name starts in @value, or NULL if it names none. */
static const char *find_path(const struct job *job, const struct option_spec *spec,
			     const char *value)
{
	bool is_image = is_named(spec, "image");
	char *beside;
	bool found;

	if ((is_image || is_named(spec, "bus")) && ef_has_prefix(value, "mock:"))
		return value + strlen("mock:");
	if (is_image)
		return is_image_file(value) ? value : NULL;
	if (is_named(spec, "ledger"))
		return ledger_is_url(value) ? NULL : value;
	if (!is_named(spec, "panel") || asprintf(&beside, "%s/%s", job->directory, value) < 0)
		return NULL;
	found = access(beside, F_OK) == 0;
	free(beside);
	return found ? value : NULL;
}

/* Paths start at the job file, or a run from another directory would begin a second ledger. */
static bool take_value(struct reader *reader, const struct option_spec *spec, const char *value)
{
	struct job *job = reader->job;
	const char *path = find_path(job, spec, value), *slash = strrchr(job->file, '/');
	char *anchored;

	if (path && *path && *path != '/' && slash) {
		if (asprintf(&anchored, "%.*s%.*s/%s", (int)(path - value), value,
			     (int)(slash - job->file), job->file, path) < 0)
			return fail_for_memory(reader->verdict);
		value = job_adopt(job, anchored, reader->verdict);
	}
	if (!value || !option_take(spec, value, job, reader->verdict))
		return false;
	if (is_named(spec, "bus"))
		job->buses.lines[job->buses.count - 1] = reader->line_number;
	else if (is_named(spec, "set"))
		job->settings.lines[job->settings.count - 1] = reader->line_number;
	return true;
}

/* A mock's settings have commas and its file may have blanks, so only another mock ends it. */
static size_t bus_length(const char *list)
{
	size_t length;

	if (!ef_has_prefix(list, "mock:"))
		return strcspn(list, BUS_SEPARATORS);
	for (length = 1; list[length]; length++)
		if (strchr(BUS_SEPARATORS, list[length]) &&
		    ef_has_prefix(list + length + strspn(list + length, BUS_SEPARATORS), "mock:"))
			break;
	return length;
}

static bool take_buses(struct reader *reader, const struct option_spec *spec, char *list)
{
	do {
		char *bus = list, *end = bus + bus_length(bus);

		list = end + strspn(end, BUS_SEPARATORS);
		*end = '\0';
		if (!take_value(reader, spec, bus))
			return false;
	} while (*list);
	return true;
}

static bool is_overridden(const struct job *job, const struct option_spec *spec)
{
	const struct option_spec *rival = spec;

	if (is_named(spec, "once"))
		rival = job_option("count");
	else if (is_named(spec, "count"))
		rival = job_option("once");
	return !is_named(spec, "set") && (job->lines[spec - job_options] == ON_COMMAND_LINE ||
					  job->lines[rival - job_options] == ON_COMMAND_LINE);
}

static bool is_utf8(const char *text)
{
	uint32_t code;

	for (size_t length; *text; text += length) {
		length = tool_utf8_decode(text, &code);
		if (!length)
			return false;
	}
	return true;
}

static bool take_option(struct reader *reader, const struct option_spec *spec, char *value)
{
	int *line = &reader->job->lines[spec - job_options];
	bool repeats = is_named(spec, "bus") || is_named(spec, "set") || is_named(spec, "accept");
	bool is_command = spec->argument && strcmp(spec->argument, "COMMAND") == 0;

	if (is_overridden(reader->job, spec))
		return true;
	if (*line > 0 && !repeats)
		return fail(reader->verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
			    "%s was already given on line %d.", spec->name, *line);
	if (!*line)
		*line = reader->line_number;
	if (!is_command)
		value = plain_value(value);
	if (!is_utf8(value))
		return fail(reader->verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
			    "'%s' is in an old code page; save the file as UTF-8.", value);
	return is_named(spec, "bus") ? take_buses(reader, spec, value)
				     : take_value(reader, spec, value);
}

static bool take_key(struct reader *reader, const char *key, char *value)
{
	const struct option_spec *spec = job_option(key);
	const char *meant = spec ? NULL : nearest_option(job_options, key);

	if (strcmp(key, "version") == 0)
		return strcmp(plain_value(value), JOB_VERSION) == 0 ||
		       fail(reader->verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
			    "This edidflash-line reads jobs of version " JOB_VERSION " only.");
	if (meant)
		return fail(reader->verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
			    "There is no key '%s'. Did you mean '%s'?", key, meant);
	if (!spec || is_named(spec, "job"))
		return fail(reader->verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
			    "There is no key '%s'. The keys are the options that edidflash-line "
			    "run --help lists.",
			    key);
	return take_option(reader, spec, value);
}

static int take_pair(void *user, const char *section, const char *name, const char *cut_value)
{
	struct reader *reader = user;
	char key[64], *value = strpbrk(reader->line, "=:");

	(void)cut_value;
	if (!value)
		return false;
	if (*section && strcasecmp(section, "job") != 0 && strcasecmp(section, "hooks") != 0)
		return fail(reader->verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
			    "A job has the sections [job] and [hooks], not [%s].", section);
	snprintf(key, sizeof(key), "%s", name);
	for (char *letter = key; *letter; letter++)
		*letter = (char)(*letter == '_' ? '-' : tolower((unsigned char)*letter));
	return take_key(reader, key, trim(value + 1));
}

static bool find_directory(struct job *job, struct verdict *verdict)
{
	char *path = job_adopt(job, strdup(job->file), verdict);

	job->directory = path ? job_adopt(job, realpath(dirname(path), NULL), verdict) : NULL;
	return job->directory;
}

bool job_read_file(struct job *job, struct verdict *verdict)
{
	struct reader reader = { .job = job, .verdict = verdict };
	int line;

	reader.rest = read_text_file(job->file, verdict);
	if (!reader.rest || !job_adopt(job, reader.rest, verdict) || !find_directory(job, verdict))
		return false;
	line = ini_parse_stream(next_line, &reader, take_pair, &reader);
	if (line <= 0)
		return line == 0 || fail_for_memory(verdict);
	/* inih reads on after a line that it cannot parse, and names the first. */
	if (verdict->status == EDIDFLASH_OK || line < reader.line_number)
		fail(verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job",
		     "This is not KEY = VALUE, a [section] or a comment.");
	return fail(verdict, verdict->status, "bad-job", "%s, line %d: %s", job->file, line,
		    verdict->message);
}
