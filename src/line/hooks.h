/* SPDX-License-Identifier: MIT */
/* A fixture's hooks, and the state of the power and the protection that they switch. */
#ifndef LINE_HOOKS_H
#define LINE_HOOKS_H

#include "line/recipe.h"

struct hooks {
	const struct recipe *recipe;
	/* The fixture: its place in the job from 1, and its bus as given. */
	size_t number;
	const char *bus;
	/* The unit in hand, or NULL. */
	const struct attempt *attempt;

	/* Each is set before its hook runs, and cleared only when the opposite one has worked. */
	bool maybe_powered, maybe_writable;
	bool powered;
	int64_t off_since_ms;
};

/* Assumes the worst of the fixture, as a killed run may have left it. */
void hooks_init(struct hooks *hooks, const struct recipe *recipe, size_t number, const char *bus);

/* Each of these succeeds at once if the job has no such hook, or if there is nothing to do. */
bool hooks_power_on(struct hooks *hooks, struct verdict *verdict);
bool hooks_power_off(struct hooks *hooks, struct verdict *verdict);
bool hooks_unprotect(struct hooks *hooks, struct verdict *verdict);
bool hooks_protect(struct hooks *hooks, struct verdict *verdict);
/* Runs on-pass or on-fail for the unit in hand. */
bool hooks_announce(struct hooks *hooks, struct verdict *verdict);

/* Protects the chip and cuts the power; tries the second even if the first fails. */
bool hooks_make_safe(struct hooks *hooks, struct verdict *verdict);

/* Asks the hook "present". An empty fixture has the cause "no-device", as on a bus. */
bool hooks_sense(struct hooks *hooks, struct verdict *verdict);

#endif
