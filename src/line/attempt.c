/* SPDX-License-Identifier: MIT */
#include "line/attempt.h"

#include <inttypes.h>
#include <string.h>

#include "tool/json.h"
#include "tool/text.h"

const char *result_name(enum result result)
{
	static const char *const names[RESULT_COUNT] = {
		[RESULT_RUNNING] = "running",
		[RESULT_PASS] = "pass",
		[RESULT_ALREADY_PASSED] = "already-passed",
		[RESULT_FAIL] = "fail",
		[RESULT_INTERRUPTED] = "interrupted",
	};

	return names[result];
}

bool result_is_good(enum result result)
{
	return result == RESULT_PASS || result == RESULT_ALREADY_PASSED;
}

bool attempt_has_ended(const struct attempt *attempt)
{
	return attempt->result != RESULT_RUNNING && attempt->result != RESULT_INTERRUPTED;
}

bool identity_is_set(const struct identity *identity)
{
	return identity->serial != NO_SERIAL || *identity->text;
}

bool identity_equals(const struct identity *a, const struct identity *b)
{
	return a->serial == b->serial && strcmp(a->text, b->text) == 0;
}

const char *identity_label(const struct identity *identity, char label[IDENTITY_LABEL_SIZE])
{
	if (identity->serial == NO_SERIAL)
		snprintf(label, IDENTITY_LABEL_SIZE, "%s", identity->text);
	else
		snprintf(label, IDENTITY_LABEL_SIZE, "%" PRIu32 "%s%s", (uint32_t)identity->serial,
			 *identity->text ? " " : "", identity->text);
	return label;
}

void attempt_print(const struct attempt *attempt, FILE *stream)
{
	static const char *const words[RESULT_COUNT] = {
		[RESULT_RUNNING] = "RUNNING",
		[RESULT_PASS] = "PASS",
		/* To the operator it is a good unit like any other. */
		[RESULT_ALREADY_PASSED] = "PASS",
		[RESULT_FAIL] = "FAIL",
		[RESULT_INTERRUPTED] = "INTERRUPTED",
	};
	const struct verdict *verdict = &attempt->verdict;
	char label[IDENTITY_LABEL_SIZE] = "-", duration[sizeof("-9223372036854775808")] = "-";

	if (identity_is_set(&attempt->identity))
		identity_label(&attempt->identity, label);
	if (attempt_has_ended(attempt))
		snprintf(duration, sizeof(duration), "%" PRId64, attempt->duration_ms);
	tool_printf(stream, "%s  %s  %s  serial %s  %s ms  %s%s%s\n", attempt->time,
		    words[attempt->result], attempt->fixture, label, duration, verdict->cause,
		    *verdict->cause ? ": " : "", verdict->message);
}

static json_t *integer_unless(int64_t value, int64_t absent)
{
	return value == absent ? json_null() : json_integer(value);
}

static json_t *text_unless_empty(const char *text)
{
	return tool_json_string(*text ? text : NULL);
}

json_t *attempt_json(const struct attempt *attempt)
{
	bool ended = attempt_has_ended(attempt);

	/* clang-format off */
	return json_pack("{sb si so ss so so so so so so so so so so so}",
		"ok", result_is_good(attempt->result),
		"exit", (int)attempt->verdict.status,
		"message", tool_json_string(attempt->verdict.message),
		"result", result_name(attempt->result),
		"cause", text_unless_empty(attempt->verdict.cause),
		"attempt", integer_unless(attempt->id, 0),
		"resumes", integer_unless(attempt->resumes, 0),
		"time", tool_json_string(attempt->time),
		"station", tool_json_string(attempt->station),
		"fixture", tool_json_string(attempt->fixture),
		"serial", integer_unless(attempt->identity.serial, NO_SERIAL),
		"serial_text", text_unless_empty(attempt->identity.text),
		"image_sha256", tool_json_string(attempt->image_sha256),
		"write_cycles", ended ? json_integer(attempt->write_cycles) : json_null(),
		"duration_ms", ended ? json_integer(attempt->duration_ms) : json_null());
	/* clang-format on */
}

bool print_json_line(json_t *value)
{
	bool printed = value && json_dumpf(value, stdout, JSON_REAL_PRECISION(6)) == 0 &&
		       putchar('\n') != EOF;

	json_decref(value);
	return printed;
}
