/* SPDX-License-Identifier: MIT */
#ifndef EF_FORMAT_PARSE_H
#define EF_FORMAT_PARSE_H

#include "format/finds.h"

/* Tells a file's form from its content and reads it. The caller clears @finds either way. */
enum edidflash_status ef_parse(const uint8_t *data, size_t size, struct ef_finds *finds,
			       struct edidflash_findings *findings);

#endif
