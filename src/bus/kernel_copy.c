/* SPDX-License-Identifier: MIT */
#include "bus/kernel_copy.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <edidflash/image.h>

#include "base/file.h"
#include "bus/connector.h"
#include "bus/sysfs.h"

enum ef_kernel_copy ef_compare_kernel_copy(const char *connector, const uint8_t *data, size_t size)
{
	enum ef_kernel_copy result = EF_COPY_EMPTY;
	char path[PATH_MAX], *copy;
	size_t copy_size;

	snprintf(path, sizeof(path), EF_DRM_CLASS "/%s/edid", connector);
	if (ef_read_file(path, EDIDFLASH_MAX_SIZE, &copy, &copy_size) < 0)
		return EF_COPY_UNKNOWN;
	if (copy_size)
		result = copy_size >= size && !memcmp(copy, data, size) ? EF_COPY_EQUAL
									: EF_COPY_DIFFERS;
	free(copy);
	return result;
}

static bool find_debugfs_override(const char *connector, char *source, size_t size)
{
	char path[PATH_MAX], *override;
	size_t override_size;

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%ld/%s/edid_override",
		 strtol(connector + strlen("card"), NULL, 10), ef_connector_short_name(connector));
	if (ef_read_file(path, EDIDFLASH_MAX_SIZE, &override, &override_size) < 0)
		return false;
	free(override);
	return override_size >= EDIDFLASH_BLOCK_SIZE &&
	       (size_t)snprintf(source, size, "%s", path) < size;
}

/* The parameter is a list of [CONNECTOR:]FILE; an entry without a connector holds for all. */
static bool find_firmware_override(const char *module, const char *connector, char *source,
				   size_t size)
{
	const char *name = ef_connector_short_name(connector);
	char list[PATH_MAX], *rest = list;

	ef_sysfs_text(list, sizeof(list), "/sys/module/%s/parameters/edid_firmware", module);
	for (const char *entry; (entry = strsep(&rest, ","));) {
		size_t length = strcspn(entry, ":");

		/* Like the kernel, take a connector's name by its beginning. */
		if (*entry && (!entry[length] || !strncmp(entry, name, length))) {
			snprintf(source, size, "%s.edid_firmware=%s", module, entry);
			return true;
		}
	}
	return false;
}

bool ef_find_override(const char *connector, char *source, size_t size)
{
	return find_debugfs_override(connector, source, size) ||
	       find_firmware_override("drm", connector, source, size) ||
	       find_firmware_override("drm_kms_helper", connector, source, size);
}
