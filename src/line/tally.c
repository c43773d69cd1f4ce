/* SPDX-License-Identifier: MIT */
#include "line/tally.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tool/json.h"
#include "tool/text.h"

static int compare_key(const struct group *group, int64_t number, const char *station,
		       const char *name)
{
	int order = strverscmp(group->station, station);

	if (group->number != number)
		return group->number < number ? -1 : 1;
	return order ? order : strverscmp(group->name, name);
}

static struct group *insert(struct groups *groups, size_t index, int64_t number,
			    const char *station, const char *name)
{
	struct group *items = reallocarray(groups->items, groups->count + 1, sizeof(*items));
	struct group *group;

	if (!items)
		return NULL;
	groups->items = items;
	group = &items[index];
	memmove(group + 1, group, (groups->count++ - index) * sizeof(*group));
	*group = (struct group){ .number = number };
	snprintf(group->name, sizeof(group->name), "%s", name);
	snprintf(group->station, sizeof(group->station), "%s", station);
	return group;
}

static bool count_in(struct groups *groups, int64_t number, const char *station, const char *name,
		     enum result result)
{
	size_t low = 0, high = groups->count;
	struct group *group = NULL;

	while (low < high && !group) {
		size_t middle = low + (high - low) / 2;
		int order = compare_key(&groups->items[middle], number, station, name);

		if (order == 0)
			group = &groups->items[middle];
		else if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	if (!group)
		group = insert(groups, low, number, station, name);
	if (group)
		group->results[result]++;
	return group;
}

bool tally_add(struct tally *tally, const struct attempt *attempt)
{
	enum result result = attempt->result;

	tally->all.results[result]++;
	if (!*tally->first || strcmp(attempt->time, tally->first) < 0)
		memcpy(tally->first, attempt->time, TIMESTAMP_SIZE);
	if (strcmp(attempt->time, tally->last) > 0)
		memcpy(tally->last, attempt->time, TIMESTAMP_SIZE);
	if (!count_in(&tally->fixtures, 0, attempt->station, attempt->fixture, result))
		return false;
	if (result == RESULT_FAIL || result == RESULT_INTERRUPTED)
		return count_in(&tally->causes, 0, "", attempt->verdict.cause, result);
	return result != RESULT_PASS ||
	       count_in(&tally->durations, attempt->duration_ms, "", "", result);
}

void tally_release(struct tally *tally)
{
	free(tally->causes.items);
	free(tally->fixtures.items);
	free(tally->durations.items);
}

static int64_t attempts_of(const struct group *group)
{
	int64_t sum = 0;

	for (size_t i = 0; i < RESULT_COUNT; i++)
		sum += group->results[i];
	return sum;
}

static int64_t failures_of(const struct group *group)
{
	return group->results[RESULT_FAIL] + group->results[RESULT_INTERRUPTED];
}

/* From 0 to 1; negative if nothing has passed or failed. */
static double yield_of(const struct group *group)
{
	int64_t passed = group->results[RESULT_PASS], ended = passed + failures_of(group);

	return ended ? (double)passed / (double)ended : -1;
}

static int by_failures(const void *a, const void *b)
{
	int64_t first = failures_of(a), second = failures_of(b);

	if (first != second)
		return first > second ? -1 : 1;
	return strcmp(((const struct group *)a)->name, ((const struct group *)b)->name);
}

static void rank_causes(struct tally *tally)
{
	if (tally->causes.count)
		qsort(tally->causes.items, tally->causes.count, sizeof(struct group), by_failures);
}

/* By nearest rank, over the passes, of which there must be one. */
static int64_t percentile_ms(const struct tally *tally, int percent)
{
	int64_t rank = (tally->all.results[RESULT_PASS] * percent + 99) / 100;
	const struct group *group = tally->durations.items;

	while ((rank -= group->results[RESULT_PASS]) > 0)
		group++;
	return group->number;
}

static int64_t mean_ms(const struct tally *tally)
{
	int64_t passes = tally->all.results[RESULT_PASS], sum = 0;

	for (size_t i = 0; i < tally->durations.count; i++)
		sum += tally->durations.items[i].number * attempts_of(&tally->durations.items[i]);
	return (sum + passes / 2) / passes;
}

static void print_fixtures(const struct groups *fixtures)
{
	printf("\nBy fixture:\n  %8s %8s %7s  %s\n", "passed", "failed", "yield",
	       "station, fixture");
	for (size_t i = 0; i < fixtures->count; i++) {
		const struct group *group = &fixtures->items[i];

		printf("  %8" PRId64 " %8" PRId64, group->results[RESULT_PASS], failures_of(group));
		if (yield_of(group) < 0)
			printf(" %7s", "-");
		else
			printf(" %6.1f%%", 100 * yield_of(group));
		tool_printf(stdout, "  %s, %s\n", group->station, group->name);
	}
}

void tally_print(struct tally *tally)
{
	static const char *const labels[RESULT_COUNT] = {
		[RESULT_RUNNING] = "Running",
		[RESULT_PASS] = "Passed",
		[RESULT_ALREADY_PASSED] = "Already passed",
		[RESULT_FAIL] = "Failed",
		[RESULT_INTERRUPTED] = "Interrupted",
	};

	printf("%-16s%" PRId64 "\n", "Attempts", attempts_of(&tally->all));
	if (!attempts_of(&tally->all))
		return;
	tool_printf(stdout, "%-16s%s to %s\n", "Period", tally->first, tally->last);
	for (size_t i = 0; i < RESULT_COUNT; i++)
		if (tally->all.results[i] || i == RESULT_PASS || i == RESULT_FAIL)
			printf("%-16s%" PRId64 "\n", labels[i], tally->all.results[i]);
	if (yield_of(&tally->all) >= 0)
		printf("%-16s%.1f%%\n", "Yield", 100 * yield_of(&tally->all));
	if (tally->durations.count)
		printf("%-16smin %" PRId64 ", median %" PRId64 ", mean %" PRId64
		       ", 95%% within %" PRId64 ", max %" PRId64 " ms\n",
		       "Cycle time", percentile_ms(tally, 0), percentile_ms(tally, 50),
		       mean_ms(tally), percentile_ms(tally, 95), percentile_ms(tally, 100));
	rank_causes(tally);
	if (tally->causes.count)
		printf("\nFailures by cause:\n");
	for (size_t i = 0; i < tally->causes.count; i++)
		tool_printf(stdout, "  %8" PRId64 "  %s\n", failures_of(&tally->causes.items[i]),
			    tally->causes.items[i].name);
	print_fixtures(&tally->fixtures);
}

static json_t *counts_json(const struct group *group)
{
	const int64_t *results = group->results;

	/* clang-format off */
	return json_pack("{sI sI sI sI sI sI so}",
		"attempts", (json_int_t)attempts_of(group),
		"passed", (json_int_t)results[RESULT_PASS],
		"failed", (json_int_t)results[RESULT_FAIL],
		"interrupted", (json_int_t)results[RESULT_INTERRUPTED],
		"already_passed", (json_int_t)results[RESULT_ALREADY_PASSED],
		"running", (json_int_t)results[RESULT_RUNNING],
		"yield", yield_of(group) < 0 ? json_null() : json_real(yield_of(group)));
	/* clang-format on */
}

static json_t *cycle_json(const struct tally *tally)
{
	if (!tally->durations.count)
		return json_null();
	/* clang-format off */
	return json_pack("{sI sI sI sI sI}",
		"min", (json_int_t)percentile_ms(tally, 0),
		"median", (json_int_t)percentile_ms(tally, 50),
		"mean", (json_int_t)mean_ms(tally),
		"p95", (json_int_t)percentile_ms(tally, 95),
		"max", (json_int_t)percentile_ms(tally, 100));
	/* clang-format on */
}

json_t *tally_json(struct tally *tally)
{
	json_t *object = counts_json(&tally->all), *causes = json_array(), *fixtures = json_array();
	int failed = 0;

	rank_causes(tally);
	for (size_t i = 0; i < tally->causes.count; i++) {
		const struct group *group = &tally->causes.items[i];

		failed |= json_array_append_new(
			causes, json_pack("{so sI}", "cause", tool_json_string(group->name),
					  "count", (json_int_t)failures_of(group)));
	}
	for (size_t i = 0; i < tally->fixtures.count; i++) {
		const struct group *group = &tally->fixtures.items[i];
		json_t *fixture = json_pack("{so so}", "station", tool_json_string(group->station),
					    "fixture", tool_json_string(group->name));

		failed |= json_object_update_new(fixture, counts_json(group));
		failed |= json_array_append_new(fixtures, fixture);
	}
	failed |= json_object_set_new(object, "cycle_ms", cycle_json(tally));
	failed |= json_object_set_new(object, "causes", causes);
	failed |= json_object_set_new(object, "fixtures", fixtures);
	if (!failed)
		return object;
	json_decref(object);
	return NULL;
}
