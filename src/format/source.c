/* SPDX-License-Identifier: MIT */
#include <edidflash/format.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/findings.h"
#include "edid/image.h"

struct edidflash_source {
	struct edidflash_image *image;
	struct edidflash_source_entry entry;
};

static int hex_digit(int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* Returns 0 unless @text is pairs of hex digits and white space. */
static size_t read_hex(const char *text, size_t size, uint8_t *bytes)
{
	size_t count = 0;

	for (size_t i = 0; i < size; i++) {
		if (text[i] && strchr(" \t\r\n", text[i]))
			continue;
		if (i + 1 == size || hex_digit(text[i]) < 0 || hex_digit(text[i + 1]) < 0 ||
		    count == EDIDFLASH_MAX_SIZE)
			return 0;
		bytes[count++] = (uint8_t)(hex_digit(text[i]) * 16 + hex_digit(text[i + 1]));
		i++;
	}
	return count;
}

enum edidflash_status edidflash_source_parse(const void *data, size_t size,
					     struct edidflash_source **source,
					     struct edidflash_findings *findings)
{
	uint8_t bytes[EDIDFLASH_MAX_SIZE];
	size_t count = read_hex(data, size, bytes);
	struct edidflash_source *found;

	if (!count && (size == 0 || size > EDIDFLASH_MAX_SIZE))
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "no-edid", "No EDID was found.");
	found = malloc(sizeof(*found));
	if (!found)
		return ef_no_memory(findings);
	found->image = count ? edidflash_image_new(bytes, count) : edidflash_image_new(data, size);
	if (!found->image) {
		free(found);
		return ef_no_memory(findings);
	}
	found->entry = (struct edidflash_source_entry){ found->image, count > 0,
							count ? "hex" : "raw bytes" };
	*source = found;
	return EDIDFLASH_OK;
}

enum edidflash_status edidflash_source_load(const char *path, struct edidflash_source **source,
					    struct edidflash_findings *findings)
{
	enum edidflash_status status;
	size_t size;
	char *data;
	int result = path ? ef_read_file(path, EDIDFLASH_MAX_INPUT_SIZE, &data, &size)
			  : ef_read_fd(STDIN_FILENO, EDIDFLASH_MAX_INPUT_SIZE, &data, &size);

	if (result < 0)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "unreadable-file",
			       "Cannot read %s: %s.", path ? path : "standard input",
			       strerror(-result));
	status = edidflash_source_parse(data, size, source, findings);
	free(data);
	return status;
}

void edidflash_source_free(struct edidflash_source *source)
{
	if (source)
		edidflash_image_free(source->image);
	free(source);
}

const struct edidflash_source_entry *edidflash_source_get(const struct edidflash_source *source,
							  size_t index)
{
	return index == 0 ? &source->entry : NULL;
}

enum edidflash_status edidflash_source_take(const struct edidflash_source *source, size_t pick,
					    const char **settings, size_t *count,
					    struct edidflash_image **image,
					    struct edidflash_findings *findings)
{
	(void)settings, (void)count;
	if (pick > 1)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "bad-pick",
			       "There is no EDID number %zu: the file holds one.", pick);
	*image = edidflash_image_new(source->image->data, source->image->size);
	return *image ? EDIDFLASH_OK : ef_no_memory(findings);
}
