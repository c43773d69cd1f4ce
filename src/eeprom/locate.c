/* SPDX-License-Identifier: MIT */
#include "eeprom/locate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "bus/kernel_copy.h"
#include "edid/image.h"
#include "eeprom/eeprom.h"

void ef_locate_connector(struct ef_place *place, const struct edidflash_image *edid)
{
	const struct ef_connector *match = NULL;
	struct ef_connectors connectors;
	size_t matches = 0;

	if (place->bus.kind != EDIDFLASH_BUS_GPU || place->bus.number < 0 || place->bus.connector ||
	    !ef_connectors_scan(&connectors))
		return;
	for (size_t i = 0; i < connectors.count; i++) {
		const struct ef_connector *connector = &connectors.items[i];

		if (ef_compare_kernel_copy(connector->name, edid->data, edid->size) ==
		    EF_COPY_EQUAL) {
			match = connector;
			matches++;
		}
	}
	if (matches == 1 && (match->bus < 0 || match->passive_bus == place->bus.number))
		ef_place_set_connector(place, match->name);
	free(connectors.items);
}

struct sighting {
	bool answers;
	/* Empty if the EDID is not that of just one connector. */
	char connector[EF_CONNECTOR_NAME_SIZE];
};

/* Fails only if the bus cannot be used, which an empty one can. */
static enum edidflash_status look_at(int number, struct sighting *sighting,
				     struct edidflash_findings *findings)
{
	struct edidflash_image *edid = NULL;
	struct edidflash_eeprom *eeprom;
	enum edidflash_status status;
	char name[16];

	*sighting = (struct sighting){ .answers = false };
	snprintf(name, sizeof(name), "%d", number);
	status = edidflash_eeprom_new(name, &eeprom, findings);
	if (status == EDIDFLASH_OK)
		status = ef_eeprom_open(eeprom, findings);
	if (status == EDIDFLASH_OK)
		sighting->answers = edidflash_eeprom_probe(eeprom, NULL) == EDIDFLASH_OK;
	if (sighting->answers &&
	    edidflash_eeprom_read(eeprom, EDIDFLASH_READ_DECLARED, &edid, NULL) == EDIDFLASH_OK)
		memcpy(sighting->connector, eeprom->place.connector, sizeof(sighting->connector));
	edidflash_image_free(edid);
	edidflash_eeprom_free(eeprom);
	return status;
}

static void move_to(struct ef_place *place, int number)
{
	ef_place_describe(place, number, &(struct ef_connectors){ 0 });
	place->bus.connector = place->connector;
}

void ef_locate_passive_adapter(struct ef_place *place)
{
	struct sighting aux, other;

	if (look_at(place->bus.number, &aux, NULL) == EDIDFLASH_OK && !aux.answers &&
	    look_at(place->passive_bus, &other, NULL) == EDIDFLASH_OK &&
	    !strcmp(other.connector, place->connector))
		move_to(place, place->passive_bus);
}

static enum edidflash_status report_unlocated(const struct ef_place *place,
					      struct edidflash_findings *findings)
{
	ef_report(
		findings, EDIDFLASH_ERROR, "no-bus",
		"The driver does not say which bus serves %s, and the kernel's copies of the EDIDs "
		"do not settle it: displays are identical, or one is damaged or has been rewritten "
		"since it was plugged in.",
		place->connector);
	ef_advise(findings, "Name the bus by its number, from 'edidflash list'.");
	return EDIDFLASH_UNREACHABLE;
}

enum edidflash_status ef_locate_bus(struct ef_place *place, struct edidflash_findings *findings)
{
	const struct edidflash_bus *bus;
	struct edidflash_buses *buses;
	enum edidflash_status status = edidflash_buses_scan(&buses, findings);
	size_t matches = 0, strangers = 0;
	int number = -1;

	for (size_t i = 0; status == EDIDFLASH_OK && (bus = edidflash_buses_get(buses, i)); i++) {
		struct sighting sighting;

		if (bus->kind != EDIDFLASH_BUS_GPU)
			continue;
		status = look_at(bus->number, &sighting, findings);
		/* A chip that matches no connector may be the one wanted, its copy being stale. */
		strangers += sighting.answers && !*sighting.connector;
		if (!strcmp(sighting.connector, place->connector)) {
			number = bus->number;
			matches++;
		}
	}
	edidflash_buses_free(buses);
	if (status != EDIDFLASH_OK)
		return status;
	if (matches != 1 || strangers)
		return report_unlocated(place, findings);
	move_to(place, number);
	return EDIDFLASH_OK;
}
