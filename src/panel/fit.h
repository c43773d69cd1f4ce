/* SPDX-License-Identifier: MIT */
#ifndef EF_PANEL_FIT_H
#define EF_PANEL_FIT_H

#include <edidflash/decode.h>
#include <edidflash/panel.h>

/*
 * Reports where @image, whose base block is whole and which decodes to @decoded, does not suit
 * @panel. Every code starts with "panel-". Returns EDIDFLASH_FAULTY if any finding is an error.
 */
enum edidflash_status ef_check_fit(const struct edidflash_image *image,
				   const struct edidflash_decoded *decoded,
				   const struct edidflash_panel *panel,
				   struct edidflash_findings *findings);

#endif
