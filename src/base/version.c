/* SPDX-License-Identifier: MIT */
#include <edidflash/edidflash.h>

const char *edidflash_version(void)
{
	return EDIDFLASH_VERSION;
}
