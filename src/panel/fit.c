/* SPDX-License-Identifier: MIT */
/* An image against the limits of a panel. */
#include "panel/fit.h"

#include <math.h>

#include "edid/text.h"
#include "panel/profile.h"

/* An EDID rounds sizes to 1 cm or 1 mm (often loosely), colours to 1/1024, clocks to 10 kHz. */
#define SIZE_SLACK_MM 5.0
#define CENTIMETRE_SLACK_MM 10.0
#define COLOUR_SLACK (0.5 / 1024)
#define REFRESH_SLACK_HZ 0.5
#define CLOCK_SLACK_MHZ 0.001

struct fit {
	const struct edidflash_panel *panel;
	const struct edidflash_decoded *image;
	/* The profile's own EDID, which stands in for what the profile leaves out. */
	const struct edidflash_decoded *own;
	struct edidflash_findings *findings;
	bool is_same_product, faulty;
};

struct misfit {
	const char *code, *advice;
};

static const struct misfit bad_resolution = {
	"panel-resolution",
	"A panel cannot scale. Use an image made for this one.",
};
static const struct misfit bad_pixel_clock = {
	"panel-clock",
	"The panel may stay dark or flicker. Take the timing from its datasheet.",
};
static const struct misfit bad_refresh = {
	"panel-refresh",
	"The panel may flicker. Take the timing from its datasheet.",
};
static const struct misfit bad_blanking = {
	"panel-blanking",
	"The panel may lose sync. Take the timing from its datasheet.",
};
static const struct misfit bad_size = {
	"panel-size",
	"Desktops will scale wrongly. Make sure that the image is meant for this panel.",
};
static const struct misfit bad_colour = {
	"panel-colour",
	"Managed colours will be off. Make sure that the image is meant for this panel.",
};
static const struct misfit bad_input = {
	"panel-interface",
	"The image may be for another version of this panel. Read the version on its label.",
};
static const struct misfit bad_depth = {
	"panel-depth",
	"A source may send the wrong pixel format. Compare with the datasheet.",
};

struct quantity {
	const struct misfit *misfit;
	const char *name, *unit;
	double value, slack;
	struct edidflash_range limits;
};

PRINTF_LIKE(4, 5)
static void report(struct fit *fit, enum edidflash_severity severity, const struct misfit *misfit,
		   const char *format, ...)
{
	struct ef_text message = { 0 };
	va_list args;

	va_start(args, format);
	ef_text_vadd(&message, format, args);
	va_end(args);
	ef_report(fit->findings, severity, misfit->code, "%s", message.chars);
	ef_advise(fit->findings, "%s", misfit->advice);
	fit->faulty |= severity == EDIDFLASH_ERROR;
}

/* With up to three decimals. */
static struct ef_text number(double value)
{
	struct ef_text text = { 0 };

	ef_text_decimal(&text, value, 3);
	while (text.chars[text.length - 1] == '0')
		text.length--;
	text.length -= text.chars[text.length - 1] == '.';
	text.chars[text.length] = '\0';
	return text;
}

static struct ef_text describe_range(struct edidflash_range range)
{
	struct ef_text text = { 0 };

	if (range.max == 0)
		ef_text_add(&text, "at least %s", number(range.min).chars);
	else if (range.min == 0)
		ef_text_add(&text, "at most %s", number(range.max).chars);
	else
		ef_text_add(&text, "%s to %s", number(range.min).chars, number(range.max).chars);
	return text;
}

static bool is_low(const struct quantity *quantity)
{
	return quantity->value + quantity->slack < quantity->limits.min;
}

static bool is_high(const struct quantity *quantity)
{
	return quantity->limits.max > 0 && quantity->value - quantity->slack > quantity->limits.max;
}

static void hold(struct fit *fit, const char *subject, const struct quantity *quantity,
		 enum edidflash_severity severity)
{
	if (is_low(quantity) || is_high(quantity))
		report(fit, severity, quantity->misfit,
		       "%s has %s of %s%s; %s is specified for %s%s.", subject, quantity->name,
		       number(quantity->value).chars, quantity->unit, fit->panel->name,
		       describe_range(quantity->limits).chars, quantity->unit);
}

static bool same_resolution(const struct edidflash_timing *a, const struct edidflash_timing *b)
{
	return a->width == b->width && a->height == b->height && a->interlaced == b->interlaced;
}

/* The fastest pixel clock that the profile's own EDID has for this resolution, or 0. */
static uint32_t own_clock_khz(const struct fit *fit, const struct edidflash_timing *timing)
{
	const struct edidflash_timing *own;
	uint32_t fastest = 0;

	for (size_t i = 0; (own = edidflash_decoded_timing(fit->own, i)); i++)
		if (same_resolution(own, timing))
			fastest = MAX(fastest, own->pixel_clock_khz);
	return fastest;
}

/* Returns whether @timing has the panel's resolution. A monitor scales others, and lists them. */
static bool check_resolution(struct fit *fit, const char *subject,
			     const struct edidflash_timing *timing, bool is_preferred)
{
	const struct edidflash_timing stated = { .width = fit->panel->width,
						 .height = fit->panel->height };
	const struct edidflash_timing *native =
		stated.width ? &stated : edidflash_decoded_timing(fit->own, 0);

	if (!native || same_resolution(timing, native))
		return true;
	if (is_preferred || !own_clock_khz(fit, timing))
		report(fit, is_preferred ? EDIDFLASH_ERROR : EDIDFLASH_WARNING, &bad_resolution,
		       "%s has the resolution %ux%u%s; %s has %ux%u.", subject, timing->width,
		       timing->height, timing->interlaced ? " interlaced" : "", fit->panel->name,
		       native->width, native->height);
	return false;
}

static void check_blanking(struct fit *fit, const char *subject,
			   const struct edidflash_timing *timing, enum edidflash_severity severity)
{
	const struct quantity quantities[] = {
		{ &bad_blanking, "a horizontal blanking", " pixels", timing->h_blank, 0,
		  fit->panel->h_blank },
		{ &bad_blanking, "a vertical blanking", " lines", timing->v_blank, 0,
		  fit->panel->v_blank },
	};

	for (size_t i = 0; i < ARRAY_SIZE(quantities); i++)
		hold(fit, subject, &quantities[i], severity);
}

static void check_against_own_clock(struct fit *fit, const char *subject,
				    const struct edidflash_timing *timing)
{
	uint32_t own_khz = own_clock_khz(fit, timing);

	if (fit->panel->clock_mhz.max == 0 && own_khz && timing->pixel_clock_khz > own_khz)
		report(fit, EDIDFLASH_WARNING, &bad_pixel_clock,
		       "%s has a pixel clock of %s MHz; no limit is known for %s, but its own EDID "
		       "has %s MHz.",
		       subject, number(timing->pixel_clock_khz / 1000.0).chars, fit->panel->name,
		       number(own_khz / 1000.0).chars);
}

static void check_timing(struct fit *fit, size_t index, const struct edidflash_timing *timing,
			 const struct edidflash_timing *preferred)
{
	const struct quantity rates[] = {
		{ &bad_pixel_clock, "a pixel clock", " MHz", timing->pixel_clock_khz / 1000.0,
		  CLOCK_SLACK_MHZ, fit->panel->clock_mhz },
		{ &bad_refresh, "a refresh rate", " Hz", timing->refresh_hz, REFRESH_SLACK_HZ,
		  fit->panel->refresh_hz },
	};
	bool is_preferred = timing == preferred, is_native;
	struct ef_text subject = { 0 };

	if (is_preferred)
		ef_text_add(&subject, "The preferred timing");
	else
		ef_text_add(&subject, "Timing %zu", index + 1);
	is_native = check_resolution(fit, subject.chars, timing, is_preferred);
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		if (is_preferred || is_high(&rates[i]))
			hold(fit, subject.chars, &rates[i], EDIDFLASH_ERROR);
	check_against_own_clock(fit, subject.chars, timing);
	if (!is_native)
		return;
	check_blanking(fit, subject.chars, timing,
		       is_preferred ? EDIDFLASH_ERROR : EDIDFLASH_WARNING);
	if (timing->refresh_hz + REFRESH_SLACK_HZ < preferred->refresh_hz)
		ef_report(fit->findings, EDIDFLASH_NOTE, "panel-slower-timing",
			  "%s runs at %ld Hz (%s MHz)%s. Notebooks use a slower timing to save "
			  "power.",
			  subject.chars, lround(timing->refresh_hz), number(rates[0].value).chars,
			  is_low(&rates[0]) || is_low(&rates[1]) ? ", below the panel's limits"
								 : "");
}

static void check_timings(struct fit *fit)
{
	const struct edidflash_timing *preferred = edidflash_decoded_timing(fit->image, 0), *timing;

	if (!preferred && edidflash_decoded_timing(fit->own, 0))
		report(fit, EDIDFLASH_ERROR, &bad_resolution,
		       "The image has no detailed timing, which %s needs.", fit->panel->name);
	for (size_t i = 0; preferred && (timing = edidflash_decoded_timing(fit->image, i)); i++)
		check_timing(fit, i, timing, preferred);
}

/* A size of zero is "not given". Returns whether the size suits. */
static bool check_size(struct fit *fit, const char *subject, unsigned int width_mm,
		       unsigned int height_mm, double slack_mm)
{
	const struct edidflash_panel *panel = fit->panel;

	if (panel->width_mm == 0 || !width_mm || !height_mm ||
	    (fabs(width_mm - panel->width_mm) <= slack_mm &&
	     fabs(height_mm - panel->height_mm) <= slack_mm))
		return true;
	report(fit, EDIDFLASH_ERROR, &bad_size,
	       "%s is %u x %u mm; the active area of %s is %s x %s mm.", subject, width_mm,
	       height_mm, panel->name, number(panel->width_mm).chars,
	       number(panel->height_mm).chars);
	return false;
}

static void check_sizes(struct fit *fit, const struct edidflash_summary *summary)
{
	const struct edidflash_timing *preferred = edidflash_decoded_timing(fit->image, 0);

	if (!preferred || check_size(fit, "The image size in the preferred timing",
				     preferred->width_mm, preferred->height_mm, SIZE_SLACK_MM))
		check_size(fit, "The screen size", summary->width_cm * 10, summary->height_cm * 10,
			   CENTIMETRE_SLACK_MM);
}

static void check_colour(struct fit *fit, const char *subject, struct edidflash_colour_point point,
			 struct edidflash_colour_range limits)
{
	const struct quantity quantities[] = {
		{ &bad_colour, "an x", "", point.x, COLOUR_SLACK, limits.x },
		{ &bad_colour, "a y", "", point.y, COLOUR_SLACK, limits.y },
	};

	for (size_t i = 0; i < ARRAY_SIZE(quantities); i++)
		hold(fit, subject, &quantities[i], EDIDFLASH_ERROR);
}

static const char *const input_names[] = {
	[EDIDFLASH_INPUT_ANALOG] = "an analog input",
	[EDIDFLASH_INPUT_DIGITAL] = "a digital input without naming it",
	[EDIDFLASH_INPUT_DVI] = "DVI",
	[EDIDFLASH_INPUT_HDMI] = "HDMI",
	[EDIDFLASH_INPUT_MDDI] = "MDDI",
	[EDIDFLASH_INPUT_DISPLAYPORT] = "DisplayPort",
};

/* An EDID before 1.4 cannot name its interface. A later one that does not is mostly for LVDS. */
static bool may_omit_interface(const struct fit *fit, const struct edidflash_summary *summary,
			       const struct ef_interface *interface)
{
	return summary->input == EDIDFLASH_INPUT_DIGITAL &&
	       interface->input != EDIDFLASH_INPUT_ANALOG &&
	       (summary->revision < 4 || fit->is_same_product);
}

static void check_interface(struct fit *fit, const struct edidflash_summary *summary)
{
	const struct ef_interface *interface = ef_profile_of(fit->panel)->interface;
	const struct edidflash_summary *own = edidflash_decoded_summary(fit->own);

	if (interface && summary->input != interface->input && summary->input != own->input)
		report(fit,
		       may_omit_interface(fit, summary, interface) ? EDIDFLASH_WARNING
								   : EDIDFLASH_ERROR,
		       &bad_input, "The image declares %s; the interface of %s is %s.",
		       input_names[summary->input], fit->panel->name, interface->name);
	if (summary->bits_per_colour && own->bits_per_colour &&
	    summary->bits_per_colour != own->bits_per_colour)
		report(fit, EDIDFLASH_WARNING, &bad_depth,
		       "The image declares %u bits per colour; the EDID of %s declares %u.",
		       summary->bits_per_colour, fit->panel->name, own->bits_per_colour);
}

enum edidflash_status ef_check_fit(const struct edidflash_image *image,
				   const struct edidflash_decoded *decoded,
				   const struct edidflash_panel *panel,
				   struct edidflash_findings *findings)
{
	const struct edidflash_summary *summary = edidflash_decoded_summary(decoded);
	struct edidflash_decoded *own = edidflash_decode(panel->edid);
	struct fit fit = {
		.panel = panel,
		.image = decoded,
		.own = own,
		.findings = findings,
		.is_same_product = ef_profile_shares_product(panel, image),
	};

	if (!own)
		return ef_no_memory(findings);
	check_timings(&fit);
	check_sizes(&fit, summary);
	check_colour(&fit, "The red point", summary->red, panel->red);
	check_colour(&fit, "The green point", summary->green, panel->green);
	check_colour(&fit, "The blue point", summary->blue, panel->blue);
	check_colour(&fit, "The white point", summary->white, panel->white);
	check_interface(&fit, summary);
	if (!fit.is_same_product)
		ef_report(findings, EDIDFLASH_NOTE, "panel-product",
			  "The image is that of %s product 0x%04x; %s is %s product 0x%04x.",
			  summary->manufacturer, summary->product_code, panel->name,
			  edidflash_decoded_summary(own)->manufacturer,
			  edidflash_decoded_summary(own)->product_code);
	edidflash_decoded_free(own);
	return fit.faulty ? EDIDFLASH_FAULTY : EDIDFLASH_OK;
}
