/* SPDX-License-Identifier: MIT */
/* Which display an image belongs to. */
#ifndef CLI_IDENTITY_H
#define CLI_IDENTITY_H

#include "cli/cli.h"

/* Returns the panel profiles, which @cli keeps, or NULL after reporting why not. */
struct edidflash_panels *known_panels(struct cli *cli);

/* Returns the profile that @image is recognised as, or NULL. */
const struct edidflash_panel *recognise_panel(struct cli *cli, const struct edidflash_image *image);

/*
 * Returns a new object with the identity of @image, its "panel", its "state" ("sound", or the code
 * of its first fault) and all that in one line as "description". NULL if memory ran out.
 */
json_t *identify(struct cli *cli, const struct edidflash_image *image);

/* Adds "manufacturer_name" to such an object from hwdata's pnp.ids, which takes a search. */
void add_maker_name(json_t *identity);

#endif
