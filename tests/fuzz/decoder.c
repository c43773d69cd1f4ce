/* SPDX-License-Identifier: MIT */
/*
 * Any bytes can be decoded, compared, checked and edited. The input's whole blocks are the image,
 * or all of it if it has none; what is left over is settings, one to a line.
 */
#include "require.h"

enum {
	BLOCK = EDIDFLASH_BLOCK_SIZE,
	MOST_SETTINGS = 8,
};

static void require_printable(const char *text)
{
	for (; *text; text++)
		require(*text >= ' ' && *text <= '~');
}

static void require_printable_field(const struct edidflash_field *field)
{
	require_printable(field->group);
	require_printable(field->name);
	require_printable(field->value);
	if (field->fault)
		require_printable(field->fault);
}

static void decode(const struct edidflash_image *image)
{
	struct edidflash_decoded *decoded = edidflash_decode(image);
	const struct edidflash_summary *summary = edidflash_decoded_summary(decoded);
	const struct edidflash_timing *timing;
	const struct edidflash_field *field;
	size_t covered = 0;

	require_printable(summary->manufacturer);
	require_printable(summary->serial_text);
	require_printable(summary->model);
	for (size_t i = 0; (field = edidflash_decoded_field(decoded, i)); i++) {
		require(field->offset == covered);
		require_printable_field(field);
		covered += field->size;
	}
	require(covered == edidflash_image_size(image));
	for (size_t i = 0; (field = edidflash_decoded_overview(decoded, i)); i++)
		require_printable_field(field);
	for (size_t i = 0; (timing = edidflash_decoded_timing(decoded, i)); i++)
		require(timing->offset < covered && timing->refresh_hz >= 0);
	edidflash_decoded_free(decoded);
}

static void compare(const struct edidflash_image *before, const struct edidflash_image *after,
		    unsigned int ignored)
{
	struct edidflash_diff *diff = edidflash_diff_new(before, after, ignored);
	const struct edidflash_change *change;
	size_t end = 0;

	for (size_t i = 0; (change = edidflash_diff_get(diff, i)); i++) {
		require(change->offset >= end && change->size > 0);
		require_printable(change->before);
		require_printable(change->after);
		end = change->offset + change->size;
	}
	require(ignored || (end == 0) == same_bytes(before, after));
	edidflash_diff_free(diff);
}

static void check(const struct edidflash_image *image, size_t choice)
{
	static struct edidflash_panels *panels;
	struct edidflash_findings *findings = edidflash_findings_new();
	const struct edidflash_panel *panel;

	if (!panels)
		require(edidflash_panels_load(&panels, NULL) == EDIDFLASH_OK);
	panel = edidflash_panels_recognise(panels, image);
	if (edidflash_image_check(image, panel ? panel : edidflash_panels_get(panels, choice % 8),
				  findings) != EDIDFLASH_OK)
		require(edidflash_findings_get(findings, 0));
	edidflash_findings_free(findings);
}

static struct edidflash_image *edit(const struct edidflash_image *image, char *lines,
				    enum edidflash_strictness strictness)
{
	struct edidflash_image *edited =
		edidflash_image_new(edidflash_image_data(image), edidflash_image_size(image));
	struct edidflash_findings *findings = edidflash_findings_new();
	const char *settings[MOST_SETTINGS];
	size_t count = 0;

	while (lines && *lines && count < MOST_SETTINGS)
		settings[count++] = strsep(&lines, "\n");
	if (edidflash_image_edit(edited, settings, count, strictness, findings) != EDIDFLASH_OK)
		require(edidflash_findings_error(findings) && same_bytes(edited, image));
	else if (strictness != EDIDFLASH_AS_IS)
		require(edidflash_image_validate(edited, NULL) == EDIDFLASH_OK);
	edidflash_findings_free(findings);
	return edited;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	size_t image_size = size < BLOCK ? size : size - size % BLOCK;
	struct edidflash_image *image = edidflash_image_new(data, image_size), *edited, *tail;
	char lines[BLOCK] = "";
	unsigned int choice;

	if (!image)
		return 0;
	choice = data[image_size - 1];
	memcpy(lines, data + image_size, size - image_size);
	/* The last bytes give a second image, which may end within a block. */
	tail = edidflash_image_new(data + size / 2 / BLOCK * BLOCK,
				   size - size / 2 / BLOCK * BLOCK);
	decode(image);
	check(image, choice);
	edited = edit(image, lines, choice % (EDIDFLASH_AS_IS + 1));
	edidflash_image_keep(edited, tail, choice >> 2 & 3, NULL);
	compare(edited, choice & 0x10 ? image : tail, choice >> 5 & 3);
	edidflash_image_free(tail);
	edidflash_image_free(edited);
	edidflash_image_free(image);
	return 0;
}
