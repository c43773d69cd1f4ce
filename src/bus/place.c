/* SPDX-License-Identifier: MIT */
#include "bus/place.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/findings.h"
#include "base/prefix.h"
#include "bus/i2c_dev.h"
#include "bus/mock.h"
#include "bus/sysfs.h"

static bool is_mock_name(const char *name)
{
	return ef_has_prefix(name, EF_MOCK_PREFIX);
}

static int number_of_link(const char *name)
{
	char path[PATH_MAX];

	if (strchr(name, '/') ||
	    snprintf(path, sizeof(path), EF_LINK_DIRECTORY "/%s", name) >= PATH_MAX)
		return -1;
	return ef_i2c_node_number(path);
}

/* Every spelling of a device but the bare number. */
static int number_of_device(const char *name)
{
	int number = ef_number_after("i2c-", name);

	if (number < 0)
		number = ef_i2c_node_number(name);
	if (number < 0)
		number = ef_number_after("/dev/i2c-", name);
	return number < 0 ? number_of_link(name) : number;
}

bool edidflash_is_bus_name(const char *name)
{
	return is_mock_name(name) || ef_is_connector_name(name) || number_of_device(name) >= 0 ||
	       ef_has_prefix(name, EF_LINK_DIRECTORY "/");
}

static void find_link(struct ef_place *place)
{
	struct dirent **entries;
	int count = scandir(EF_LINK_DIRECTORY, &entries, NULL, versionsort);

	if (count < 0)
		return;
	for (int i = 0; i < count; i++) {
		if (!place->bus.link && number_of_link(entries[i]->d_name) == place->bus.number) {
			snprintf(place->link, sizeof(place->link), EF_LINK_DIRECTORY "/%s",
				 entries[i]->d_name);
			place->bus.link = place->link;
		}
		free(entries[i]);
	}
	free(entries);
}

void ef_place_set_connector(struct ef_place *place, const char *connector)
{
	snprintf(place->connector, sizeof(place->connector), "%s", connector);
	place->bus.connector = place->connector;
}

void ef_place_describe(struct ef_place *place, int number, const struct ef_connectors *connectors)
{
	place->bus = (struct edidflash_bus){
		.number = number,
		.device = place->device,
		.adapter = place->adapter,
	};
	snprintf(place->device, sizeof(place->device), "/dev/i2c-%d", number);
	find_link(place);
	if (!ef_sysfs_text(place->adapter, sizeof(place->adapter), EF_I2C_DEV_CLASS "/i2c-%d/name",
			   number)) {
		/* Without sysfs nothing rules out the chipset's SMBus. */
		place->bus.adapter = "unknown adapter";
		place->bus.kind = EDIDFLASH_BUS_SYSTEM;
		return;
	}
	place->bus.kind = ef_adapter_kind(number, place->adapter);
	for (size_t i = 0; i < connectors->count && place->bus.kind != EDIDFLASH_BUS_SYSTEM; i++) {
		const struct ef_connector *connector = &connectors->items[i];

		/* Two connectors can share a bus, as the halves of a DVI-I socket do. */
		if (connector->bus == number && (!place->bus.connector || connector->connected)) {
			ef_place_set_connector(place, connector->name);
			place->bus.kind = EDIDFLASH_BUS_CONNECTOR;
		}
	}
}

void ef_advise_no_bus(struct edidflash_findings *findings)
{
	if (access(EF_I2C_DEV_CLASS, F_OK) == 0)
		ef_advise(findings, "'edidflash list' shows the buses that there are.");
	else
		ef_advise(findings, "The i2c-dev module is not loaded; run: sudo modprobe i2c-dev");
}

static enum edidflash_status resolve_number(struct ef_place *place, int number,
					    struct edidflash_findings *findings)
{
	struct ef_connectors connectors;

	if (!ef_connectors_scan(&connectors))
		return ef_no_memory(findings);
	ef_place_describe(place, number, &connectors);
	free(connectors.items);
	if (access(place->device, F_OK) == 0 || errno != ENOENT)
		return EDIDFLASH_OK;
	ef_report(findings, EDIDFLASH_ERROR, "no-bus", "There is no bus %s.", place->device);
	ef_advise_no_bus(findings);
	return EDIDFLASH_UNREACHABLE;
}

static enum edidflash_status resolve_connector(struct ef_place *place, const char *name,
					       struct edidflash_findings *findings)
{
	struct ef_connector connector = { .bus = -1 };
	enum edidflash_status status = ef_connector_find(name, &connector, findings);

	if (status == EDIDFLASH_OK && connector.bus >= 0)
		status = resolve_number(place, connector.bus, findings);
	if (status != EDIDFLASH_OK)
		return status;
	ef_place_set_connector(place, connector.name);
	place->passive_bus = connector.connected ? connector.passive_bus : -1;
	return EDIDFLASH_OK;
}

static enum edidflash_status resolve_mock(struct ef_place *place, const char *spec,
					  struct edidflash_findings *findings)
{
	char path[PATH_MAX];
	enum edidflash_status status = ef_mock_parse(spec, path, &place->mock, findings);

	if (status != EDIDFLASH_OK)
		return status;
	snprintf(place->device, sizeof(place->device), EF_MOCK_PREFIX "%s", path);
	place->bus = (struct edidflash_bus){
		.number = -1,
		.device = place->device,
		.adapter = "simulated adapter",
		.kind = ef_mock_bus_kind(&place->mock),
	};
	return EDIDFLASH_OK;
}

enum edidflash_status ef_place_resolve(struct ef_place *place, const char *name,
				       struct edidflash_findings *findings)
{
	int number = ef_number_after("", name);

	place->bus = (struct edidflash_bus){ .number = -1 };
	place->passive_bus = -1;
	if (is_mock_name(name))
		return resolve_mock(place, name + strlen(EF_MOCK_PREFIX), findings);
	if (number < 0)
		number = number_of_device(name);
	if (number >= 0)
		return resolve_number(place, number, findings);
	if (ef_is_connector_name(name))
		return resolve_connector(place, name, findings);

	ef_report(findings, EDIDFLASH_ERROR, "no-bus", "'%s' is not an I2C bus.", name);
	ef_advise(findings, "Name a bus as 7, i2c-7, /dev/i2c-7, HDMI-A-1 or mock:FILE; "
			    "'edidflash list' shows them.");
	return EDIDFLASH_UNREACHABLE;
}

enum edidflash_status ef_place_open(const struct ef_place *place, struct ef_transport **transport,
				    struct edidflash_findings *findings)
{
	if (place->bus.number >= 0)
		return ef_i2c_dev_open(&place->bus, transport, findings);
	return ef_mock_open(place->device + strlen(EF_MOCK_PREFIX), &place->mock, transport,
			    findings);
}
