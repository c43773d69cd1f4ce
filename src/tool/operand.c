/* SPDX-License-Identifier: MIT */
#include "tool/operand.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/prefix.h"

static const char panel_prefix[] = "panel:";

bool tool_is_bus(const char *name)
{
	struct stat st;

	return (stat(name, &st) < 0 || !S_ISREG(st.st_mode)) && edidflash_is_bus_name(name);
}

struct edidflash_image *tool_copy_image(const struct edidflash_image *image)
{
	return edidflash_image_new(edidflash_image_data(image), edidflash_image_size(image));
}

static enum edidflash_status fetch_panel(const char *name, struct edidflash_image **image,
					 struct edidflash_findings *findings)
{
	const struct edidflash_panel *panel;
	struct edidflash_panels *panels;
	enum edidflash_status status = edidflash_panels_load(&panels, findings);

	if (status != EDIDFLASH_OK)
		return status;
	status = edidflash_panels_find(panels, name, &panel, findings);
	if (status == EDIDFLASH_OK) {
		*image = tool_copy_image(panel->edid);
		status = *image ? EDIDFLASH_OK : EDIDFLASH_HOST_ERROR;
	}
	edidflash_panels_free(panels);
	/* An unknown panel is an image that cannot be had, like a missing file. */
	return status == EDIDFLASH_BAD_ARGUMENT ? EDIDFLASH_BAD_IMAGE : status;
}

static enum edidflash_status fetch_bus(const char *name, struct edidflash_image **image,
				       struct edidflash_findings *findings)
{
	struct edidflash_eeprom *eeprom;
	enum edidflash_status status = edidflash_eeprom_new(name, &eeprom, findings);

	if (status != EDIDFLASH_OK)
		return status;
	status = edidflash_eeprom_read(eeprom, EDIDFLASH_READ_DECLARED, image, findings);
	edidflash_eeprom_free(eeprom);
	if (status != EDIDFLASH_FAULTY)
		return status;
	edidflash_image_free(*image);
	*image = NULL;
	return EDIDFLASH_BAD_IMAGE;
}

static enum edidflash_status fetch_file(const struct tool_operand *operand, const char **settings,
					size_t *count, struct edidflash_image **image,
					struct edidflash_findings *findings)
{
	const char *path = strcmp(operand->name, "-") ? operand->name : NULL;
	struct edidflash_source *source;
	enum edidflash_status status = edidflash_source_load(path, &source, findings);
	size_t pick = operand->pick;

	if (status != EDIDFLASH_OK)
		return status;
	if (operand->pick_is_shared && !edidflash_source_get(source, 1))
		pick = 0;
	status = edidflash_source_take(source, pick, settings, count, image, findings);
	edidflash_source_free(source);
	return status;
}

enum edidflash_status tool_fetch_image(const struct tool_operand *operand, const char **unused,
				       size_t *unused_count, struct edidflash_image **image,
				       struct edidflash_findings *findings)
{
	*image = NULL;
	*unused_count = operand->setting_count;
	for (size_t i = 0; i < operand->setting_count; i++)
		unused[i] = operand->settings[i];

	if (ef_has_prefix(operand->name, panel_prefix))
		return fetch_panel(operand->name + strlen(panel_prefix), image, findings);
	if (tool_is_bus(operand->name))
		return fetch_bus(operand->name, image, findings);
	return fetch_file(operand, unused, unused_count, image, findings);
}

enum edidflash_status tool_load_image(const struct tool_operand *operand,
				      struct edidflash_image **image,
				      struct edidflash_findings *findings)
{
	const char **settings = calloc(operand->setting_count + 1, sizeof(*settings));
	enum edidflash_status status;
	size_t count;

	*image = NULL;
	if (!settings)
		return EDIDFLASH_HOST_ERROR;
	status = tool_fetch_image(operand, settings, &count, image, findings);
	if (status == EDIDFLASH_OK)
		status = edidflash_image_edit(*image, settings, count, operand->strictness,
					      findings);
	free(settings);
	if (status != EDIDFLASH_OK) {
		edidflash_image_free(*image);
		*image = NULL;
	}
	return status;
}
