/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_REPAIR_H
#define EDIDFLASH_REPAIR_H

#include <edidflash/image.h>
#include <edidflash/panel.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A search for the original of a damaged EDID. It knows only the candidates that it is given, so
 * offer it the panels' EDIDs and the backups too. It keeps no reference to its arguments.
 */
struct edidflash_repair;

/**
 * Returns a search for the caller to free, or NULL if memory ran out. The extension count may be
 * what is damaged, so @damaged should hold 256 bytes even if it declares fewer: a candidate that is
 * longer than @damaged never counts.
 */
struct edidflash_repair *edidflash_repair_new(const struct edidflash_image *damaged);
void edidflash_repair_free(struct edidflash_repair *repair);

/** Weighs one @candidate; @origin names it in the evidence. An unsound one is ignored. */
enum edidflash_status edidflash_repair_offer(struct edidflash_repair *repair,
					     const struct edidflash_image *candidate,
					     const char *origin,
					     struct edidflash_findings *findings);

/**
 * Weighs every EDID, in any form, in the files below @directory. What cannot be read there is a
 * warning; only if @directory itself cannot be read is the result EDIDFLASH_BAD_ARGUMENT. It runs
 * a few threads of its own, which end before it returns.
 */
enum edidflash_status edidflash_repair_search(struct edidflash_repair *repair,
					      const char *directory,
					      struct edidflash_findings *findings);

/**
 * Gives the caller the @repaired image, just its declared blocks, with the note "evidence"; for a
 * sound EDID, the EDID itself with the note "already-sound". Otherwise returns EDIDFLASH_REFUSED
 * with "blank", "missing-blocks", "no-evidence", or "candidates-disagree" after a note "candidate"
 * for each.
 */
enum edidflash_status edidflash_repair_decide(const struct edidflash_repair *repair,
					      struct edidflash_image **repaired,
					      struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
