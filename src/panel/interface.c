/* SPDX-License-Identifier: MIT */
#include "panel/interface.h"

#include <string.h>

#include "base/macros.h"
#include "panel/name.h"

static const char aux_caution[] =
	"AUX is not I2C: never wire it to an I2C adapter. The EDID can be reached only through a "
	"DisplayPort source, such as a notebook's eDP port or a DisplayPort adapter board.";

static const struct ef_interface interfaces[] = {
	{ "LVDS", EF_CHANNEL_I2C, EDIDFLASH_INPUT_DIGITAL, "" },
	{ "eDP", EF_CHANNEL_AUX, EDIDFLASH_INPUT_DISPLAYPORT, aux_caution },
	{ "DisplayPort", EF_CHANNEL_AUX, EDIDFLASH_INPUT_DISPLAYPORT, aux_caution },
	{ "HDMI", EF_CHANNEL_I2C, EDIDFLASH_INPUT_HDMI, "" },
	{ "DVI", EF_CHANNEL_I2C, EDIDFLASH_INPUT_DVI, "" },
	{ "VGA", EF_CHANNEL_I2C, EDIDFLASH_INPUT_ANALOG, "" },
};

const struct ef_signal ef_signals[EF_SIGNAL_COUNT] = {
	{ "edid-power", "EDID power", EF_CHANNEL_I2C },
	{ "edid-clock", "EDID clock (SCL)", EF_CHANNEL_I2C },
	{ "edid-data", "EDID data (SDA)", EF_CHANNEL_I2C },
	{ "aux-p", "AUX+", EF_CHANNEL_AUX },
	{ "aux-n", "AUX-", EF_CHANNEL_AUX },
	{ "hpd", "HPD (hot plug)", EF_CHANNEL_I2C | EF_CHANNEL_AUX },
	{ "power", "Power", EF_CHANNEL_I2C | EF_CHANNEL_AUX },
	{ "ground", "Ground", EF_CHANNEL_I2C | EF_CHANNEL_AUX },
	{ "signal-ground", "Signal ground", EF_CHANNEL_I2C | EF_CHANNEL_AUX },
};

const struct ef_interface *ef_interface_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(interfaces); i++)
		if (!strcmp(ef_name_fold(name).text, ef_name_fold(interfaces[i].name).text))
			return &interfaces[i];
	return NULL;
}
