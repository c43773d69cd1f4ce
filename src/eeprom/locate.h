/* SPDX-License-Identifier: MIT */
/* NVIDIA's driver and amdgpu's MST do not say which bus serves a connector; the EDID can. */
#ifndef EF_EEPROM_LOCATE_H
#define EF_EEPROM_LOCATE_H

#include <edidflash/image.h>

#include "bus/place.h"

/* Completes a @place that has only its connector. */
enum edidflash_status ef_locate_bus(struct ef_place *place, struct edidflash_findings *findings);

/* Moves @place to its connector's other bus, if the display is there and not on the AUX channel. */
void ef_locate_passive_adapter(struct ef_place *place);

/* Gives a graphics card's bus its connector, if just one has the sound @edid that was read. */
void ef_locate_connector(struct ef_place *place, const struct edidflash_image *edid);

#endif
