/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_EDIT_H
#define EDIDFLASH_EDIT_H

#include <stddef.h>

#include <edidflash/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What makes one unit differ from its sisters; combine with |. */
enum edidflash_unit_field {
	/** The 32-bit serial and the serial text. */
	EDIDFLASH_UNIT_SERIAL = 1 << 0,
	/** Week and year. */
	EDIDFLASH_UNIT_DATE = 1 << 1,
};

enum edidflash_strictness {
	/** Drop bytes past the declared blocks, with a note; refuse any fault. */
	EDIDFLASH_STRICT,
	/** The same, but compute every checksum first, a missing last byte included. */
	EDIDFLASH_FIX_CHECKSUMS,
	/** Take every byte unchecked. */
	EDIDFLASH_AS_IS,
};

/**
 * Makes @image ready to be written: applies @count @settings ("KEY=VALUE", as --set takes them),
 * recomputes the checksums of the blocks that they touch, and holds the result to @strictness.
 * Under EDIDFLASH_STRICT a setting never hides damage: a block whose checksum was wrong passes
 * only if the settings make the stored checksum right.
 *
 * The keys are manufacturer, product, serial, serial-text, name, week, year, extensions, an
 * offset ("0x74=0x36"), and give-up, which empties descriptor 2, 3 or 4 to make room for a text.
 * Settings apply in order, except that give-up comes first. A checksum that is set by its offset
 * is recomputed only under EDIDFLASH_FIX_CHECKSUMS.
 *
 * Returns EDIDFLASH_OK, EDIDFLASH_BAD_ARGUMENT for a malformed setting, or EDIDFLASH_BAD_IMAGE.
 * @image is unchanged on failure. @settings may be NULL if @count is 0.
 */
enum edidflash_status edidflash_image_edit(struct edidflash_image *image,
					   const char *const *settings, size_t count,
					   enum edidflash_strictness strictness,
					   struct edidflash_findings *findings);

/**
 * Copies @fields, a set of enum edidflash_unit_field, from @unit into @image and recomputes the
 * checksum. Returns EDIDFLASH_BAD_IMAGE, with @image unchanged, if @unit has no identity to give
 * or @image has no room for it; the setting give-up makes room. If @unit has no serial text,
 * @image loses its own.
 */
enum edidflash_status edidflash_image_keep(struct edidflash_image *image,
					   const struct edidflash_image *unit, unsigned int fields,
					   struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
