/* SPDX-License-Identifier: MIT */
#include "format/table/table.h"

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "format/table/align.h"
#include "format/table/bytes.h"
#include "format/table/fold.h"
#include "format/table/listing.h"
#include "format/table/numbering.h"
#include "format/table/scan.h"

/* Enough to reach the version, from wherever a sighting starts. */
enum {
	PROBE_LINES = 128
};

/* Counts lines as it is moved through a text. */
struct line_counter {
	const char *at;
	size_t line;
};

static size_t count_newlines(const char *start, const char *end)
{
	size_t count = 0;

	for (; (start = memchr(start, '\n', end - start)); start++)
		count++;
	return count;
}

static size_t line_of(struct line_counter *counter, const char *at)
{
	if (at >= counter->at)
		counter->line += count_newlines(counter->at, at);
	else
		counter->line -= count_newlines(at, counter->at);
	counter->at = at;
	return counter->line;
}

static struct ef_table *new_table(size_t size)
{
	struct ef_table *table = calloc(1, sizeof(*table));
	uint8_t *zeros = calloc(size, 1);

	if (table && zeros)
		table->preview = edidflash_image_new(zeros, size);
	free(zeros);
	if (table && table->preview)
		return table;
	free(table);
	return NULL;
}

/* Copies @slots into @table, and moves @end past the last of their rows. */
static void keep_slots(struct ef_table *table, const struct ef_slot *slots,
		       struct line_counter *counter, const char **end)
{
	for (size_t at = 0; at < table->preview->size; at++) {
		struct ef_table_byte *byte = &table->bytes[at];
		const struct ef_row *row = slots[at].row;

		byte->value = slots[at].value;
		if (at < EF_HEADER_SIZE)
			byte->value = (struct ef_value){ EF_SURE, { ef_header[at] }, 1 };
		if (byte->value.certainty >= EF_PREVAILING)
			table->preview->data[at] = byte->value.candidates[0];
		if (!row)
			continue;
		byte->line = line_of(counter, row->line.start);
		/* Any line with a number in it may stand in for a lost row. */
		if (row->value.certainty < EF_PREVAILING)
			continue;
		table->line = MIN(table->line, byte->line);
		*end = MAX(*end, row->line.end);
	}
}

/* What the checksum settles is no doubt, and lets the same EDID in another form be recognised. */
static void complete_preview(struct ef_table *table)
{
	struct edidflash_image *image;

	if (ef_table_take(table, NULL, NULL, &image, NULL) != EDIDFLASH_OK)
		return;
	memcpy(table->preview->data, image->data, image->size);
	edidflash_image_free(image);
}

static struct ef_table *assemble(const struct ef_rows *rows, size_t size,
				 struct line_counter *counter, const char **end)
{
	struct ef_slot *slots = calloc(size, sizeof(*slots));
	struct ef_table *table = new_table(size);

	if (table)
		table->bytes = calloc(size, sizeof(*table->bytes));
	if (slots && table && table->bytes && ef_align_rows(rows, slots, size)) {
		*end = rows->row[0].line.end;
		table->line = line_of(counter, rows->row[rows->count - 1].line.start);
		keep_slots(table, slots, counter, end);
		complete_preview(table);
	} else {
		ef_table_free(table);
		table = NULL;
	}
	free(slots);
	return table;
}

static bool has_lines(struct ef_stretch text, size_t count)
{
	struct ef_stretch line;

	while (count && ef_cut_line(&text, &line))
		count--;
	return !count;
}

static struct ef_stretch first_lines(struct ef_stretch text, size_t count)
{
	struct ef_stretch rest = text, line;

	while (count-- && ef_cut_line(&rest, &line))
		text.end = line.end;
	return text;
}

/* The two readers leave @end where the search goes on, and return false if memory ran out. */
static bool read_datasheet(const struct ef_sighting *sighting, struct line_counter *counter,
			   struct ef_table **table, const char **end)
{
	struct ef_layout layout;
	struct ef_rows rows;
	bool is_edid;
	size_t size;

	*end = sighting->text.end;
	if (!has_lines(sighting->text, EF_MIN_ROWS) || !ef_infer_layout(sighting->text, &layout))
		return true;
	if (layout.addresses)
		layout.fold = ef_infer_fold(sighting->text, &layout);
	/* A log of registers is long, and its first rows are enough to dismiss it. */
	if (!ef_read_rows(first_lines(sighting->text, PROBE_LINES), &layout, &rows))
		return false;
	ef_renumber_rows(&rows);
	is_edid = sighting->sign == EF_SIGN_BARE_HEADER || ef_rows_look_like_edid(&rows);
	free(rows.row);
	if (!is_edid)
		return true;
	if (!ef_read_rows(sighting->text, &layout, &rows))
		return false;
	ef_renumber_rows(&rows);
	size = ef_rows_extent(&rows);
	if (size)
		*table = assemble(&rows, size, counter, end);
	free(rows.row);
	return !size || *table;
}

/* A listing that was changed in any way is left to be found again, as a datasheet's table. */
static bool read_listing(const struct ef_sighting *sighting, struct line_counter *counter,
			 struct ef_table **table, const char **end)
{
	struct ef_stretch text = sighting->text, title, rows;
	size_t size;

	ef_cut_line(&text, &title);
	size = ef_listing_size(title);
	*end = title.end;
	if (!ef_read_listing(text, NULL, size, &rows))
		return true;
	*table = new_table(size);
	if (!*table)
		return false;
	ef_read_listing(text, (*table)->preview->data, size, &rows);
	(*table)->line = line_of(counter, rows.start);
	*end = rows.end;
	return true;
}

enum edidflash_status ef_table_find(const char *text, size_t size, struct ef_table_cursor *cursor,
				    struct ef_table **table, struct edidflash_findings *findings)
{
	struct ef_stretch rest = { text + cursor->offset, text + size };
	struct line_counter counter = { rest.start, cursor->newlines + 1 };
	struct ef_sighting sighting;

	*table = NULL;
	while (!*table && ef_sight_table(rest, &sighting)) {
		bool done = sighting.sign == EF_SIGN_TITLE
				    ? read_listing(&sighting, &counter, table, &rest.start)
				    : read_datasheet(&sighting, &counter, table, &rest.start);

		if (!done)
			return ef_no_memory(findings);
	}
	if (*table)
		*cursor = (struct ef_table_cursor){ rest.start - text,
						    line_of(&counter, rest.start) - 1 };
	return EDIDFLASH_OK;
}

void ef_table_free(struct ef_table *table)
{
	if (!table)
		return;
	edidflash_image_free(table->preview);
	free(table->bytes);
	free(table);
}

size_t ef_table_line(const struct ef_table *table)
{
	return table->line;
}

const struct edidflash_image *ef_table_preview(const struct ef_table *table)
{
	return table->preview;
}
