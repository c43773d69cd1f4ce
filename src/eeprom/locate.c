/* SPDX-License-Identifier: MIT */
#include "eeprom/locate.h"

#include <stdlib.h>
#include <string.h>

#include <edidflash/eeprom.h>

#include "base/findings.h"
#include "bus/kernel_copy.h"
#include "edid/image.h"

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
	if (matches == 1 && match->bus < 0)
		ef_place_set_connector(place, match->name);
	free(connectors.items);
}

static bool serves(const struct edidflash_bus *bus, const char *connector)
{
	struct edidflash_image *edid = NULL;
	struct edidflash_eeprom *eeprom;
	const char *found = NULL;
	bool same;

	if (bus->kind != EDIDFLASH_BUS_GPU ||
	    edidflash_eeprom_new(bus->device, &eeprom, NULL) != EDIDFLASH_OK)
		return false;
	if (edidflash_eeprom_probe(eeprom, NULL) == EDIDFLASH_OK &&
	    edidflash_eeprom_read(eeprom, EDIDFLASH_READ_DECLARED, &edid, NULL) == EDIDFLASH_OK)
		found = edidflash_eeprom_bus(eeprom)->connector;
	same = found && !strcmp(found, connector);
	edidflash_image_free(edid);
	edidflash_eeprom_free(eeprom);
	return same;
}

enum edidflash_status ef_locate_bus(struct ef_place *place, struct edidflash_findings *findings)
{
	const struct edidflash_bus *bus;
	struct edidflash_buses *buses;
	enum edidflash_status status = edidflash_buses_scan(&buses, findings);
	size_t matches = 0;
	int number = -1;

	if (status != EDIDFLASH_OK)
		return status;
	for (size_t i = 0; (bus = edidflash_buses_get(buses, i)); i++) {
		if (serves(bus, place->connector)) {
			number = bus->number;
			matches++;
		}
	}
	edidflash_buses_free(buses);
	if (matches != 1) {
		ef_report(findings, EDIDFLASH_ERROR, "no-bus",
			  "The driver does not say which bus serves %s, and the EDIDs that can be "
			  "read "
			  "do not single one out.",
			  place->connector);
		ef_advise(findings, "Take the bus's number from 'edidflash list'; of identical "
				    "displays, unplug all but one first.");
		return EDIDFLASH_UNREACHABLE;
	}
	ef_place_describe(place, number, &(struct ef_connectors){ 0 });
	place->bus.connector = place->connector;
	return EDIDFLASH_OK;
}
