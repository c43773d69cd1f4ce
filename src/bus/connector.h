/* SPDX-License-Identifier: MIT */
/* DRM connectors and the I2C buses behind them. */
#ifndef EF_BUS_CONNECTOR_H
#define EF_BUS_CONNECTOR_H

#include <stdbool.h>
#include <stddef.h>

#include <edidflash/findings.h>

#define EF_DRM_CLASS "/sys/class/drm"

enum {
	EF_CONNECTOR_NAME_SIZE = 64
};

struct ef_connector {
	/* "card0-HDMI-A-1" */
	char name[EF_CONNECTOR_NAME_SIZE];
	/* -1 where the driver does not tell. */
	int bus;
	/* A second bus beside the AUX channel, which a passive HDMI or DVI adapter uses; or -1. */
	int passive_bus;
	bool connected;
};

struct ef_connectors {
	struct ef_connector *items;
	size_t count;
};

/* Returns false if memory ran out. The caller frees @connectors->items. */
bool ef_connectors_scan(struct ef_connectors *connectors);

/* Whether @name has the form of a connector's, with or without its card. */
bool ef_is_connector_name(const char *name);

/* "HDMI-A-1" of "card0-HDMI-A-1". */
const char *ef_connector_short_name(const char *name);

/* Finds the one connector that the user means by @name. */
enum edidflash_status ef_connector_find(const char *name, struct ef_connector *connector,
					struct edidflash_findings *findings);

#endif
