/* SPDX-License-Identifier: MIT */
#ifndef EF_BASE_PREFIX_H
#define EF_BASE_PREFIX_H

#include <stdbool.h>
#include <string.h>

static inline bool ef_has_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

#endif
