/* SPDX-License-Identifier: MIT */
#include "format/table/landmark.h"

#include <string.h>

#include "base/macros.h"

/* In lower case, without spaces and punctuation. VESA E-EDID 1.4, table 3.1. */
static const struct {
	const char *name;
	int offset;
} landmarks[] = {
	{ "weekofman", 0x10 },	    { "yearofman", 0x11 },  { "structurever", 0x12 },
	{ "edidrevision", 0x13 },   { "videoinput", 0x14 }, { "gamma", 0x17 },
	{ "featuresupport", 0x18 }, { "redx", 0x1b },	    { "redy", 0x1c },
	{ "greenx", 0x1d },	    { "greeny", 0x1e },	    { "bluex", 0x1f },
	{ "bluey", 0x20 },	    { "whitex", 0x21 },	    { "whitey", 0x22 },
	{ "extensionflag", 0x7e },  { "checksum", 0x7f },
};

int ef_landmark(struct ef_stretch line)
{
	int offset = EF_NO_NUMBER;
	size_t length = 0;
	char letters[96];

	for (const char *at = line.start; at < line.end && length + 1 < sizeof(letters); at++)
		if ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z')
			letters[length++] = (char)(*at | 0x20);
	letters[length] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(landmarks); i++) {
		if (!strstr(letters, landmarks[i].name))
			continue;
		if (offset != EF_NO_NUMBER)
			return EF_NO_NUMBER;
		offset = landmarks[i].offset;
	}
	return offset;
}
