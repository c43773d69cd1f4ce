/* SPDX-License-Identifier: MIT */
/* JSON values that both programs print. Each is a new reference, or NULL if memory ran out. */
#ifndef TOOL_JSON_H
#define TOOL_JSON_H

#include <jansson.h>

#include <edidflash/edidflash.h>

/* A string whatever @text holds: invalid UTF-8 becomes U+FFFD. NULL gives null. */
json_t *tool_json_string(const char *text);

/* Lower-case hex digits without separators. */
json_t *tool_json_hex(const uint8_t *data, size_t size);

/* The same for all of @image. NULL gives null. */
json_t *tool_json_image(const struct edidflash_image *image);

/* An object with severity, code, message and advice. */
json_t *tool_json_finding(const struct edidflash_finding *finding);

/* "note", "warning" or "error". */
const char *tool_severity_name(enum edidflash_severity severity);

#endif
