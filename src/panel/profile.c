/* SPDX-License-Identifier: MIT */
#include "panel/profile.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <edidflash/format.h>

#include "base/file.h"
#include "base/suggest.h"
#include "edid/block.h"
#include "edid/image.h"
#include "format/document.h"
#include "panel/name.h"
#include "panel/value.h"

#define FORMAT_VERSION "1"

enum {
	/* Room for the hex of the largest EDID. */
	LARGEST_PROFILE = 256 << 10,
};

struct reader {
	struct ef_profile *profile;
	const char *origin;
	struct edidflash_findings *findings;
	const struct ef_entry *entry;
};

#define bad_entry(reader, ...) \
	ef_bad_profile((reader)->findings, (reader)->origin, (reader)->entry->line, __VA_ARGS__)

static enum edidflash_status expect(const struct reader *reader, bool met, const char *form)
{
	if (met)
		return EDIDFLASH_OK;
	return bad_entry(reader, "%s must be %s, not '%s'.", reader->entry->key, form,
			 reader->entry->value);
}

static enum edidflash_status read_version(const struct reader *reader, void *member)
{
	(void)member;
	return expect(reader, !strcmp(reader->entry->value, FORMAT_VERSION),
		      FORMAT_VERSION ", the only one that this edidflash reads");
}

static enum edidflash_status read_text(const struct reader *reader, void *member)
{
	*(const char **)member = reader->entry->value;
	return EDIDFLASH_OK;
}

static enum edidflash_status read_name(const struct reader *reader, void *member)
{
	const char *name = reader->entry->value;

	*(const char **)member = name;
	if (!*ef_name_fold(name).text || strlen(name) > EF_LONGEST_NAME || strchr(name, '/'))
		return bad_entry(reader, "%s must have from 1 to %d characters, and no '/'.",
				 reader->entry->key, EF_LONGEST_NAME);
	return EDIDFLASH_OK;
}

static enum edidflash_status read_interface(const struct reader *reader, void *member)
{
	const struct ef_interface *interface = ef_interface_find(reader->entry->value);
	struct edidflash_panel *panel = member;

	reader->profile->interface = interface;
	if (interface) {
		panel->interface = interface->name;
		panel->caution = interface->caution;
	}
	return expect(reader, interface, EF_INTERFACE_NAMES);
}

static enum edidflash_status read_count(const struct reader *reader, void *member)
{
	return expect(reader, ef_value_count(reader->entry->value, member), "a whole number");
}

static enum edidflash_status read_range(const struct reader *reader, void *member)
{
	return expect(reader, ef_value_range(reader->entry->value, member),
		      "a range (MIN..MAX, MIN.. or ..MAX) with a point for decimals and no unit");
}

static enum edidflash_status read_resolution(const struct reader *reader, void *member)
{
	struct edidflash_panel *panel = member;
	double width = 0, height = 0;
	bool met = ef_value_area(reader->entry->value, &width, &height);

	panel->width = (unsigned int)width;
	panel->height = (unsigned int)height;
	return expect(reader, met && panel->width == width && panel->height == height,
		      "like 1366x768");
}

static enum edidflash_status read_active_area(const struct reader *reader, void *member)
{
	struct edidflash_panel *panel = member;

	return expect(reader,
		      ef_value_area(reader->entry->value, &panel->width_mm, &panel->height_mm),
		      "like 344.2x193.5");
}

/* Takes over @edid. If that is NULL, @faults says why; no fault there means no memory. */
static enum edidflash_status adopt_edid(const struct reader *reader, struct edidflash_image *edid,
					struct edidflash_findings *faults)
{
	struct ef_profile *profile = reader->profile;
	const struct edidflash_finding *fault;

	if (profile->edid) {
		edidflash_image_free(edid);
		return bad_entry(reader, "give the EDID as hex or as a file, not both.");
	}
	profile->panel.edid = profile->edid = edid;
	if (edid && edidflash_image_validate(edid, faults) == EDIDFLASH_OK) {
		edid->size = ef_declared_size(edid->data, edid->size);
		return EDIDFLASH_OK;
	}
	fault = edidflash_findings_error(faults);
	if (!fault)
		return ef_no_memory(reader->findings);
	return bad_entry(reader, "the EDID is unusable. %s", fault->message);
}

static enum edidflash_status read_hex(const struct reader *reader, void *member)
{
	uint8_t bytes[EDIDFLASH_MAX_SIZE];
	struct edidflash_findings *faults;
	enum edidflash_status status;
	size_t size;

	(void)member;
	if (!ef_value_hex(reader->entry->value, bytes, sizeof(bytes), &size))
		return bad_entry(reader, "byte 0x%02zx of the EDID is not a pair of hex digits.",
				 size);
	faults = edidflash_findings_new();
	if (!faults)
		return ef_no_memory(reader->findings);
	status = adopt_edid(reader, edidflash_image_new(bytes, size), faults);
	edidflash_findings_free(faults);
	return status;
}

static enum edidflash_status read_file(const struct reader *reader, void *member)
{
	const char *name = reader->entry->value, *own = reader->profile->path;
	const char *slash = *name == '/' ? NULL : strrchr(own, '/');
	struct edidflash_source *source = NULL;
	struct edidflash_image *edid = NULL;
	struct edidflash_findings *faults;
	enum edidflash_status status;
	char path[PATH_MAX];

	(void)member;
	if (snprintf(path, sizeof(path), "%.*s%s", slash ? (int)(slash + 1 - own) : 0, own, name) >=
	    PATH_MAX)
		return bad_entry(reader, "the file's name is too long.");
	faults = edidflash_findings_new();
	if (!faults)
		return ef_no_memory(reader->findings);
	if (edidflash_source_load(path, &source, faults) == EDIDFLASH_OK)
		edidflash_source_take(source, 0, NULL, NULL, &edid, faults);
	status = adopt_edid(reader, edid, faults);
	edidflash_source_free(source);
	edidflash_findings_free(faults);
	return status;
}

#define AT(member) offsetof(struct edidflash_panel, member)

static const struct key {
	const char *section, *name;
	enum edidflash_status (*read)(const struct reader *reader, void *member);
	/* Of the member in the panel; 0 gives a reader that sets several the whole panel. */
	size_t offset;
} keys[] = {
	{ "profile", "version", read_version, 0 },
	{ "panel", "name", read_name, AT(name) },
	{ "panel", "maker", read_name, AT(maker) },
	{ "panel", "interface", read_interface, 0 },
	{ "panel", "note", read_text, AT(note) },
	{ "connector", "part", read_text, AT(connector) },
	{ "connector", "plug", read_text, AT(plug) },
	{ "connector", "pins", read_count, AT(connector_pins) },
	{ "power", "supply-v", read_range, AT(supply_v) },
	{ "power", "on-wait-ms", read_count, AT(power_on_wait_ms) },
	{ "power", "least-off-ms", read_count, AT(least_off_ms) },
	{ "limits", "resolution", read_resolution, 0 },
	{ "limits", "active-area-mm", read_active_area, 0 },
	{ "limits", "clock-mhz", read_range, AT(clock_mhz) },
	{ "limits", "refresh-hz", read_range, AT(refresh_hz) },
	{ "limits", "h-blank", read_range, AT(h_blank) },
	{ "limits", "v-blank", read_range, AT(v_blank) },
	{ "limits", "red-x", read_range, AT(red.x) },
	{ "limits", "red-y", read_range, AT(red.y) },
	{ "limits", "green-x", read_range, AT(green.x) },
	{ "limits", "green-y", read_range, AT(green.y) },
	{ "limits", "blue-x", read_range, AT(blue.x) },
	{ "limits", "blue-y", read_range, AT(blue.y) },
	{ "limits", "white-x", read_range, AT(white.x) },
	{ "limits", "white-y", read_range, AT(white.y) },
	{ "edid", "hex", read_hex, 0 },
	{ "edid", "file", read_file, 0 },
};

/* The nearest known key so far. */
struct guess {
	const char *section, *name;
	size_t distance;
};

static void try_guess(struct guess *guess, const char *typed, const char *section, const char *name)
{
	size_t distance = ef_typo_distance(ef_name_fold(typed).text, ef_name_fold(name).text);

	if (distance < guess->distance)
		*guess = (struct guess){ section, name, distance };
}

static enum edidflash_status reject_key(const struct reader *reader)
{
	const struct ef_entry *entry = reader->entry;
	struct guess guess = { .distance = EF_NOT_A_TYPO };
	enum edidflash_status status =
		bad_entry(reader, "[%s] has no key '%s'.", entry->section, entry->key);

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		try_guess(&guess, entry->key, keys[i].section, keys[i].name);
	for (size_t i = 0; i < EF_SIGNAL_COUNT; i++)
		try_guess(&guess, entry->key, "wiring", ef_signals[i].key);
	if (guess.name)
		ef_advise(reader->findings, "Did you mean '%s' in [%s]?", guess.name,
			  guess.section);
	else
		ef_advise(reader->findings, "edidflash-panel(5) lists the keys.");
	return status;
}

static enum edidflash_status read_key(const struct reader *reader)
{
	const struct ef_entry *entry = reader->entry;

	for (const struct key *key = keys; key < keys + ARRAY_SIZE(keys); key++)
		if (!strcmp(entry->section, key->section) && !strcmp(entry->key, key->name))
			return key->read(reader, (char *)&reader->profile->panel + key->offset);
	return reject_key(reader);
}

static const struct edidflash_wire *wire_on_pin(const struct ef_profile *profile, unsigned int pin)
{
	for (size_t i = 0; i < EF_SIGNAL_COUNT; i++)
		for (size_t j = 0; j < profile->wires[i].pin_count; j++)
			if (profile->pins[i][j] == pin)
				return &profile->wires[i];
	return NULL;
}

/* A slip here can put the supply on a signal, so whatever can be checked is. */
static enum edidflash_status read_pins(const struct reader *reader, size_t index)
{
	const struct ef_signal *signal = &ef_signals[index];
	struct ef_profile *profile = reader->profile;
	struct edidflash_wire *wire = &profile->wires[index];
	unsigned int *pins = profile->pins[index], last = profile->panel.connector_pins;
	size_t count;

	if (profile->interface && !(signal->channels & profile->interface->channel))
		return bad_entry(reader, "%s has no %s.", profile->interface->name, signal->key);
	if (!ef_value_pins(reader->entry->value, pins, EF_MOST_PINS_PER_WIRE, &count))
		return expect(reader, false, "pin numbers, like 10, 13, 16");
	*wire = (struct edidflash_wire){ .key = signal->key, .label = signal->label, .pins = pins };
	for (; wire->pin_count < count; wire->pin_count++) {
		unsigned int pin = pins[wire->pin_count];
		const struct edidflash_wire *taken = wire_on_pin(profile, pin);

		if (taken)
			return bad_entry(reader, "pin %u is already %s.", pin, taken->key);
		if (last && pin > last)
			return bad_entry(reader, "the connector has %u pins, so no pin %u.", last,
					 pin);
	}
	return EDIDFLASH_OK;
}

static enum edidflash_status read_wire(const struct reader *reader)
{
	for (size_t i = 0; i < EF_SIGNAL_COUNT; i++)
		if (!strcmp(reader->entry->key, ef_signals[i].key))
			return read_pins(reader, i);
	return reject_key(reader);
}

static enum edidflash_status lacks(const struct reader *reader, const char *what)
{
	ef_report(reader->findings, EDIDFLASH_ERROR, "bad-profile",
		  "%s is not a panel profile: it lacks %s.", reader->origin, what);
	ef_advise(reader->findings, "edidflash-panel(5) has an example.");
	return EDIDFLASH_BAD_ARGUMENT;
}

/* The version goes first, as it may explain other faults; the wiring last, as it needs the rest. */
static enum edidflash_status read_entries(struct reader *reader)
{
	const struct ef_profile *profile = reader->profile;
	enum edidflash_status status;

	reader->entry = ef_entries_find(profile->entries, "profile", "version");
	if (!reader->entry)
		return lacks(reader, "'version = " FORMAT_VERSION "' in [profile]");
	status = read_key(reader);
	for (int wiring = false; wiring <= true; wiring++)
		for (reader->entry = profile->entries; reader->entry && status == EDIDFLASH_OK;
		     reader->entry = reader->entry->next)
			if (wiring == !strcmp(reader->entry->section, "wiring"))
				status = wiring ? read_wire(reader) : read_key(reader);
	if (status == EDIDFLASH_OK && !profile->panel.name)
		return lacks(reader, "'name' in [panel]");
	if (status == EDIDFLASH_OK && !profile->edid)
		return lacks(reader, "'hex' or 'file' in [edid]");
	return status;
}

enum edidflash_status ef_profile_parse(const char *text, const char *path,
				       struct ef_profile **profile,
				       struct edidflash_findings *findings)
{
	struct ef_profile *made = calloc(1, sizeof(*made));
	struct reader reader = { made, *path ? path : "A built-in profile", findings, NULL };
	enum edidflash_status status;

	*profile = NULL;
	if (!made || !(made->path = strdup(path))) {
		free(made);
		return ef_no_memory(findings);
	}
	made->panel = (struct edidflash_panel){
		.path = made->path,
		.maker = "",
		.interface = "",
		.caution = "",
		.note = "",
		.connector = "",
		.plug = "",
	};
	status = ef_entries_parse(text, reader.origin, &made->entries, findings);
	if (status == EDIDFLASH_OK)
		status = read_entries(&reader);
	if (status == EDIDFLASH_OK)
		*profile = made;
	else
		ef_profile_free(made);
	return status;
}

static bool is_text(const char *data, size_t size)
{
	return strlen(data) == size || !strncmp(data, "\xff\xfe", 2) ||
	       !strncmp(data, "\xfe\xff", 2);
}

enum edidflash_status ef_profile_load(const char *path, struct ef_profile **profile,
				      struct edidflash_findings *findings)
{
	struct ef_document text = { 0 };
	enum edidflash_status status;
	size_t size;
	char *data;
	int error = ef_read_file(path, LARGEST_PROFILE, &data, &size);

	*profile = NULL;
	if (error < 0)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-profile",
			       "Cannot read the profile %s: %s.", path, strerror(-error));
	if (!is_text(data, size)) {
		status = ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-profile",
				 "%s is not a panel profile: it is not text.", path);
		ef_advise(findings, "Save a profile as UTF-8 text; see edidflash-panel(5).");
	} else if (ef_document_decode(&text, data, size)) {
		status = ef_profile_parse(text.start, path, profile, findings);
	} else {
		status = ef_no_memory(findings);
	}
	free(text.start);
	free(data);
	return status;
}

void ef_profile_free(struct ef_profile *profile)
{
	if (!profile)
		return;
	ef_entries_free(profile->entries);
	edidflash_image_free(profile->edid);
	free(profile->path);
	free(profile);
}

const struct edidflash_wire *edidflash_panel_wire(const struct edidflash_panel *panel, size_t index)
{
	const struct edidflash_wire *wires = ef_profile_of(panel)->wires;

	for (size_t i = 0; i < EF_SIGNAL_COUNT; i++)
		if (wires[i].pin_count && index-- == 0)
			return &wires[i];
	return NULL;
}

bool ef_profile_shares_product(const struct edidflash_panel *panel,
			       const struct edidflash_image *image)
{
	return image->size >= EF_SERIAL &&
	       !memcmp(panel->edid->data + EF_MANUFACTURER, image->data + EF_MANUFACTURER,
		       EF_SERIAL - EF_MANUFACTURER);
}
