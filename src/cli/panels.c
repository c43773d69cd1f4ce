/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "cli/identity.h"
#include "cli/layout.h"
#include "tool/json.h"
#include "tool/text.h"

/* A few words, returned by value. */
struct phrase {
	char text[160];
};

static struct phrase range_phrase(struct edidflash_range range, const char *unit)
{
	struct phrase phrase = { "" };

	if (range.min > 0 && range.max > range.min)
		snprintf(phrase.text, sizeof(phrase), "%g to %g%s", range.min, range.max, unit);
	else if (range.min > 0)
		snprintf(phrase.text, sizeof(phrase), "%s%g%s", range.max > 0 ? "" : "at least ",
			 range.min, unit);
	else if (range.max > 0)
		snprintf(phrase.text, sizeof(phrase), "at most %g%s", range.max, unit);
	return phrase;
}

static struct phrase pins_phrase(const struct edidflash_wire *wire)
{
	struct phrase phrase;

	snprintf(phrase.text, sizeof(phrase), "pin%s", PLURAL(wire->pin_count));
	for (size_t i = 0; i < wire->pin_count; i++) {
		size_t used = strlen(phrase.text);

		snprintf(phrase.text + used, sizeof(phrase) - used, "%s %u", i ? "," : "",
			 wire->pins[i]);
	}
	return phrase;
}

static void print_wiring(const struct edidflash_panel *panel)
{
	const struct edidflash_wire *wire;

	print_heading(stdout, "Wiring");
	print_entry(stdout, "interface", "%s", panel->interface);
	if (panel->connector_pins)
		print_entry(stdout, "connector", "%u pins%s%s", panel->connector_pins,
			    *panel->connector ? ", " : "", panel->connector);
	else
		print_entry(stdout, "connector", "%s", panel->connector);
	print_entry(stdout, "plug", "%s", panel->plug);
	for (size_t i = 0; (wire = edidflash_panel_wire(panel, i)); i++)
		print_entry(stdout, wire->label, "%s", pins_phrase(wire).text);
	fputs(tool_style(stdout, TOOL_YELLOW), stdout);
	print_entry(stdout, "caution", "%s", panel->caution);
	fputs(tool_style(stdout, TOOL_PLAIN), stdout);
	print_entry(stdout, "supply", "%s", range_phrase(panel->supply_v, " V").text);
	if (panel->power_on_wait_ms)
		print_entry(stdout, "after power-on", "wait %u ms", panel->power_on_wait_ms);
	if (panel->least_off_ms)
		print_entry(stdout, "after power-off", "stay off for %u ms", panel->least_off_ms);
}

static void print_colour(const char *label, const struct edidflash_colour_range *colour)
{
	struct phrase x = range_phrase(colour->x, ""), y = range_phrase(colour->y, "");

	print_entry(stdout, label, "%s%s%s%s%s", *x.text ? "x " : "", x.text,
		    *x.text && *y.text ? ", " : "", *y.text ? "y " : "", y.text);
}

static void print_limits(const struct edidflash_panel *panel)
{
	print_heading(stdout, "Limits");
	if (panel->width)
		print_entry(stdout, "resolution", "%ux%u", panel->width, panel->height);
	if (panel->width_mm > 0)
		print_entry(stdout, "active area", "%g x %g mm", panel->width_mm, panel->height_mm);
	print_entry(stdout, "pixel clock", "%s", range_phrase(panel->clock_mhz, " MHz").text);
	print_entry(stdout, "refresh rate", "%s", range_phrase(panel->refresh_hz, " Hz").text);
	print_entry(stdout, "horizontal blank", "%s", range_phrase(panel->h_blank, " pixels").text);
	print_entry(stdout, "vertical blank", "%s", range_phrase(panel->v_blank, " lines").text);
	print_colour("red", &panel->red);
	print_colour("green", &panel->green);
	print_colour("blue", &panel->blue);
	print_colour("white", &panel->white);
}

static void print_card(const struct edidflash_panel *panel)
{
	print_heading(stdout, panel->name);
	print_entry(stdout, "maker", "%s", panel->maker);
	print_entry(stdout, "profile", "%s", *panel->path ? panel->path : "built in");
	print_entry(stdout, "EDID", "%zu bytes; to write it: edidflash write BUS panel:%s",
		    edidflash_image_size(panel->edid), *panel->path ? panel->path : panel->name);
	print_entry(stdout, "note", "%s", panel->note);
	print_wiring(panel);
	print_limits(panel);
}

static void print_table(const struct edidflash_panels *panels)
{
	const struct edidflash_panel *panel;
	int name = (int)strlen("NAME"), maker = (int)strlen("MAKER");

	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++) {
		name = MAX(name, (int)strlen(panel->name));
		maker = MAX(maker, (int)strlen(panel->maker));
	}
	print_styled(stdout, TOOL_BOLD, "%-*s  %-*s  %-11s  %-10s  PROFILE", name, "NAME", maker,
		     "MAKER", "INTERFACE", "RESOLUTION");
	putchar('\n');
	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++) {
		char resolution[32] = "";

		if (panel->width)
			snprintf(resolution, sizeof(resolution), "%ux%u", panel->width,
				 panel->height);
		tool_printf(stdout, "%-*s  %-*s  %-11s  %-10s  %s\n", name, panel->name, maker,
			    panel->maker, panel->interface, resolution,
			    *panel->path ? panel->path : "built in");
	}
}

/* What a profile leaves out is null. */
static json_t *text_json(const char *text)
{
	return tool_json_string(*text ? text : NULL);
}

static json_t *count_json(unsigned int count)
{
	return count ? json_integer(count) : json_null();
}

static json_t *real_json(double value)
{
	return value > 0 ? json_real(value) : json_null();
}

static json_t *range_json(struct edidflash_range range)
{
	return json_pack("{s:o, s:o}", "min", real_json(range.min), "max", real_json(range.max));
}

static json_t *colour_json(const struct edidflash_colour_range *colour)
{
	return json_pack("{s:o, s:o}", "x", range_json(colour->x), "y", range_json(colour->y));
}

static json_t *pins_json(const struct edidflash_panel *panel)
{
	const struct edidflash_wire *wire;
	json_t *wires = json_object();

	for (size_t i = 0; (wire = edidflash_panel_wire(panel, i)); i++) {
		json_t *pins = json_array();

		for (size_t pin = 0; pin < wire->pin_count; pin++)
			json_array_append_new(pins, json_integer(wire->pins[pin]));
		json_object_set_new(wires, wire->key, pins);
	}
	return wires;
}

static json_t *panel_json(const struct edidflash_panel *panel)
{
	json_t *object = json_object();

	json_object_set_new(object, "name", text_json(panel->name));
	json_object_set_new(object, "maker", text_json(panel->maker));
	json_object_set_new(object, "path", text_json(panel->path));
	json_object_set_new(object, "note", text_json(panel->note));
	json_object_set_new(object, "interface", text_json(panel->interface));
	json_object_set_new(object, "caution", text_json(panel->caution));
	json_object_set_new(object, "connector", text_json(panel->connector));
	json_object_set_new(object, "plug", text_json(panel->plug));
	json_object_set_new(object, "connector_pins", count_json(panel->connector_pins));
	json_object_set_new(object, "pins", pins_json(panel));
	json_object_set_new(object, "supply_v", range_json(panel->supply_v));
	json_object_set_new(object, "power_on_wait_ms", count_json(panel->power_on_wait_ms));
	json_object_set_new(object, "least_off_ms", count_json(panel->least_off_ms));
	json_object_set_new(object, "width", count_json(panel->width));
	json_object_set_new(object, "height", count_json(panel->height));
	json_object_set_new(object, "width_mm", real_json(panel->width_mm));
	json_object_set_new(object, "height_mm", real_json(panel->height_mm));
	json_object_set_new(object, "clock_mhz", range_json(panel->clock_mhz));
	json_object_set_new(object, "refresh_hz", range_json(panel->refresh_hz));
	json_object_set_new(object, "h_blank", range_json(panel->h_blank));
	json_object_set_new(object, "v_blank", range_json(panel->v_blank));
	json_object_set_new(object, "red", colour_json(&panel->red));
	json_object_set_new(object, "green", colour_json(&panel->green));
	json_object_set_new(object, "blue", colour_json(&panel->blue));
	json_object_set_new(object, "white", colour_json(&panel->white));
	json_object_set_new(object, "hex", tool_json_image(panel->edid));
	return object;
}

/* Adds the @chosen panel, or all if that is NULL. */
static void add_json(struct cli *cli, const struct edidflash_panel *chosen)
{
	const struct edidflash_panel *panel;
	json_t *list = json_array();

	if (chosen)
		json_array_append_new(list, panel_json(chosen));
	for (size_t i = 0; !chosen && (panel = edidflash_panels_get(cli->panels, i)); i++)
		json_array_append_new(list, panel_json(panel));
	report_conclude(&cli->report, "ok", "%zu panel%s.", json_array_size(list),
			PLURAL(json_array_size(list)));
	report_set(&cli->report, "panels", list);
}

static enum edidflash_status run_panels(struct cli *cli)
{
	enum edidflash_status status = known_panels(cli) ? EDIDFLASH_OK : EDIDFLASH_HOST_ERROR;
	const char *name = cli->options.operands[0];
	const struct edidflash_panel *panel = NULL;

	if (status == EDIDFLASH_OK && name)
		status = edidflash_panels_find(cli->panels, name, &panel, cli->report.findings);
	if (status != EDIDFLASH_OK)
		return status;
	report_flush(&cli->report);
	if (cli->report.json)
		add_json(cli, panel);
	else if (panel)
		print_card(panel);
	else
		print_table(cli->panels);
	return EDIDFLASH_OK;
}

const struct command panels_command = {
	.name = "panels",
	.operands = "[NAME]",
	.most_operands = 1,
	.summary = "list the known panels, or print one's wiring",
	.description =
		"Lists the panel profiles. With a NAME, or the path of a profile, prints a bench\n"
		"card: the pins, supply, waits and limits. Names match in any case, with a\n"
		"space, dot or dash. edidflash-panel(5) tells how to add your own.\n",
	.examples = "edidflash panels\n"
		    "edidflash panels 'b156xw04 v6'\n",
	.json_defaults = "{\"panels\": []}",
	.run = run_panels,
};
