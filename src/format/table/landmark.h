/* SPDX-License-Identifier: MIT */
/* Field names that all makers spell alike. They place rows whose addresses are lost. */
#ifndef EF_FORMAT_TABLE_LANDMARK_H
#define EF_FORMAT_TABLE_LANDMARK_H

#include "format/table/words.h"

/* The offset in the base block of the one-byte field that @line names, or EF_NO_NUMBER. */
int ef_landmark(struct ef_stretch line);

#endif
