/* SPDX-License-Identifier: MIT */
#ifndef EDIDFLASH_FORMAT_H
#define EDIDFLASH_FORMAT_H

#include <stddef.h>

#include <edidflash/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Longer input is refused. */
#define EDIDFLASH_MAX_INPUT_SIZE (16 << 20)

/** The distinct EDIDs in a file of any known form; see edidflash-formats(5). */
struct edidflash_source;

struct edidflash_source_entry {
	/** The bytes as found, for a listing: unchecked, and perhaps doubtful or incomplete. */
	const struct edidflash_image *image;
	/** Where it starts, from 1; 0 in a binary file. */
	size_t line;
	/** The form, for people: "Intel HEX". */
	const char *form;
};

/**
 * Finds the EDIDs in @size bytes. Returns EDIDFLASH_OK and a @source with at least one entry for
 * the caller to free, or EDIDFLASH_BAD_IMAGE with the line and the cause and @source NULL.
 */
enum edidflash_status edidflash_source_parse(const void *data, size_t size,
					     struct edidflash_source **source,
					     struct edidflash_findings *findings);

/** The same for the file at @path, or for standard input if @path is NULL. */
enum edidflash_status edidflash_source_load(const char *path, struct edidflash_source **source,
					    struct edidflash_findings *findings);
void edidflash_source_free(struct edidflash_source *source);

/** Returns the entries in the file's order, then NULL. */
const struct edidflash_source_entry *edidflash_source_get(const struct edidflash_source *source,
							  size_t index);

/**
 * Gives the caller an @image of entry number @pick, counted from 1; 0 takes the only one, and
 * lists them if there are several. The image is not yet validated.
 *
 * A datasheet table may leave bytes in doubt. Those of the @count @settings that have the form
 * "0xNN=0xVV" and name such a byte answer it. They are removed from the array and from @count,
 * so that the table's own checksum judges them and edidflash_image_edit() gets the rest. Doubts
 * that remain are EDIDFLASH_BAD_IMAGE. @settings and @count may be NULL.
 */
enum edidflash_status edidflash_source_take(const struct edidflash_source *source, size_t pick,
					    const char **settings, size_t *count,
					    struct edidflash_image **image,
					    struct edidflash_findings *findings);

/** Returns the names of the output formats ("raw", "hex", ...), then NULL. */
const char *edidflash_format_name(size_t index);

/**
 * Renders @image in the named @format: @size bytes of @data and then a NUL, for the caller to
 * free(). Returns EDIDFLASH_BAD_ARGUMENT for an unknown format, EDIDFLASH_BAD_IMAGE if it cannot
 * hold the image.
 */
enum edidflash_status edidflash_image_render(const struct edidflash_image *image,
					     const char *format, char **data, size_t *size,
					     struct edidflash_findings *findings);

/** Renders @image into the file at @path, which is replaced atomically and durably. */
enum edidflash_status edidflash_image_save(const struct edidflash_image *image, const char *format,
					   const char *path, struct edidflash_findings *findings);

#ifdef __cplusplus
}
#endif

#endif
