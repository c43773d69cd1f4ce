/* SPDX-License-Identifier: MIT */
#ifndef CLI_HEXMAP_H
#define CLI_HEXMAP_H

#include <edidflash/edidflash.h>

/* Prints the bytes of @image, coloured by field, with what each row holds and what is wrong. */
void print_hex_map(const struct edidflash_image *image, const struct edidflash_decoded *decoded);

/* Returns a word for @topic, such as "timing". */
const char *topic_name(enum edidflash_topic topic);

#endif
