/* SPDX-License-Identifier: MIT */
/* Writes each built-in panel's EDID in each format into the current directory. */
#include <limits.h>

#include "require.h"

int main(void)
{
	const struct edidflash_panel *panel;
	struct edidflash_panels *panels;
	const char *format;
	char path[NAME_MAX];

	require(edidflash_panels_load(&panels, NULL) == EDIDFLASH_OK);
	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++)
		for (size_t j = 0; (format = edidflash_format_name(j)); j++) {
			snprintf(path, sizeof(path), "%zu.%s", i, format);
			require(edidflash_image_save(panel->edid, format, path, NULL) ==
				EDIDFLASH_OK);
		}
	edidflash_panels_free(panels);
	return 0;
}
