/* SPDX-License-Identifier: MIT */
/* The syntax of --set. */
#ifndef EF_EDID_SETTING_H
#define EF_EDID_SETTING_H

#include <edidflash/findings.h>

#include "edid/descriptor.h"

struct ef_setting {
	enum ef_setting_kind {
		/* The @size @bytes of a field in the base block, at @offset. */
		EF_SET_FIELD,
		/* One of @bytes, at any @offset. */
		EF_SET_BYTE,
		/* @bytes are the payload of the descriptor whose tag is @number. */
		EF_SET_TEXT,
		EF_SET_EXTENSIONS,
		/* Descriptor @number, counted from 1. */
		EF_SET_GIVE_UP,
	} kind;
	size_t offset, size;
	uint8_t number;
	uint8_t bytes[EF_PAYLOAD_SIZE];
};

/* Returns EDIDFLASH_OK or EDIDFLASH_BAD_ARGUMENT. */
enum edidflash_status ef_setting_parse(const char *text, struct ef_setting *setting,
				       struct edidflash_findings *findings);

#endif
