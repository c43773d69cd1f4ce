/* SPDX-License-Identifier: MIT */
#ifndef TESTS_TABLE_DAMAGE_H
#define TESTS_TABLE_DAMAGE_H

#include "table/sheet.h"

/* Does to @sheet one of the things that extraction from a PDF does. */
void damage_sheet(struct sheet *sheet, uint64_t *seed);

#endif
