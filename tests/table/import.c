/* SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "format/table/table.h"
#include "table/sheet.h"

FILE *open_text(char **text, size_t *size)
{
	FILE *out = open_memstream(text, size);

	assert_non_null(out);
	return out;
}

size_t count_tables(const char *text)
{
	struct ef_table_cursor cursor = { 0 };
	size_t count = 0;
	struct ef_table *table;

	do {
		assert_int_equal(ef_table_find(text, strlen(text), &cursor, &table, NULL),
				 EDIDFLASH_OK);
		count += table != NULL;
		ef_table_free(table);
	} while (table);
	return count;
}

static void list_doubts(struct import *import)
{
	const struct edidflash_finding *finding = find_code(import->findings, "table-doubts");

	for (const char *at = finding ? finding->advice : ""; (at = strstr(at, "--set ")); at++)
		import->doubt[import->doubts++] = strtoul(at + strlen("--set "), NULL, 16);
}

static enum edidflash_status take_table(const char *text, const char **settings,
					struct import *import, struct edidflash_image **image)
{
	struct ef_table_cursor cursor = { 0 };
	enum edidflash_status status = EDIDFLASH_BAD_IMAGE;
	struct ef_table *table;

	assert_int_equal(ef_table_find(text, strlen(text), &cursor, &table, NULL), EDIDFLASH_OK);
	if (table)
		status = ef_table_take(table, settings, &import->edits, image, import->findings);
	ef_table_free(table);
	return status;
}

static enum edidflash_status take_file(const char *text, const char **settings,
				       struct import *import, struct edidflash_image **image)
{
	struct edidflash_source *source;
	enum edidflash_status status =
		edidflash_source_parse(text, strlen(text), &source, import->findings);

	if (status != EDIDFLASH_OK)
		return status;
	status =
		edidflash_source_take(source, 0, settings, &import->edits, image, import->findings);
	edidflash_source_free(source);
	return status;
}

static struct import *run_import(const char *text, const char *const *settings, bool as_file)
{
	struct import *import = calloc(1, sizeof(*import));
	struct edidflash_image *image = NULL;
	const char *remaining[SHEET_ROWS];

	assert_non_null(import);
	for (; settings && settings[import->edits]; import->edits++)
		remaining[import->edits] = settings[import->edits];
	import->findings = edidflash_findings_new();
	import->as_file = as_file;
	import->status = (as_file ? take_file : take_table)(text, remaining, import, &image);
	if (image) {
		import->size = edidflash_image_size(image);
		memcpy(import->data, edidflash_image_data(image), import->size);
		import->status = edidflash_image_validate(image, import->findings);
	}
	list_doubts(import);
	edidflash_image_free(image);
	return import;
}

struct import *import_text(const char *text, const char *const *settings)
{
	return run_import(text, settings, false);
}

struct import *import_file(const char *text)
{
	return run_import(text, NULL, true);
}

struct import *import_sheet(const struct sheet *sheet, const char *const *settings)
{
	char *text = print_sheet(sheet);
	struct import *import = import_text(text, settings);

	free(text);
	return import;
}

struct import *import_answered(const char *text, const struct import *first, const uint8_t *truth)
{
	const char *settings[SHEET_ROWS + 1] = { NULL };
	char answers[SHEET_ROWS][32];

	for (size_t i = 0; i < first->doubts; i++) {
		assert_in_range(first->doubt[i], 0, SHEET_BYTES - 1);
		snprintf(answers[i], sizeof(answers[i]), "0x%02zx=0x%02x", first->doubt[i],
			 truth[first->doubt[i]]);
		settings[i] = answers[i];
	}
	return run_import(text, settings, first->as_file);
}

void free_import(struct import *import)
{
	edidflash_findings_free(import->findings);
	free(import);
}

bool is_exact(const struct import *import, const uint8_t *data, size_t size)
{
	return import->status == EDIDFLASH_OK && import->size == size &&
	       !memcmp(import->data, data, size);
}
