/* SPDX-License-Identifier: MIT */
#include "format/table/listing.h"

#include <string.h>

#include <edidflash/decode.h>

#include "base/findings.h"
#include "edid/image.h"
#include "format/table/table.h"

#define TITLE "EDID table (edidflash format 1), bytes: "

enum {
	ADDRESS_WORD,
	HEX_WORD,
	BIN_WORD,
	DEC_WORD,
	ROW_WORDS
};

size_t ef_listing_size(struct ef_stretch line)
{
	size_t size = 0;

	if (line.end - line.start <= (ptrdiff_t)strlen(TITLE) || *line.start != TITLE[0] ||
	    memcmp(line.start, TITLE, strlen(TITLE)))
		return 0;
	for (const char *at = line.start + strlen(TITLE); at < line.end; at++) {
		if (*at < '0' || *at > '9' || size > EDIDFLASH_MAX_SIZE)
			return 0;
		size = size * 10 + (*at - '0');
	}
	return size <= EDIDFLASH_MAX_SIZE ? size : 0;
}

/* The byte that @line gives for @offset, or EF_NO_NUMBER. */
static int read_row(struct ef_stretch line, size_t offset)
{
	struct ef_words words;
	int byte;

	ef_split_words(line, 0, &words);
	if (words.count < ROW_WORDS || words.word[ADDRESS_WORD].number[EF_HEX] != (int)offset)
		return EF_NO_NUMBER;
	byte = ef_word_byte(&words.word[HEX_WORD], EF_HEX);
	if (ef_word_byte(&words.word[BIN_WORD], EF_BIN) != byte ||
	    ef_word_byte(&words.word[DEC_WORD], EF_DEC) != byte)
		return EF_NO_NUMBER;
	return byte;
}

bool ef_read_listing(struct ef_stretch text, uint8_t *data, size_t size, struct ef_stretch *rows)
{
	struct ef_stretch line;

	/* The headings. */
	if (!ef_cut_line(&text, &line))
		return false;
	for (size_t offset = 0; offset < size; offset++) {
		int byte = ef_cut_line(&text, &line) ? read_row(line, offset) : EF_NO_NUMBER;

		if (byte == EF_NO_NUMBER)
			return false;
		if (data)
			data[offset] = (uint8_t)byte;
		if (!offset)
			rows->start = line.start;
		rows->end = line.end;
	}
	/* Rows that were added by hand must not be dropped. */
	return !ef_cut_line(&text, &line) || read_row(line, size) == EF_NO_NUMBER;
}

static void write_row(FILE *out, const struct edidflash_image *image, size_t offset)
{
	uint8_t byte = image->data[offset];
	char bits[9] = "";

	for (size_t i = 0; i < 8; i++)
		bits[i] = byte & (0x80 >> i) ? '1' : '0';
	fprintf(out, "%0*zX%*s%02X   %s  %3u", image->size > 0x100 ? 4 : 2, offset,
		image->size > 0x100 ? 5 : 7, "", byte, bits, byte);
}

static void write_field(FILE *out, const struct edidflash_image *image,
			const struct edidflash_field *field)
{
	write_row(out, image, field->offset);
	fprintf(out, "  %s%s%s%s%s", field->group, *field->group ? ", " : "", field->name,
		*field->value ? ": " : "", field->value);
	if (field->fault)
		fprintf(out, " (%s)", field->fault);
	fputc('\n', out);
	for (size_t i = 1; i < field->size; i++) {
		write_row(out, image, field->offset + i);
		fputc('\n', out);
	}
}

enum edidflash_status ef_table_write(const struct edidflash_image *image, FILE *out,
				     struct edidflash_findings *findings)
{
	struct edidflash_decoded *decoded = edidflash_decode(image);
	const struct edidflash_field *field;

	if (!decoded)
		return ef_no_memory(findings);
	fprintf(out, TITLE "%zu\n\nAddress  Hex  Binary    Dec  Field\n", image->size);
	for (size_t i = 0; (field = edidflash_decoded_field(decoded, i)); i++)
		write_field(out, image, field);
	edidflash_decoded_free(decoded);
	return EDIDFLASH_OK;
}
