/* SPDX-License-Identifier: MIT */
/* From a user's name for a bus to a description of it, and on to an open transport. */
#ifndef EF_BUS_PLACE_H
#define EF_BUS_PLACE_H

#include <limits.h>

#include <edidflash/bus.h>

#include "bus/connector.h"
#include "bus/mock_settings.h"
#include "bus/transport.h"

#define EF_LINK_DIRECTORY "/dev/edidflash"
#define EF_MOCK_PREFIX "mock:"

/* @bus points into the rest, so a place is filled where it will stay and never copied. */
struct ef_place {
	struct edidflash_bus bus;
	char device[sizeof(EF_MOCK_PREFIX) + PATH_MAX];
	char adapter[128];
	char connector[EF_CONNECTOR_NAME_SIZE];
	char link[sizeof(EF_LINK_DIRECTORY "/") + NAME_MAX];
	/* Of a place that was named by its connector; see struct ef_connector. */
	int passive_bus;
	struct ef_mock_settings mock;
};

void ef_place_describe(struct ef_place *place, int number, const struct ef_connectors *connectors);
void ef_place_set_connector(struct ef_place *place, const char *connector);

/*
 * For a connector whose driver names no bus this succeeds with only the connector filled in and
 * @place->bus.device NULL: finding that bus takes reading chips.
 */
enum edidflash_status ef_place_resolve(struct ef_place *place, const char *name,
				       struct edidflash_findings *findings);

enum edidflash_status ef_place_open(const struct ef_place *place, struct ef_transport **transport,
				    struct edidflash_findings *findings);

/* Says what to do about a missing bus, as the last finding's advice. */
void ef_advise_no_bus(struct edidflash_findings *findings);

#endif
