/* SPDX-License-Identifier: MIT */
#include "bus/sysfs.h"

#include <ctype.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/prefix.h"

enum {
	PCI_BASE_CLASS_DISPLAY = 0x03,
	PCI_CLASS_SMBUS = 0x0c05,
	/* i2c-dev has 2^20 minors. */
	MOST_DIGITS = 7,
};

bool ef_sysfs_text(char *text, size_t size, const char *path_format, ...)
{
	char path[PATH_MAX];
	ssize_t length;
	va_list args;
	int fd;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);
	text[0] = '\0';
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return false;
	length = read(fd, text, size - 1);
	close(fd);
	if (length < 0)
		return false;
	while (length > 0 && isspace((unsigned char)text[length - 1]))
		length--;
	text[length] = '\0';
	return true;
}

bool ef_sysfs_link(char *name, size_t size, const char *path_format, ...)
{
	char path[PATH_MAX], target[PATH_MAX];
	ssize_t length;
	va_list args;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);
	length = readlink(path, target, sizeof(target) - 1);
	if (length < 0)
		return false;
	target[length] = '\0';
	return (size_t)snprintf(name, size, "%s", basename(target)) < size;
}

int ef_number_after(const char *prefix, const char *text)
{
	size_t digits;

	if (!ef_has_prefix(text, prefix))
		return -1;
	text += strlen(prefix);
	digits = strspn(text, "0123456789");
	return digits && digits <= MOST_DIGITS && !text[digits] ? (int)strtol(text, NULL, 10) : -1;
}

/*
 * Buses that carry memory modules, regulators or a card's own EEPROM. Probing the AMDGPU SMU's
 * can hang the card. Only the start counts: the CP2112 bridge has "SMBus" in its name too.
 */
static bool is_system_name(const char *name)
{
	static const char *const prefixes[] = {
		"SMBus", "AMDGPU SMU", "AMDGPU DM i2c OEM", "smu", "mac-io", "u4", "soc:i2cdsi",
	};

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (ef_has_prefix(name, prefixes[i]))
			return true;
	return false;
}

static enum edidflash_bus_kind kind_of_pci_class(unsigned long class)
{
	if (class >> 8 == PCI_CLASS_SMBUS)
		return EDIDFLASH_BUS_SYSTEM;
	return class >> 16 == PCI_BASE_CLASS_DISPLAY ? EDIDFLASH_BUS_GPU : EDIDFLASH_BUS_OTHER;
}

enum edidflash_bus_kind ef_adapter_kind(int number, const char *name)
{
	char link[PATH_MAX], path[PATH_MAX], text[128];

	snprintf(link, sizeof(link), EF_I2C_DEV_CLASS "/i2c-%d/device", number);
	if (is_system_name(name))
		return EDIDFLASH_BUS_SYSTEM;
	if (!realpath(link, path))
		return EDIDFLASH_BUS_OTHER;

	/* The nearest ancestor that says anything decides; a mux's channel is its parent's kind. */
	for (char *slash; (slash = strrchr(path, '/')); *slash = '\0') {
		if (ef_number_after("usb", slash + 1) >= 0)
			return EDIDFLASH_BUS_USB;
		if (ef_number_after("i2c-", slash + 1) >= 0 &&
		    ef_sysfs_text(text, sizeof(text), "%s/name", path) && is_system_name(text))
			return EDIDFLASH_BUS_SYSTEM;
		if (ef_sysfs_text(text, sizeof(text), "%s/class", path))
			return kind_of_pci_class(strtoul(text, NULL, 16));
	}
	return EDIDFLASH_BUS_OTHER;
}
