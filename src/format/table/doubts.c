/* SPDX-License-Identifier: MIT */
#include "format/table/doubts.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/findings.h"
#include "edid/block.h"

/* Items of a sentence, gathered in memory. */
struct list {
	FILE *out;
	char *text;
	size_t size, count;
	bool failed;
};

/* Appends an item, after @separator unless it is the first. */
PRINTF_LIKE(3, 4) static void add(struct list *list, const char *separator, const char *format, ...)
{
	va_list args;

	if (!list->count++)
		list->out = open_memstream(&list->text, &list->size);
	else if (list->out)
		fputs(separator, list->out);
	list->failed |= !list->out;
	if (list->failed)
		return;
	va_start(args, format);
	list->failed = vfprintf(list->out, format, args) < 0;
	va_end(args);
}

/* Completes the text, which the caller frees; returns false if memory ran out. */
static bool finish(struct list *list)
{
	return !(list->out && fclose(list->out)) && !list->failed;
}

static void add_doubt(struct list *list, size_t offset, const struct ef_table_byte *byte)
{
	add(list, ", ", "0x%02zx (", offset);
	for (size_t i = 0; i < byte->value.count; i++)
		add(list, i ? " or " : "", "%02x", byte->value.candidates[i]);
	if (byte->value.count)
		add(list, "", "? line %zu)", byte->line);
	else if (byte->line)
		add(list, "", "illegible, line %zu)", byte->line);
	else
		add(list, "", "no row)");
}

enum edidflash_status ef_report_doubts(const struct ef_table *table,
				       const enum ef_verdict *verdicts,
				       struct edidflash_findings *findings)
{
	struct list doubts = { 0 }, options = { 0 };
	bool complete;

	for (size_t at = 0; at < table->preview->size; at++) {
		if (verdicts[at] != EF_IN_DOUBT)
			continue;
		add_doubt(&doubts, at, &table->bytes[at]);
		add(&options, " ", "--set 0x%02zx=0x__", at);
	}
	complete = finish(&doubts);
	complete &= finish(&options);
	if (complete) {
		ef_report(findings, EDIDFLASH_ERROR, "table-doubts",
			  "The table at line %zu leaves %zu byte%s in doubt: %s.", table->line,
			  options.count, PLURAL(options.count), doubts.text);
		ef_advise(findings,
			  "Look up the hex value%s in the datasheet itself, and run the command "
			  "again with the blanks filled in: %s",
			  PLURAL(options.count), options.text);
	}
	free(doubts.text);
	free(options.text);
	return complete ? EDIDFLASH_BAD_IMAGE : ef_no_memory(findings);
}

enum edidflash_status ef_report_wrong_answers(const struct ef_table *table,
					      const enum ef_verdict *verdicts, size_t start,
					      struct edidflash_findings *findings)
{
	struct list answered = { 0 }, disputed = { 0 };
	bool complete;

	for (size_t at = start; at < start + EF_BLOCK; at++) {
		const struct ef_table_byte *byte = &table->bytes[at];

		if (verdicts[at] == EF_ANSWERED)
			add(&answered, ", ", "0x%02zx", at);
		else if (byte->value.certainty < EF_SURE && byte->value.count > 1)
			add_doubt(&disputed, at, byte);
	}
	complete = finish(&answered);
	complete &= finish(&disputed);
	if (complete) {
		ef_report(findings, EDIDFLASH_ERROR, "table-checksum",
			  "With what was given for %s, the table's checksum does not come right.",
			  answered.text);
		ef_advise(findings,
			  "Check your answers against the datasheet%s%s. If its own checksum is "
			  "wrong, answer 0x%02zx too and add --fix-checksum.",
			  disputed.count ? ", then these bytes, whose columns disagree: " : "",
			  disputed.count ? disputed.text : "", start + EF_CHECKSUM);
	}
	free(answered.text);
	free(disputed.text);
	return complete ? EDIDFLASH_BAD_IMAGE : ef_no_memory(findings);
}

enum edidflash_status ef_report_choices(const struct ef_table *table,
					const enum ef_verdict *verdicts,
					const struct edidflash_image *image,
					struct edidflash_findings *findings)
{
	struct list choices = { 0 };
	bool complete;

	for (size_t at = 0; at < image->size; at++) {
		const struct ef_table_byte *byte = &table->bytes[at];

		if (verdicts[at] == EF_BY_CHECKSUM)
			ef_report(findings, EDIDFLASH_NOTE, "table-settled",
				  "Line %zu leaves byte 0x%02zx in doubt; the checksum settles it "
				  "as %02x, which is printed there.",
				  byte->line, at, image->data[at]);
		else if (verdicts[at] == EF_AS_READ && byte->value.certainty == EF_PREVAILING &&
			 byte->value.count > 1)
			add(&choices, ", ", "0x%02zx (%02x, line %zu)", at, image->data[at],
			    byte->line);
	}
	complete = finish(&choices);
	if (complete && choices.count)
		ef_report(findings, EDIDFLASH_NOTE, "table-outvoted",
			  "Where the table prints more than one value, the better attested was "
			  "taken: %s.",
			  choices.text);
	free(choices.text);
	return complete ? EDIDFLASH_OK : ef_no_memory(findings);
}
