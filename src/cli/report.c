/* SPDX-License-Identifier: MIT */
#include "cli/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/layout.h"
#include "tool/json.h"

enum {
	/* Enough for a refresh rate, without binary fractions' tails. */
	JSON_DIGITS = 9,
};

bool report_init(struct report *report, bool json, const char *command, const char *json_defaults)
{
	*report = (struct report){
		.findings = edidflash_findings_new(),
		.json = json,
		.stream = json ? NULL : stderr,
		.command = command,
		.keys = json_loads(json_defaults ? json_defaults : "{}", 0, NULL),
		.told = json_array(),
	};
	return report->findings && report->keys && report->told;
}

void report_release(struct report *report)
{
	edidflash_findings_free(report->findings);
	json_decref(report->keys);
	json_decref(report->told);
	free(report->conclusion);
}

static void print_finding(FILE *stream, const struct edidflash_finding *finding)
{
	static const enum tool_style styles[] = {
		[EDIDFLASH_NOTE] = TOOL_CYAN,
		[EDIDFLASH_WARNING] = TOOL_YELLOW,
		[EDIDFLASH_ERROR] = TOOL_RED,
	};
	const char *severity = tool_severity_name(finding->severity);
	char label[64];

	/* Where findings are the data, their codes are part of it. */
	if (stream == stdout)
		snprintf(label, sizeof(label), "%s [%s]: ", severity, finding->code);
	else
		snprintf(label, sizeof(label), "%s: ", severity);
	print_styled(stream, styles[finding->severity], "%s", label);
	print_wrapped(stream, strlen(label), 2, finding->message);
	if (*finding->advice)
		print_wrapped(stream, 0, 2, finding->advice);
}

static void tell(struct report *report, const struct edidflash_finding *finding)
{
	json_t *entry = tool_json_finding(finding);

	/* A command may read the same chip twice. */
	for (size_t i = 0; i < json_array_size(report->told); i++) {
		if (json_equal(json_array_get(report->told, i), entry)) {
			json_decref(entry);
			return;
		}
	}
	json_array_append_new(report->told, entry);
	if (report->stream)
		print_finding(report->stream, finding);
}

static void flush_stdout(struct report *report)
{
	if (fflush(stdout) == EOF)
		report->stdout_errno = errno;
	else if (ferror(stdout) && !report->stdout_errno)
		report->stdout_errno = EIO;
}

void report_flush(struct report *report)
{
	const struct edidflash_finding *finding;

	progress_clear(&report->progress);
	/* Keeps the order where both streams go to one place. */
	flush_stdout(report);
	while ((finding = edidflash_findings_get(report->findings, report->flushed))) {
		tell(report, finding);
		report->flushed++;
	}
}

void report_findings_as_data(struct report *report)
{
	report_flush(report);
	if (report->stream)
		report->stream = stdout;
}

void report_relay(struct report *report, const struct edidflash_finding *finding)
{
	report_flush(report);
	tell(report, finding);
}

PRINTF_LIKE(3, 0)
static void relay_formatted(struct report *report, struct edidflash_finding finding,
			    const char *format, va_list args)
{
	char *message;

	if (vasprintf(&message, format, args) < 0)
		message = NULL;
	finding.message = message ? message : finding.code;
	report_relay(report, &finding);
	free(message);
}

void report_add(struct report *report, enum edidflash_severity severity, const char *code,
		const char *advice, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	relay_formatted(report, (struct edidflash_finding){ severity, code, "", advice }, format,
			args);
	va_end(args);
}

void report_add_usage(struct report *report, const char *format, ...)
{
	char advice[64] = "'edidflash --help' lists the commands.";
	va_list args;

	if (report->command)
		snprintf(advice, sizeof(advice), "See 'edidflash %s --help'.", report->command);
	va_start(args, format);
	relay_formatted(report, (struct edidflash_finding){ EDIDFLASH_ERROR, "usage", "", advice },
			format, args);
	va_end(args);
}

void report_conclude(struct report *report, const char *code, const char *format, ...)
{
	va_list args;

	free(report->conclusion);
	report->conclusion_code = code;
	va_start(args, format);
	if (vasprintf(&report->conclusion, format, args) < 0)
		report->conclusion = NULL;
	va_end(args);
}

void report_set(struct report *report, const char *key, json_t *value)
{
	json_object_set_new(report->keys, key, value);
}

void report_merge(struct report *report, json_t *object)
{
	json_object_update_new(report->keys, object);
}

static json_t *append_sentence(json_t *text, const json_t *sentence)
{
	json_t *longer;

	if (!json_string_length(sentence))
		return text;
	longer = json_sprintf("%s%s%s", json_string_length(text) ? json_string_value(text) : "",
			      json_string_length(text) ? " " : "", json_string_value(sentence));
	json_decref(text);
	return longer;
}

/* The keys of every object. A script that reads only these learns all that went wrong. */
static json_t *verdict(const struct report *report, enum edidflash_status status)
{
	json_t *message = json_string(""), *advice = json_string(""), *finding, *conclusion;
	const char *code = NULL;

	for (size_t i = 0; (finding = json_array_get(report->told, i)); i++) {
		if (status == EDIDFLASH_OK || strcmp(json_text(finding, "severity"), "error"))
			continue;
		code = code ? code : json_text(finding, "code");
		message = append_sentence(message, json_object_get(finding, "message"));
		advice = append_sentence(advice, json_object_get(finding, "advice"));
	}
	conclusion = tool_json_string(report->conclusion);
	message = append_sentence(message, conclusion);
	json_decref(conclusion);
	if (!code)
		code = report->conclusion_code ? report->conclusion_code : "ok";
	return json_pack("{s:b, s:i, s:s, s:o, s:o}", "ok", status == EDIDFLASH_OK, "exit", status,
			 "code", code, "message", message, "advice", advice);
}

char *report_render_json(const struct report *report, enum edidflash_status status)
{
	size_t flags = JSON_ENSURE_ASCII | JSON_REAL_PRECISION(JSON_DIGITS) |
		       JSON_INDENT(tool_is_live(stdout) ? 2 : 0);
	json_t *object = verdict(report, status);
	char *text = NULL, *line;

	if (!json_object_update(object, report->keys) &&
	    !json_object_set(object, "findings", report->told))
		text = json_dumps(object, flags);
	if (!text || asprintf(&line, "%s\n", text) < 0)
		line = NULL;
	free(text);
	json_decref(object);
	return line;
}

static void print_json(struct report *report, enum edidflash_status status)
{
	char *line = report_render_json(report, status);

	if (!line || fputs(line, stdout) == EOF)
		report->stdout_errno = errno;
	free(line);
}

static void print_conclusion(const struct report *report, enum edidflash_status status)
{
	FILE *stream = report->stream;

	fputs(tool_style(stream, status == EDIDFLASH_OK ? TOOL_GREEN : TOOL_BOLD), stream);
	print_wrapped(stream, 0, 0, report->conclusion);
	fputs(tool_style(stream, TOOL_PLAIN), stream);
}

enum edidflash_status report_finish(struct report *report, enum edidflash_status status)
{
	report_flush(report);
	if (status == EDIDFLASH_HOST_ERROR && !json_array_size(report->told))
		status = report_no_memory(report);
	if (report->stream && report->conclusion)
		print_conclusion(report, status);
	if (report->json)
		print_json(report, status);
	flush_stdout(report);
	if (!report->stdout_errno)
		return status;
	/* A reader that has seen enough, such as head(1), needs no telling. */
	if (report->stdout_errno != EPIPE)
		fprintf(stderr, "error: Cannot write to standard output: %s.\n",
			strerror(report->stdout_errno));
	return report->status_is_final ? status : EDIDFLASH_HOST_ERROR;
}
