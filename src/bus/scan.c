/* SPDX-License-Identifier: MIT */
#include <dirent.h>
#include <stdlib.h>

#include "base/findings.h"
#include "bus/place.h"
#include "bus/sysfs.h"

struct edidflash_buses {
	size_t count;
	struct ef_place places[];
};

static int is_bus_entry(const struct dirent *entry)
{
	return ef_number_after("i2c-", entry->d_name) >= 0;
}

static struct edidflash_buses *describe_all(struct dirent *const *entries, size_t count)
{
	struct edidflash_buses *buses;
	struct ef_connectors connectors;

	if (!ef_connectors_scan(&connectors))
		return NULL;
	buses = calloc(1, sizeof(*buses) + count * sizeof(buses->places[0]));
	for (size_t i = 0; buses && i < count; i++)
		ef_place_describe(&buses->places[buses->count++],
				  ef_number_after("i2c-", entries[i]->d_name), &connectors);
	free(connectors.items);
	return buses;
}

enum edidflash_status edidflash_buses_scan(struct edidflash_buses **buses,
					   struct edidflash_findings *findings)
{
	struct dirent **entries;
	int count = scandir(EF_I2C_DEV_CLASS, &entries, is_bus_entry, versionsort);

	*buses = NULL;
	if (count < 0) {
		ef_report(findings, EDIDFLASH_ERROR, "no-bus", "There are no I2C buses.");
		ef_advise_no_bus(findings);
		return EDIDFLASH_UNREACHABLE;
	}
	if (count > 0)
		*buses = describe_all(entries, (size_t)count);
	for (int i = 0; i < count; i++)
		free(entries[i]);
	free(entries);
	if (count > 0)
		return *buses ? EDIDFLASH_OK : ef_no_memory(findings);

	ef_report(findings, EDIDFLASH_ERROR, "no-bus",
		  "There are no I2C buses: i2c-dev is loaded, but no driver offers one.");
	ef_advise(findings,
		  "Load the graphics driver (boot without nomodeset), or plug in a "
		  "USB-I2C bridge. To rehearse without hardware, use mock:FILE as the bus.");
	return EDIDFLASH_UNREACHABLE;
}

void edidflash_buses_free(struct edidflash_buses *buses)
{
	free(buses);
}

const struct edidflash_bus *edidflash_buses_get(const struct edidflash_buses *buses, size_t index)
{
	return index < buses->count ? &buses->places[index].bus : NULL;
}
