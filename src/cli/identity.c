/* SPDX-License-Identifier: MIT */
#include "cli/identity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/layout.h"
#include "tool/json.h"

struct edidflash_panels *known_panels(struct cli *cli)
{
	if (!cli->panels)
		edidflash_panels_load(&cli->panels, cli->report.findings);
	return cli->panels;
}

const struct edidflash_panel *recognise_panel(struct cli *cli, const struct edidflash_image *image)
{
	return known_panels(cli) ? edidflash_panels_recognise(cli->panels, image) : NULL;
}

static json_t *state_of(const struct edidflash_image *image)
{
	struct edidflash_findings *faults = edidflash_findings_new();
	const struct edidflash_finding *fault;
	json_t *state;

	if (!faults)
		return NULL;
	edidflash_image_validate(image, faults);
	fault = edidflash_findings_error(faults);
	state = json_string(fault ? fault->code : "sound");
	edidflash_findings_free(faults);
	return state;
}

/* Any bytes decode to some maker and serial. With a header or a version, they may be meant so. */
static bool has_identity(const struct edidflash_summary *summary, const char *state)
{
	return strcmp(state, "bad-header") || summary->version == 1;
}

/* Such as: AUO 0x46ec B156XW04 V6, serial 17, sound */
static json_t *describe(const struct edidflash_summary *summary, const char *state,
			const struct edidflash_panel *panel)
{
	char *text = NULL;
	size_t size;
	FILE *stream;
	json_t *description;

	if (!has_identity(summary, state))
		return json_string("no EDID");
	stream = open_memstream(&text, &size);
	if (!stream)
		return NULL;
	if (*summary->manufacturer)
		fprintf(stream, "%s 0x%04x%s%s, ", summary->manufacturer, summary->product_code,
			*summary->model ? " " : "", summary->model);
	if (*summary->serial_text && summary->serial)
		fprintf(stream, "serial %s (%" PRIu32 "), ", summary->serial_text, summary->serial);
	else if (*summary->serial_text)
		fprintf(stream, "serial %s, ", summary->serial_text);
	else if (summary->serial)
		fprintf(stream, "serial %" PRIu32 ", ", summary->serial);
	if (panel)
		fprintf(stream, "panel:%s, ", panel->name);
	for (; *state; state++)
		fputc(*state == '-' ? ' ' : *state, stream);
	description = fclose(stream) == 0 ? tool_json_string(text) : NULL;
	free(text);
	return description;
}

json_t *identify(struct cli *cli, const struct edidflash_image *image)
{
	const struct edidflash_panel *panel = recognise_panel(cli, image);
	struct edidflash_decoded *decoded = edidflash_decode(image);
	json_t *state = state_of(image), *identity = NULL;

	if (decoded && state) {
		const struct edidflash_summary *summary = edidflash_decoded_summary(decoded);

		identity = json_pack(
			"{s:s, s:i, s:I, s:s, s:s, s:s, s:i, s:i, s:o, s:O, s:o}", "manufacturer",
			summary->manufacturer, "product_code", summary->product_code, "serial",
			(json_int_t)summary->serial, "serial_text", summary->serial_text, "name",
			summary->name, "model", summary->model, "week", summary->week, "year",
			summary->year, "panel", tool_json_string(panel ? panel->name : NULL),
			"state", state, "description",
			describe(summary, json_string_value(state), panel));
	}
	json_decref(state);
	edidflash_decoded_free(decoded);
	return identity;
}

void add_maker_name(json_t *identity)
{
	static const char *const paths[] = { "/usr/share/hwdata/pnp.ids",
					     "/usr/share/misc/pnp.ids" };
	const char *id = json_text(identity, "manufacturer"), *name = NULL;
	size_t length = strlen(id);
	FILE *file = NULL;
	char line[256];

	for (size_t i = 0; length && !file && i < ARRAY_SIZE(paths); i++)
		file = fopen(paths[i], "re");
	while (file && !name && fgets(line, sizeof(line), file)) {
		if (!strncmp(line, id, length) && line[length] == '\t') {
			line[strcspn(line, "\n")] = '\0';
			name = line + length + 1;
		}
	}
	json_object_set_new(identity, "manufacturer_name", tool_json_string(name));
	if (file)
		fclose(file);
}
