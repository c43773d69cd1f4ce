/* SPDX-License-Identifier: MIT */
#include "eeprom/eeprom.h"

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "eeprom/locate.h"

enum {
	DEFAULT_PAGE_SIZE = 8
};

enum edidflash_status edidflash_eeprom_new(const char *bus, struct edidflash_eeprom **eeprom,
					   struct edidflash_findings *findings)
{
	struct edidflash_eeprom *made = calloc(1, sizeof(*made));
	enum edidflash_status status;

	*eeprom = NULL;
	if (!made)
		return ef_no_memory(findings);
	made->page_size = DEFAULT_PAGE_SIZE;
	made->wire.address_width = 1;
	status = ef_place_resolve(&made->place, bus, findings);
	if (status == EDIDFLASH_OK && !made->place.bus.device)
		status = ef_locate_bus(&made->place, findings);
	else if (status == EDIDFLASH_OK && made->place.passive_bus >= 0)
		ef_locate_passive_adapter(&made->place);
	if (status == EDIDFLASH_OK)
		*eeprom = made;
	else
		free(made);
	return status;
}

void edidflash_eeprom_free(struct edidflash_eeprom *eeprom)
{
	if (eeprom && eeprom->wire.transport)
		eeprom->wire.transport->ops->close(eeprom->wire.transport);
	free(eeprom);
}

const struct edidflash_bus *edidflash_eeprom_bus(const struct edidflash_eeprom *eeprom)
{
	return &eeprom->place.bus;
}

const char *edidflash_eeprom_protocol(const struct edidflash_eeprom *eeprom)
{
	return eeprom->wire.transport ? ef_protocol_names[eeprom->wire.transport->protocol] : NULL;
}

enum edidflash_status edidflash_eeprom_set(struct edidflash_eeprom *eeprom,
					   enum edidflash_option option, unsigned int value,
					   struct edidflash_findings *findings)
{
	switch (option) {
	case EDIDFLASH_FORCE_BUS:
		eeprom->force_bus = value != 0;
		return EDIDFLASH_OK;
	case EDIDFLASH_FORCE_CONTENT:
		eeprom->force_content = value != 0;
		return EDIDFLASH_OK;
	case EDIDFLASH_PAGE_SIZE:
		if (value == 0 || value > EF_MAX_PAGE || (value & (value - 1)))
			return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-option",
				       "The page size is a power of two from 1 to %d; not %u.",
				       EF_MAX_PAGE, value);
		eeprom->page_size = value;
		return EDIDFLASH_OK;
	case EDIDFLASH_ADDRESS_WIDTH:
		if (value != 1 && value != 2)
			return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-option",
				       "The address width is 1 or 2; not %u.", value);
		eeprom->wire.address_width = value;
		eeprom->survey.size = 0;
		return EDIDFLASH_OK;
	}
	return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-option", "There is no option %d.",
		       (int)option);
}

void edidflash_eeprom_set_trace(struct edidflash_eeprom *eeprom, edidflash_trace_fn *trace,
				void *user)
{
	eeprom->wire.trace = trace;
	eeprom->wire.trace_user = user;
}

void edidflash_eeprom_set_progress(struct edidflash_eeprom *eeprom, edidflash_progress_fn *progress,
				   void *user)
{
	eeprom->progress = progress;
	eeprom->progress_user = user;
}

void ef_progress(const struct edidflash_eeprom *eeprom, const char *stage, size_t done,
		 size_t total)
{
	if (eeprom->progress)
		eeprom->progress(eeprom->progress_user, stage, MIN(done, total), total);
}

enum edidflash_status ef_eeprom_open(struct edidflash_eeprom *eeprom,
				     struct edidflash_findings *findings)
{
	const struct edidflash_bus *bus = &eeprom->place.bus;

	if (bus->kind == EDIDFLASH_BUS_SYSTEM && !eeprom->force_bus) {
		ef_report(
			findings, EDIDFLASH_ERROR, "not-a-display-bus",
			"%s (%s) is a system bus, not a display's. On a chipset's SMBus, 0x50 is a "
			"memory module (RAM), and changing it stops the machine from booting. The "
			"bus was not touched.",
			bus->device, bus->adapter);
		ef_advise(findings, "'edidflash list' shows the display buses. If a display really "
				    "is wired to this one, add --force=bus.");
		return EDIDFLASH_REFUSED;
	}
	if (eeprom->wire.transport)
		return EDIDFLASH_OK;
	return ef_place_open(&eeprom->place, &eeprom->wire.transport, findings);
}

enum edidflash_status ef_report_unreachable(const struct edidflash_eeprom *eeprom,
					    enum ef_result result,
					    struct edidflash_findings *findings)
{
	const char *device = eeprom->place.bus.device;

	if (result != EF_ABSENT) {
		ef_report(findings, EDIDFLASH_ERROR, "bus-error", "The adapter of %s fails: %s.",
			  device, strerror(eeprom->wire.error));
		ef_advise(findings,
			  "Check that it is still plugged in and awake; dmesg may say more.");
		return EDIDFLASH_UNREACHABLE;
	}
	ef_report(findings, EDIDFLASH_ERROR, "no-device", "Nothing answers at 0x50 on %s.", device);
	ef_advise(findings,
		  "Check the cable and that the display has power; on a bench rig, the "
		  "EDID supply, ground and the pull-ups on clock and data. 'edidflash list' "
		  "shows where displays are.");
	return EDIDFLASH_UNREACHABLE;
}

enum edidflash_status edidflash_eeprom_probe(struct edidflash_eeprom *eeprom,
					     struct edidflash_findings *findings)
{
	enum edidflash_status status = ef_eeprom_open(eeprom, findings);
	size_t width = eeprom->wire.address_width;
	enum ef_result result;

	if (status != EDIDFLASH_OK)
		return status;
	/* A one-byte offset harms no chip; a second byte is data to a small one. */
	eeprom->wire.address_width = 1;
	result = ef_wire_probe(&eeprom->wire, 0);
	eeprom->wire.address_width = width;
	if (result == EF_DONE)
		return EDIDFLASH_OK;
	eeprom->survey.size = 0;
	return ef_report_unreachable(eeprom, result, findings);
}
