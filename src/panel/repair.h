/* SPDX-License-Identifier: MIT */
#ifndef EF_PANEL_REPAIR_H
#define EF_PANEL_REPAIR_H

#include <stdbool.h>

#include <edidflash/repair.h>

/* False if the bytes settle the matter by themselves, so that no candidate is looked at. */
bool ef_repair_needs_candidates(const struct edidflash_repair *repair);

#endif
