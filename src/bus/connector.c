/* SPDX-License-Identifier: MIT */
#include "bus/connector.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/findings.h"
#include "bus/sysfs.h"

const char *ef_connector_short_name(const char *name)
{
	int length = 0;

	(void)sscanf(name, "card%*[0-9]-%n", &length);
	return name + length;
}

bool ef_is_connector_name(const char *name)
{
	/* drm_connector.c, and "HDMI" as X.org spells it, so that it earns a helpful error. */
	static const char *const types[] = {
		"VGA-", "DVI-I-", "DVI-D-", "DVI-A-",  "Composite-", "SVIDEO-",	 "LVDS-",
		"DIN-", "DP-",	  "eDP-",   "HDMI-A-", "HDMI-B-",    "HDMI-",	 "Component-",
		"TV-",	"DSI-",	  "DPI-",   "SPI-",    "USB-",	     "Virtual-", "Unknown-",
	};

	name = ef_connector_short_name(name);
	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		size_t length = strlen(types[i]);

		if (!strncasecmp(name, types[i], length) && ef_number_after("", name + length) >= 0)
			return true;
	}
	return false;
}

/*
 * A DisplayPort connector has its AUX adapter as a child. That comes first, because on amdgpu
 * the "ddc" link of the same connector names a bus that the panel is not on.
 */
static void describe(struct ef_connector *connector)
{
	char path[PATH_MAX], name[NAME_MAX + 1];
	const struct dirent *entry;
	int aux = -1, ddc = -1;
	DIR *directory;

	snprintf(path, sizeof(path), EF_DRM_CLASS "/%s", connector->name);
	directory = opendir(path);
	if (directory) {
		while (aux < 0 && (entry = readdir(directory)))
			aux = ef_number_after("i2c-", entry->d_name);
		closedir(directory);
	}
	if (ef_sysfs_link(name, sizeof(name), "%s/ddc", path))
		ddc = ef_number_after("i2c-", name);
	connector->bus = aux >= 0 ? aux : ddc;
	connector->passive_bus = ddc == connector->bus ? -1 : ddc;
	ef_sysfs_text(name, sizeof(name), "%s/status", path);
	connector->connected = !strcmp(name, "connected");
}

static int is_connector_entry(const struct dirent *entry)
{
	return ef_connector_short_name(entry->d_name) != entry->d_name &&
	       strlen(entry->d_name) < EF_CONNECTOR_NAME_SIZE;
}

bool ef_connectors_scan(struct ef_connectors *connectors)
{
	struct dirent **entries;
	int count = scandir(EF_DRM_CLASS, &entries, is_connector_entry, versionsort);

	*connectors = (struct ef_connectors){ 0 };
	if (count < 0)
		return true;
	connectors->items = calloc((size_t)count + 1, sizeof(*connectors->items));
	for (int i = 0; i < count; i++) {
		if (connectors->items) {
			struct ef_connector *connector = &connectors->items[connectors->count++];

			memcpy(connector->name, entries[i]->d_name, strlen(entries[i]->d_name));
			describe(connector);
		}
		free(entries[i]);
	}
	free(entries);
	return connectors->items != NULL;
}

static bool is_called(const struct ef_connector *connector, const char *name)
{
	return !strcasecmp(connector->name, name) ||
	       !strcasecmp(ef_connector_short_name(connector->name), name);
}

/* Lists the connectors called @name, or all if it is NULL. */
static void advise_choices(const struct ef_connectors *connectors, const char *name,
			   struct edidflash_findings *findings)
{
	char list[1024] = "";
	size_t used = 0;

	for (size_t i = 0; i < connectors->count && used < sizeof(list); i++)
		if (!name || is_called(&connectors->items[i], name))
			used += (size_t)snprintf(list + used, sizeof(list) - used, "%s%s",
						 used ? ", " : "", connectors->items[i].name);
	if (used)
		ef_advise(findings, "Choose from %s.", list);
	else
		ef_advise(findings, "This machine shows no connectors; see 'edidflash list'.");
}

enum edidflash_status ef_connector_find(const char *name, struct ef_connector *connector,
					struct edidflash_findings *findings)
{
	enum edidflash_status status = EDIDFLASH_OK;
	struct ef_connectors connectors;
	size_t matches = 0;

	if (!ef_connectors_scan(&connectors))
		return ef_no_memory(findings);
	for (size_t i = 0; i < connectors.count; i++) {
		if (is_called(&connectors.items[i], name)) {
			*connector = connectors.items[i];
			matches++;
		}
	}
	if (matches == 0) {
		status = ef_fail(findings, EDIDFLASH_UNREACHABLE, "no-bus",
				 "There is no connector %s.", name);
		advise_choices(&connectors, NULL, findings);
	} else if (matches > 1) {
		status = ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "ambiguous-bus",
				 "Several cards have a connector %s.", name);
		advise_choices(&connectors, name, findings);
	}
	free(connectors.items);
	return status;
}
