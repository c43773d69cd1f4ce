/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "cli/hexmap.h"
#include "cli/identity.h"
#include "cli/input.h"
#include "cli/layout.h"
#include "tool/json.h"

enum {
	MANUFACTURER_OFFSET = 8,
};

static void print_line(const struct edidflash_field *line, const json_t *identity)
{
	const char *maker = json_text(identity, "manufacturer_name");

	if (line->offset == MANUFACTURER_OFFSET && *maker)
		print_entry(stdout, line->name, "%s (%s)", line->value, maker);
	else
		print_entry(stdout, line->name, "%s", line->value);
	if (line->fault) {
		fputs(tool_style(stdout, TOOL_RED), stdout);
		print_entry(stdout, *line->value ? "" : line->name, "! %s", line->fault);
		fputs(tool_style(stdout, TOOL_PLAIN), stdout);
	}
}

static void print_overview(const struct edidflash_decoded *decoded, const json_t *identity)
{
	const char *panel = json_text(identity, "panel"), *group = "";
	const struct edidflash_field *line;

	for (size_t i = 0; (line = edidflash_decoded_overview(decoded, i)); i++) {
		if (strcmp(line->group, group))
			print_heading(stdout, line->group);
		group = line->group;
		if (line->offset == MANUFACTURER_OFFSET && *panel)
			print_entry(stdout, "panel", "%s; wiring: edidflash panels %s", panel,
				    panel);
		print_line(line, identity);
	}
}

static json_t *timings_json(const struct edidflash_decoded *decoded)
{
	const struct edidflash_timing *t;
	json_t *timings = json_array();

	for (size_t i = 0; (t = edidflash_decoded_timing(decoded, i)); i++) {
		json_t *timing = json_pack("{s:i, s:i, s:i, s:f, s:b, s:i}", "width", t->width,
					   "height", t->height, "pixel_clock_khz",
					   t->pixel_clock_khz, "refresh_hz", t->refresh_hz,
					   "interlaced", t->interlaced, "offset", (int)t->offset);

		json_object_update_new(timing, json_pack("{s:i, s:i, s:i, s:i, s:i, s:i, s:i, s:i}",
							 "h_blank", t->h_blank, "h_front",
							 t->h_front, "h_sync", t->h_sync, "v_blank",
							 t->v_blank, "v_front", t->v_front,
							 "v_sync", t->v_sync, "width_mm",
							 t->width_mm, "height_mm", t->height_mm));
		json_array_append_new(timings, timing);
	}
	return timings;
}

static json_t *display_json(const struct edidflash_summary *s)
{
	static const char *const inputs[] = {
		[EDIDFLASH_INPUT_ANALOG] = "analog", [EDIDFLASH_INPUT_DIGITAL] = "digital",
		[EDIDFLASH_INPUT_DVI] = "dvi",	     [EDIDFLASH_INPUT_HDMI] = "hdmi",
		[EDIDFLASH_INPUT_MDDI] = "mddi",     [EDIDFLASH_INPUT_DISPLAYPORT] = "displayport",
	};
	json_t *colour = json_pack("{s:[f,f], s:[f,f], s:[f,f], s:[f,f]}", "red", s->red.x,
				   s->red.y, "green", s->green.x, s->green.y, "blue", s->blue.x,
				   s->blue.y, "white", s->white.x, s->white.y);

	return json_pack("{s:o, s:s, s:i, s:i, s:i, s:o}", "edid_version",
			 json_sprintf("%u.%u", s->version, s->revision), "input", inputs[s->input],
			 "bits_per_colour", s->bits_per_colour, "width_cm", s->width_cm,
			 "height_cm", s->height_cm, "colour", colour);
}

typedef const struct edidflash_field *field_getter(const struct edidflash_decoded *decoded,
						   size_t index);

static json_t *fields_json(const struct edidflash_decoded *decoded, field_getter *get)
{
	const struct edidflash_field *field;
	json_t *fields = json_array();

	for (size_t i = 0; (field = get(decoded, i)); i++)
		json_array_append_new(fields,
				      json_pack("{s:i, s:i, s:s, s:s, s:s, s:s, s:s?}", "offset",
						(int)field->offset, "size", (int)field->size,
						"topic", topic_name(field->topic), "group",
						field->group, "name", field->name, "value",
						field->value, "fault", field->fault));
	return fields;
}

static void add_json(struct cli *cli, const struct edidflash_image *image,
		     const struct edidflash_decoded *decoded, json_t *identity)
{
	struct report *report = &cli->report;

	report_merge(report, json_incref(identity));
	report_merge(report, display_json(edidflash_decoded_summary(decoded)));
	report_set(report, "timings", timings_json(decoded));
	report_set(report, "overview", fields_json(decoded, edidflash_decoded_overview));
	if (has_option(&cli->options, OPTION_BYTES))
		report_set(report, "fields", fields_json(decoded, edidflash_decoded_field));
	report_set(report, "size", json_integer((json_int_t)edidflash_image_size(image)));
	report_set(report, "hex", tool_json_image(image));
	report_conclude(report, "ok", "%s", json_text(identity, "description"));
}

static enum edidflash_status show(struct cli *cli, const struct edidflash_image *image)
{
	struct edidflash_decoded *decoded = edidflash_decode(image);
	json_t *identity = decoded ? identify(cli, image) : NULL;

	if (!identity) {
		edidflash_decoded_free(decoded);
		return report_no_memory(&cli->report);
	}
	add_maker_name(identity);
	report_flush(&cli->report);
	if (cli->report.json)
		add_json(cli, image, decoded, identity);
	else if (has_option(&cli->options, OPTION_BYTES))
		print_hex_map(image, decoded);
	else
		print_overview(decoded, identity);
	json_decref(identity);
	edidflash_decoded_free(decoded);
	return edidflash_image_validate(image, cli->report.findings);
}

static enum edidflash_status run_show(struct cli *cli)
{
	struct edidflash_image *image;
	enum edidflash_status status = load_for_study(cli, 0, &image);

	if (image)
		status = worse_status(status, show(cli, image));
	edidflash_image_free(image);
	return status;
}

const struct command show_command = {
	.name = "show",
	.operands = "IMAGE",
	.least_operands = 1,
	.most_operands = 1,
	.options = IMAGE_OPTIONS | OPT(BYTES),
	.summary = "sum up what an EDID says",
	.description =
		"Prints the identity, size, colour points, timings, texts and extensions. A\n"
		"damaged image is shown too, with its faults marked and exit status 1.\n",
	.examples = "edidflash show HDMI-A-1\n"
		    "xrandr --verbose | edidflash show - --pick 2 --bytes\n",
	.json_defaults = "{\"timings\": []}",
	.run = run_show,
};
