/* SPDX-License-Identifier: MIT */
#include "format/parse.h"

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "format/readers.h"

/* Files that users may mistake for an EDID, and what to do with them. */
static const struct container {
	const char *magic, *name, *advice;
} containers[] = {
	{ "%PDF-", "a PDF document", "Turn it into text first: pdftotext -layout FILE." },
	{ "PK\3\4", "a ZIP archive or an office document",
	  "Unpack it, or save it as CSV or text." },
	{ "\xd0\xcf\x11\xe0", "an office document", "Save it as CSV or text." },
	{ "\x1f\x8b\x08", "compressed with gzip", "Unpack it first." },
	{ "\3757zXZ", "compressed with xz", "Unpack it first." },
	{ "\x28\xb5\x2f\xfd", "compressed with zstd", "Unpack it first." },
	{ "\x89PNG", "a picture", "Copy the bytes as text." },
};

static const struct container *find_container(const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(containers); i++) {
		size_t length = strlen(containers[i].magic);

		if (size >= length && !memcmp(data, containers[i].magic, length))
			return &containers[i];
	}
	return NULL;
}

/* Returns the start of line number @line, given that of an earlier one. */
static const char *seek_line(struct ef_document *text, const char *p, size_t line)
{
	for (size_t at = ef_document_line(text, p); at < line && p < text->end; at++)
		p = MIN(strchrnul(p, '\n') + 1, text->end);
	return p;
}

static enum edidflash_status read_tables(struct ef_document *text, struct ef_finds *finds,
					 struct edidflash_findings *findings)
{
	size_t size = (size_t)(text->end - text->start);
	struct ef_table_cursor cursor = { 0 };

	for (;;) {
		struct ef_candidate entry = { .public.form = "datasheet table" };
		const char *from = text->start + cursor.offset;
		enum edidflash_status status =
			ef_table_find(text->start, size, &cursor, &entry.table, findings);
		const struct edidflash_image *preview;

		if (status != EDIDFLASH_OK || !entry.table)
			return status;
		preview = ef_table_preview(entry.table);
		entry.public.line = ef_table_line(entry.table);
		ef_document_erase(text, seek_line(text, from, entry.public.line),
				  text->start + cursor.offset);
		ef_finds_add(finds, &entry, preview->data, preview->size, EF_EDID);
	}
}

static enum edidflash_status read_text(const uint8_t *data, size_t size, struct ef_finds *finds,
				       struct edidflash_findings *findings)
{
	enum edidflash_status status;
	struct ef_document text;

	if (!ef_document_decode(&text, data, size))
		return ef_no_memory(findings);
	ef_document_decode_mail(&text);
	status = read_tables(&text, finds, findings);
	if (status == EDIDFLASH_OK) {
		ef_read_strings(&text, finds);
		ef_document_unwrap(&text);
		ef_read_records(&text, finds);
		ef_read_base64(&text, finds);
		ef_read_pairs(&text, finds);
		ef_read_dumps(&text, finds);
		if (finds->rank != EF_EDID)
			ef_read_reflowed_tables(&text, finds);
	}
	free(text.start);
	return status;
}

/* Numbers without a header may be anything, unless they are in the manner of a dump. */
static bool found_nothing(const struct ef_finds *finds)
{
	enum ef_flaw_kind flaw = finds->latest ? finds->latest->flaw.kind : EF_NO_FLAW;

	return finds->rank == EF_SCRAP && flaw != EF_UNREAD_BYTE && flaw != EF_BAD_RECORD &&
	       flaw != EF_RECORD_COUNT && flaw != EF_UNKNOWN_BYTE_ORDER;
}

/* UTF-16 has NULs too, but not in a row. */
static bool looks_like_text(const uint8_t *data, size_t size)
{
	size_t strange = 0;

	for (size_t i = 1; i < size; i++)
		strange += data[i] ? data[i] == 0xff ||
					     (data[i] < ' ' && !strchr("\t\n\f\r\033", data[i]))
				   : !data[i - 1];
	return strange <= size / EF_BLOCK;
}

/* Text of just this size may be a chip's content as well as a note without an EDID. */
static bool is_size_of_small_chip(size_t size)
{
	return size == EF_BLOCK || size == 2 * EF_BLOCK || size == 4 * EF_BLOCK;
}

/* A chip's content is taken whole, whatever it is, so that any backup can be written back. */
static void read_binary(const uint8_t *data, size_t size, struct ef_finds *finds)
{
	bool may_be_chip = size <= EDIDFLASH_MAX_SIZE && !find_container(data, size) &&
			   (!looks_like_text(data, size) ||
			    (is_size_of_small_chip(size) && found_nothing(finds)));

	if (!may_be_chip || size % EF_BLOCK)
		ef_split_container(finds, data, size);
	if (may_be_chip && finds->rank == EF_SCRAP)
		ef_split_raw(finds, data, size);
}

static bool mentions(const uint8_t *data, size_t size, const char *word)
{
	return memmem(data, size, word, strlen(word)) != NULL;
}

static bool names_fields(const uint8_t *data, size_t size)
{
	return mentions(data, size, "Header") && mentions(data, size, "Checksum");
}

static bool hints_at_table(const uint8_t *data, size_t size)
{
	return mentions(data, size, "11111111") || mentions(data, size, "1111 1111") ||
	       names_fields(data, size);
}

static enum edidflash_status report_nothing(const uint8_t *data, size_t size,
					    const struct ef_finds *finds,
					    struct edidflash_findings *findings)
{
	const struct container *container = find_container(data, size);
	const struct ef_candidate *nearest = finds->latest;

	if (container) {
		ef_report(findings, EDIDFLASH_ERROR, "no-edid",
			  "No EDID was found: the file is %s.", container->name);
		ef_advise(findings, "%s", container->advice);
	} else {
		ef_report(findings, EDIDFLASH_ERROR, "no-edid",
			  "No EDID was found: the file has no dump that starts with 00 ff ff ff ff "
			  "ff ff 00 or comes to whole blocks of 128 bytes.");
		ef_advise(
			findings, "%sedidflash-formats(5) lists the forms that can be read.",
			hints_at_table(data, size)
				? "If it has a datasheet's table, the rows could not be made out: "
				  "convert the PDF with pdftotext -layout. "
				: "");
	}
	/* It may be a dump that lost its first row. */
	if (nearest && nearest->image->size > EF_BLOCK / 2)
		ef_flaw_report(&nearest->flaw, nearest->public.form, nearest->public.line,
			       findings);
	return EDIDFLASH_BAD_IMAGE;
}

enum edidflash_status ef_parse(const uint8_t *data, size_t size, struct ef_finds *finds,
			       struct edidflash_findings *findings)
{
	if (size == 0)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "empty-file", "The file is empty.");
	if (ef_resembles_edid(data, size)) {
		ef_split_raw(finds, data, size);
	} else {
		enum edidflash_status status = read_text(data, size, finds, findings);

		if (status != EDIDFLASH_OK)
			return status;
		if (finds->rank != EF_EDID)
			read_binary(data, size, finds);
	}
	ef_finds_finish(finds);
	if (finds->out_of_memory)
		return ef_no_memory(findings);
	if (finds->too_many)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "too-many-edids",
			       "The file holds more than %d different EDIDs.", EF_MOST_ENTRIES);
	/* The cells of a table make scraps of all kinds. */
	if (found_nothing(finds) || (finds->rank == EF_SCRAP && names_fields(data, size)))
		return report_nothing(data, size, finds, findings);
	return EDIDFLASH_OK;
}
