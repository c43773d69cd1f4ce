/* SPDX-License-Identifier: MIT */
/* The ways in which a panel connects, and the signals that reach its EDID on each. */
#ifndef EF_PANEL_INTERFACE_H
#define EF_PANEL_INTERFACE_H

#include <edidflash/decode.h>

/* What carries the EDID; a set where signals are concerned. */
enum ef_channel {
	EF_CHANNEL_I2C = 1 << 0,
	EF_CHANNEL_AUX = 1 << 1,
};

struct ef_interface {
	const char *name;
	enum ef_channel channel;
	/* What byte 0x14 of an EDID says for it. */
	enum edidflash_input input;
	const char *caution;
};

struct ef_signal {
	const char *key, *label;
	unsigned int channels;
};

enum {
	EF_SIGNAL_COUNT = 9
};

/* In the order of a bench card. */
extern const struct ef_signal ef_signals[EF_SIGNAL_COUNT];

#define EF_INTERFACE_NAMES "LVDS, eDP, DisplayPort, HDMI, DVI or VGA"

/* Takes @name in any case; returns NULL for an unknown one. */
const struct ef_interface *ef_interface_find(const char *name);

#endif
