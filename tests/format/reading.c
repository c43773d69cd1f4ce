/* SPDX-License-Identifier: MIT */
#include "format/reading.h"

#include <stdlib.h>
#include <string.h>

struct edid sample_edid(size_t blocks, uint64_t seed)
{
	struct edid edid = { .size = blocks * BLOCK };

	make_edid(edid.data, blocks, seed);
	return edid;
}

static void splice(struct file *file, size_t at, size_t removed, const void *data, size_t size)
{
	size_t rest = file->size - at - removed;
	char *grown = realloc(file->data, file->size + size + 1);

	if (!grown)
		abort();
	memmove(grown + at + size, grown + at + removed, rest);
	memcpy(grown + at, data, size);
	*file = (struct file){ grown, at + size + rest };
	grown[file->size] = '\0';
}

void add_raw(struct file *file, const void *data, size_t size)
{
	splice(file, file->size, 0, data, size);
}

void add(struct file *file, const char *format, ...)
{
	va_list args;
	char *text;
	int length;

	va_start(args, format);
	length = vasprintf(&text, format, args);
	va_end(args);
	assert_true(length >= 0);
	add_raw(file, text, (size_t)length);
	free(text);
}

void add_base64(struct file *file, const uint8_t *data, size_t size, size_t width,
		const char *line_break)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

	for (size_t i = 0; i < (size + 2) / 3 * 4; i++) {
		size_t byte = i * 6 / 8;
		unsigned int pair = byte < size ? data[byte] << 8 : 0;

		pair |= byte + 1 < size ? data[byte + 1] : 0;
		add(file, "%s%c", i && i % width == 0 ? line_break : "",
		    byte < size ? digits[pair >> (10 - i * 6 % 8) & 0x3f] : '=');
	}
}

void add_rendered(struct file *file, const uint8_t *data, size_t size, const char *format)
{
	struct edidflash_image *image = edidflash_image_new(data, size);
	char *text;

	assert_int_equal(edidflash_image_render(image, format, &text, &size, NULL), EDIDFLASH_OK);
	add_raw(file, text, size);
	free(text);
	edidflash_image_free(image);
}

void replace(struct file *file, const char *from, const char *to)
{
	const char *found = strstr(file->data, from);

	assert_non_null(found);
	splice(file, (size_t)(found - file->data), strlen(from), to, strlen(to));
}

static size_t line_start(const struct file *file, size_t line)
{
	size_t at = 0;

	for (; line > 1; at++) {
		assert_true(at < file->size);
		line -= file->data[at] == '\n';
	}
	return at;
}

void remove_line(struct file *file, size_t line)
{
	size_t at = line_start(file, line);

	splice(file, at, line_start(file, line + 1) - at, "", 0);
}

void insert_line(struct file *file, size_t line, const char *text)
{
	size_t at = line_start(file, line);

	splice(file, at, 0, "\n", 1);
	splice(file, at, 0, text, strlen(text));
}

void swap_with_next_line(struct file *file, size_t line)
{
	size_t at = line_start(file, line);
	char *text = strndup(file->data + at, line_start(file, line + 1) - at - 1);

	if (!text)
		abort();
	remove_line(file, line);
	insert_line(file, line + 1, text);
	free(text);
}

void discard(struct file *file)
{
	free(file->data);
	*file = (struct file){ 0 };
}

/* @p follows the "%" or "@": an optional width, then d, o, x, X, B for binary or S for signed. */
static const char *add_number(struct file *file, const char *p, uint64_t value)
{
	unsigned long long number = value;
	char *end, pad = *p == '0' ? '0' : ' ', digits[32];
	int width = (int)strtol(p, &end, 10);

	if (*end == 'B') {
		for (int bit = 7; bit >= 0; bit--)
			add(file, "%d", (int)(value >> bit & 1));
		return end + 1;
	}
	if (*end == 'S')
		snprintf(digits, sizeof(digits), "%d", (int8_t)value);
	else
		snprintf(digits, sizeof(digits),
			 *end == 'd'   ? "%llu"
			 : *end == 'o' ? "%llo"
			 : *end == 'x' ? "%llx"
				       : "%llX",
			 number);
	for (int i = (int)strlen(digits); i < width; i++)
		add(file, "%c", pad);
	add(file, "%s", digits);
	return end + 1;
}

static void add_frame(struct file *file, const char *p, size_t offset, size_t row)
{
	while (p && *p) {
		if (*p != '@') {
			add_raw(file, p++, 1);
			continue;
		}
		if (p[1] == 'n')
			add(file, "%zu", row);
		else if (p[1] == 'b')
			add(file, "%zu", offset / BLOCK);
		else if (p[1] == 't')
			add(file, "%5zu.%06zu", 9 + row / 5, row * 37);
		p = strchr("nbt", p[1]) ? p + 2 : add_number(file, p + 1, offset);
	}
}

static void add_word(struct file *file, const uint8_t *data, const struct layout *layout)
{
	size_t group = MAX(layout->group, 1);
	uint64_t value = 0;

	for (size_t i = 0; i < group; i++)
		value = value << 8 | data[layout->little_endian ? group - 1 - i : i];
	for (const char *p = layout->byte ? layout->byte : "%02x"; *p;)
		if (*p == '%')
			p = add_number(file, p + 1, value);
		else
			add_raw(file, p++, 1);
}

void add_rows(struct file *file, const uint8_t *data, size_t size, const struct layout *layout)
{
	size_t width = layout->width ? layout->width : 16;

	add_frame(file, layout->head, 0, 0);
	for (size_t at = 0; at < size; at += width) {
		size_t end = MIN(at + width, size);

		add_frame(file, layout->before, at, at / width);
		for (size_t i = at; i < end; i += MAX(layout->group, 1)) {
			add(file, "%s", i == at ? "" : layout->between ? layout->between : " ");
			add_word(file, data + i, layout);
		}
		add_frame(file, layout->text_column, at, at / width);
		for (size_t i = at; layout->text_column && i < end; i++)
			add(file, "%c", data[i] >= ' ' && data[i] <= '~' ? data[i] : '.');
		add_frame(file, layout->after, at, at / width);
		add(file, "\n");
	}
	add_frame(file, layout->foot, size, 0);
}

const struct layout with_offsets = { .before = "@04x: ", .text_column = "  " };
const struct layout kernel_log = { .before = "[@t] \t[0@b] BAD  " };
const struct layout c_array = { .byte = "0x%02x", .between = ", ", .after = "," };
const struct layout swapped_words = {
	.before = "@07x ", .byte = "%04x", .group = 2, .little_endian = true
};

struct file print_dump(const struct edid *edid, const struct layout *layout)
{
	struct file file = { 0 };

	add_rows(&file, edid->data, edid->size, layout ? layout : &(struct layout){ 0 });
	return file;
}

void add_hex(struct file *file, const uint8_t *data, size_t size)
{
	add_rows(file, data, size, &(struct layout){ 0 });
}

struct edidflash_image *take(const struct file *file, size_t pick,
			     struct edidflash_findings *findings)
{
	struct edidflash_image *image = NULL;
	struct edidflash_source *source;
	enum edidflash_status status =
		edidflash_source_parse(file->data, file->size, &source, findings);

	if (status == EDIDFLASH_OK)
		status = edidflash_source_take(source, pick, NULL, NULL, &image, findings);
	edidflash_source_free(source);
	assert_int_equal(status, image ? EDIDFLASH_OK : EDIDFLASH_BAD_IMAGE);
	return image;
}

static void check_take(const struct file *file, size_t pick, const uint8_t *data, size_t size,
		       const char *note)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct edidflash_image *image = take(file, pick, findings);

	if (!image)
		fail_msg("%s\n%.600s", edidflash_findings_error(findings)->message, file->data);
	if (edidflash_image_size(image) != size)
		fail_msg("%zu bytes for %zu\n%.600s", edidflash_image_size(image), size,
			 file->data);
	assert_memory_equal(edidflash_image_data(image), data, size);
	if (note)
		assert_finding(findings, note, "");
	edidflash_image_free(image);
	edidflash_findings_free(findings);
}

void assert_picks(const struct file *file, size_t pick, const uint8_t *data, size_t size)
{
	check_take(file, pick, data, size, NULL);
}

void assert_reads_with_note(struct file *file, const uint8_t *data, size_t size, const char *code)
{
	check_take(file, 0, data, size, code);
	discard(file);
}

void assert_reads(struct file *file, const uint8_t *data, size_t size)
{
	assert_reads_with_note(file, data, size, NULL);
}

void assert_refused(struct file *file, const char *code, const char *text)
{
	struct edidflash_findings *findings = edidflash_findings_new();

	assert_null(take(file, 0, findings));
	assert_finding(findings, code, text);
	edidflash_findings_free(findings);
	discard(file);
}
