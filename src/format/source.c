/* SPDX-License-Identifier: MIT */
#include <edidflash/format.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <edidflash/decode.h>

#include "base/file.h"
#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "format/parse.h"

enum {
	MOST_LISTED = 50,
};

struct edidflash_source {
	struct ef_finds finds;
};

static enum edidflash_status refuse_size(struct edidflash_findings *findings)
{
	ef_report(findings, EDIDFLASH_ERROR, "file-too-large", "The file is larger than %d MiB.",
		  EDIDFLASH_MAX_INPUT_SIZE >> 20);
	ef_advise(findings, "Cut out the part that holds the EDID.");
	return EDIDFLASH_BAD_IMAGE;
}

static enum edidflash_status refuse_entry(const struct ef_candidate *entry,
					  struct edidflash_findings *findings)
{
	ef_flaw_report(&entry->flaw, entry->public.form, entry->public.line, findings);
	return EDIDFLASH_BAD_IMAGE;
}

enum edidflash_status edidflash_source_parse(const void *data, size_t size,
					     struct edidflash_source **source,
					     struct edidflash_findings *findings)
{
	struct edidflash_source *parsed;
	enum edidflash_status status;

	*source = NULL;
	if (size > EDIDFLASH_MAX_INPUT_SIZE)
		return refuse_size(findings);
	parsed = calloc(1, sizeof(*parsed));
	if (!parsed)
		return ef_no_memory(findings);
	status = ef_parse(data, size, &parsed->finds, findings);
	if (status == EDIDFLASH_OK && parsed->finds.count == 1 &&
	    parsed->finds.entries[0]->flaw.kind)
		status = refuse_entry(parsed->finds.entries[0], findings);
	if (status == EDIDFLASH_OK)
		*source = parsed;
	else
		edidflash_source_free(parsed);
	return status;
}

enum edidflash_status edidflash_source_load(const char *path, struct edidflash_source **source,
					    struct edidflash_findings *findings)
{
	enum edidflash_status status;
	size_t size;
	char *data;
	int result = path ? ef_read_file(path, EDIDFLASH_MAX_INPUT_SIZE, &data, &size)
			  : ef_read_fd(STDIN_FILENO, EDIDFLASH_MAX_INPUT_SIZE, &data, &size);

	*source = NULL;
	if (result == -EFBIG)
		return refuse_size(findings);
	if (result == -ENOMEM)
		return ef_no_memory(findings);
	if (result < 0)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "unreadable-file",
			       "Cannot read %s: %s.", path ? path : "standard input",
			       strerror(-result));
	status = edidflash_source_parse(data, size, source, findings);
	free(data);
	return status;
}

void edidflash_source_free(struct edidflash_source *source)
{
	if (source)
		ef_finds_clear(&source->finds);
	free(source);
}

const struct edidflash_source_entry *edidflash_source_get(const struct edidflash_source *source,
							  size_t index)
{
	return index < source->finds.count ? &source->finds.entries[index]->public : NULL;
}

static void describe(const struct ef_candidate *entry, FILE *out)
{
	struct edidflash_decoded *decoded = edidflash_decode(entry->image);
	const struct edidflash_summary *summary =
		decoded ? edidflash_decoded_summary(decoded) : NULL;

	if (summary && ef_resembles_edid(entry->image->data, entry->image->size)) {
		fprintf(out, "%s%04X", summary->manufacturer, summary->product_code);
		if (*summary->model)
			fprintf(out, " \"%s\"", summary->model);
		if (*summary->serial_text)
			fprintf(out, ", serial %s", summary->serial_text);
		fputs(", ", out);
	}
	edidflash_decoded_free(decoded);
	if (entry->public.line)
		fprintf(out, "%s at line %zu", entry->public.form, entry->public.line);
	else
		fprintf(out, "at byte %zu", entry->bytes_before);
	if (entry->flaw.kind)
		fputs(", incomplete", out);
	else if (!entry->table && edidflash_image_validate(entry->image, NULL) != EDIDFLASH_OK)
		fputs(", damaged", out);
}

static enum edidflash_status list_entries(const struct ef_finds *finds,
					  struct edidflash_findings *findings)
{
	char *list = NULL;
	size_t size;
	FILE *out = open_memstream(&list, &size);

	if (!out)
		return ef_no_memory(findings);
	for (size_t i = 0; i < MIN(finds->count, MOST_LISTED); i++) {
		fprintf(out, "%s%zu: ", i ? "; " : "", i + 1);
		describe(finds->entries[i], out);
	}
	if (finds->count > MOST_LISTED)
		fprintf(out, "; and %zu more", finds->count - MOST_LISTED);
	if (fclose(out) != 0 || !list) {
		free(list);
		return ef_no_memory(findings);
	}
	ef_report(findings, EDIDFLASH_ERROR, "several-edids",
		  "The file holds %zu different %s. %s.", finds->count,
		  finds->rank == EF_EDID ? "EDIDs" : "sets of blocks, none with an EDID header",
		  list);
	ef_advise(findings, "Choose one with --pick N.");
	free(list);
	return EDIDFLASH_BAD_IMAGE;
}

static void note_surroundings(const struct ef_finds *finds, const struct ef_candidate *entry,
			      struct edidflash_findings *findings)
{
	if (entry->bytes_before)
		ef_report(findings, EDIDFLASH_NOTE, "embedded-edid",
			  "The EDID lies within other data, from byte %zu on.",
			  entry->bytes_before);
	if (entry->public.line &&
	    entry->image->size + 1 == ef_declared_size(entry->image->data, entry->image->size))
		ef_report(findings, EDIDFLASH_WARNING, "one-byte-short",
			  "The %s at line %zu is one byte short. Unless that byte is the checksum, "
			  "all after it are in the wrong place.",
			  entry->public.form, entry->public.line);
	if (entry->trimmed)
		ef_report(findings, EDIDFLASH_NOTE, "stray-bytes",
			  "What follows the first %zu bytes is not part of the EDID, and was left "
			  "out.",
			  entry->image->size);
	if (entry == finds->entries[0] && finds->count > 1 && finds->entries[1]->optional)
		ef_report(findings, EDIDFLASH_NOTE, "embedded-edid",
			  "The file does not start with an EDID, but has one at byte %zu, which "
			  "--pick 2 takes.",
			  finds->entries[1]->bytes_before);
}

enum edidflash_status edidflash_source_take(const struct edidflash_source *source, size_t pick,
					    const char **settings, size_t *count,
					    struct edidflash_image **image,
					    struct edidflash_findings *findings)
{
	const struct ef_finds *finds = &source->finds;
	const struct ef_candidate *entry;

	*image = NULL;
	if (pick > finds->count)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "bad-pick",
			       "There is no EDID number %zu: the file holds %zu.", pick,
			       finds->count);
	if (pick == 0 && finds->count > 1 && !finds->entries[1]->optional)
		return list_entries(finds, findings);
	entry = finds->entries[pick ? pick - 1 : 0];
	if (entry->flaw.kind)
		return refuse_entry(entry, findings);
	if (entry->table)
		return ef_table_take(entry->table, settings, count, image, findings);
	note_surroundings(finds, entry, findings);
	*image = edidflash_image_new(entry->image->data, entry->image->size);
	return *image ? EDIDFLASH_OK : ef_no_memory(findings);
}
