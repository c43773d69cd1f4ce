/* SPDX-License-Identifier: MIT */
#include "cli/changes.h"

#include <stdlib.h>
#include <string.h>

#include "cli/layout.h"
#include "tool/json.h"
#include "tool/text.h"

enum {
	/* A field up to this long has its bytes beside its description, a longer one below. */
	BYTES_BESIDE = 4,
	BYTES_PER_ROW = 8,
	ABSENT = -1,
	/* The width to lay out for where there is no terminal, and the most to use of one. */
	WIDEST = 90,
	MOST_RANGES = 12,
};

enum edidflash_status compare(struct cli *cli, const struct edidflash_image *before,
			      const struct edidflash_image *after, struct comparison *comparison)
{
	*comparison = (struct comparison){
		.before = before,
		.after = after,
		.diff = edidflash_diff_new(before, after, cli->options.ignore),
	};
	if (!comparison->diff)
		return report_no_memory(&cli->report);
	while (edidflash_diff_get(comparison->diff, comparison->count))
		comparison->count++;
	return EDIDFLASH_OK;
}

static int byte_at(const struct edidflash_image *image, size_t offset)
{
	return offset < edidflash_image_size(image) ? edidflash_image_data(image)[offset] : ABSENT;
}

static bool differs_at(const struct comparison *comparison, size_t offset)
{
	return byte_at(comparison->before, offset) != byte_at(comparison->after, offset);
}

static void print_side(FILE *stream, const struct comparison *comparison, bool after, size_t start,
		       size_t end)
{
	enum tool_style changed = after ? TOOL_GREEN : TOOL_RED;

	for (size_t offset = start; offset < end; offset++) {
		int byte = byte_at(after ? comparison->after : comparison->before, offset);

		if (byte == ABSENT)
			fputs(" --", stream);
		else
			print_styled(stream, differs_at(comparison, offset) ? changed : TOOL_DIM,
				     " %02x", (unsigned int)byte);
	}
}

static void print_bytes(FILE *stream, const struct comparison *comparison, size_t start, size_t end)
{
	print_side(stream, comparison, false, start, end);
	fputs(" |", stream);
	print_side(stream, comparison, true, start, end);
	fputc('\n', stream);
}

/* Rows that are equal, or that one image lacks, would tell nothing. */
static void print_rows(FILE *stream, const struct comparison *comparison,
		       const struct edidflash_change *change)
{
	size_t shared = MIN(edidflash_image_size(comparison->before),
			    edidflash_image_size(comparison->after));
	size_t end = MIN(change->offset + change->size, shared);

	for (size_t start = change->offset; start < end; start += BYTES_PER_ROW) {
		size_t size = MIN(end - start, BYTES_PER_ROW);

		if (!memcmp(edidflash_image_data(comparison->before) + start,
			    edidflash_image_data(comparison->after) + start, size))
			continue;
		fprintf(stream, "      0x%02zx %*s", start, (int)(BYTES_PER_ROW - size) * 3, "");
		print_bytes(stream, comparison, start, start + size);
	}
}

static void format_range(char *text, size_t size, size_t first, size_t last, bool unicode)
{
	if (first == last)
		snprintf(text, size, "0x%02zx", first);
	else
		snprintf(text, size, "0x%02zx%s0x%02zx", first, unicode ? "–" : "-", last);
}

/* Prints @text and, at the right margin, the field's bytes. False if there is no room for both. */
static bool print_beside(FILE *stream, const char *text, const struct comparison *comparison,
			 const struct edidflash_change *change)
{
	int columns = (int)tool_columns(stream);
	/* Where the bar between the two sides stands, so that the bars line up. */
	int bar = (columns ? MIN(columns, WIDEST) : WIDEST) - 3 * BYTES_BESIDE - 3;
	int gap = bar - (int)(tool_text_width(text, strlen(text)) + 3 * change->size);

	if (change->size > BYTES_BESIDE || gap < 1)
		return false;
	tool_printf(stream, "%s%*s", text, gap, "");
	print_bytes(stream, comparison, change->offset, change->offset + change->size);
	return true;
}

/* Such as: pixel clock 76.30 → 71.10 MHz, bytes 0x36–0x37      ce 1d | c6 1b */
static void print_change(FILE *stream, const struct comparison *comparison,
			 const struct edidflash_change *change)
{
	bool unicode = takes_unicode(stream);
	char range[48], *text;

	format_range(range, sizeof(range), change->offset, change->offset + change->size - 1,
		     unicode);
	if (asprintf(&text, "    %s %s %s %s%s%s, byte%s %s", change->name, change->before,
		     unicode ? "→" : "->", change->after, *change->unit ? " " : "", change->unit,
		     PLURAL(change->size), range) < 0)
		return;
	if (!print_beside(stream, text, comparison, change)) {
		fputs("    ", stream);
		print_wrapped(stream, 4, 6, text + 4);
		if (!print_beside(stream, "", comparison, change))
			print_rows(stream, comparison, change);
	}
	free(text);
}

void print_changes(FILE *stream, const char *heading, const struct comparison *comparison,
		   size_t most)
{
	const char *group = "";

	print_heading(stream, heading);
	for (size_t i = 0; i < MIN(comparison->count, most); i++) {
		const struct edidflash_change *change = edidflash_diff_get(comparison->diff, i);

		if (strcmp(change->group, group))
			tool_printf(stream, "  %s\n", change->group);
		group = change->group;
		print_change(stream, comparison, change);
	}
}

static json_t *field_hex(const struct edidflash_image *image, const struct edidflash_change *change)
{
	size_t size = edidflash_image_size(image), start = MIN(change->offset, size);

	return tool_json_hex(edidflash_image_data(image) + start, MIN(change->size, size - start));
}

json_t *changes_json(const struct comparison *comparison)
{
	const struct edidflash_change *change;
	json_t *changes = json_array();

	for (size_t i = 0; (change = edidflash_diff_get(comparison->diff, i)); i++)
		json_array_append_new(changes,
				      json_pack("{s:i, s:i, s:s, s:s, s:s, s:s, s:s, s:o, s:o}",
						"offset", (int)change->offset, "size",
						(int)change->size, "group", change->group, "name",
						change->name, "before", change->before, "after",
						change->after, "unit", change->unit, "before_hex",
						field_hex(comparison->before, change), "after_hex",
						field_hex(comparison->after, change)));
	return changes;
}

static json_t *differing_offsets(const struct comparison *comparison)
{
	const struct edidflash_change *change;
	json_t *offsets = json_array();

	for (size_t i = 0; (change = edidflash_diff_get(comparison->diff, i)); i++)
		for (size_t at = change->offset; at < change->offset + change->size; at++)
			if (differs_at(comparison, at))
				json_array_append_new(offsets, json_integer((json_int_t)at));
	return offsets;
}

static size_t offset_at(const json_t *offsets, size_t index)
{
	return (size_t)json_integer_value(json_array_get(offsets, index));
}

static void conclude_with_offsets(struct report *report, const json_t *offsets)
{
	size_t count = json_array_size(offsets), next = 0;
	char list[MOST_RANGES * sizeof(", 0x7fff–0x7fff")] = "";

	for (size_t ranges = 0; next < count && ranges < MOST_RANGES; ranges++) {
		size_t first = offset_at(offsets, next++), last = first;
		char *end = stpcpy(list + strlen(list), ranges ? ", " : "");

		while (next < count && offset_at(offsets, next) == last + 1)
			last = offset_at(offsets, next++);
		format_range(end, sizeof(list) - (size_t)(end - list), first, last,
			     takes_unicode(stderr));
	}
	report_conclude(report, "differs", "%zu byte%s: %s%s.", count,
			count == 1 ? " differs" : "s differ", list,
			next < count ? " and more" : "");
}

enum edidflash_status report_differences(struct cli *cli, const struct edidflash_image *before,
					 const struct edidflash_image *after, const char *heading)
{
	struct comparison comparison;
	enum edidflash_status status = compare(cli, before, after, &comparison);

	if (status != EDIDFLASH_OK)
		return status;
	if (comparison.count) {
		json_t *offsets = differing_offsets(&comparison);

		conclude_with_offsets(&cli->report, offsets);
		report_set(&cli->report, "offsets", offsets);
		report_flush(&cli->report);
		if (cli->report.json)
			report_set(&cli->report, "changes", changes_json(&comparison));
		else
			print_changes(stdout, heading, &comparison, SIZE_MAX);
		status = EDIDFLASH_FAULTY;
	}
	edidflash_diff_free(comparison.diff);
	return status;
}

const char *ignored_clause(const struct options *options)
{
	static const char *const clauses[] = {
		"",
		[EDIDFLASH_UNIT_SERIAL] = ", ignoring the serial",
		[EDIDFLASH_UNIT_DATE] = ", ignoring the date",
		[EDIDFLASH_UNIT_SERIAL | EDIDFLASH_UNIT_DATE] =
			", ignoring the serial and the date",
	};

	return clauses[options->ignore];
}
