/* SPDX-License-Identifier: MIT */
/* The output formats. */
#include <edidflash/format.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "format/table/table.h"

enum {
	ROW = 16,
	C_ROW = 8,
};

static void write_raw(const struct edidflash_image *image, FILE *out)
{
	fwrite(image->data, 1, image->size, out);
}

static void write_hex(const struct edidflash_image *image, FILE *out)
{
	for (size_t i = 0; i < image->size; i++) {
		bool ends_row = i % ROW == ROW - 1 || i == image->size - 1;

		if (i && i % EF_BLOCK == 0)
			fputc('\n', out);
		fprintf(out, "%02x%c", image->data[i], ends_row ? '\n' : ' ');
	}
}

static void write_c(const struct edidflash_image *image, FILE *out)
{
	fputs("const unsigned char edid[] = {\n", out);
	for (size_t i = 0; i < image->size; i++) {
		bool ends_row = i % C_ROW == C_ROW - 1 || i == image->size - 1;

		if (i && i % EF_BLOCK == 0)
			fputc('\n', out);
		fprintf(out, "%c0x%02x,%s", i % C_ROW ? ' ' : '\t', image->data[i],
			ends_row ? "\n" : "");
	}
	fputs("};\n", out);
}

/* Returns the sum of the bytes. */
static unsigned int put_digits(const uint8_t *data, size_t size, FILE *out)
{
	for (size_t i = 0; i < size; i++)
		fprintf(out, "%02X", data[i]);
	return ef_sum(data, size);
}

static void write_intel_hex(const struct edidflash_image *image, FILE *out)
{
	for (size_t at = 0; at < image->size; at += ROW) {
		size_t size = MIN(ROW, image->size - at);
		uint8_t head[] = { (uint8_t)size, (uint8_t)(at >> 8), (uint8_t)at, 0 };
		unsigned int sum;

		fputc(':', out);
		sum = put_digits(head, sizeof(head), out);
		sum += put_digits(image->data + at, size, out);
		fprintf(out, "%02X\n", -sum & 0xff);
	}
	fputs(":00000001FF\n", out);
}

static void put_s_record(char type, size_t address, const uint8_t *data, size_t size, FILE *out)
{
	uint8_t head[] = { (uint8_t)(size + 3), (uint8_t)(address >> 8), (uint8_t)address };
	unsigned int sum;

	fprintf(out, "S%c", type);
	sum = put_digits(head, sizeof(head), out);
	sum += put_digits(data, size, out);
	fprintf(out, "%02X\n", ~sum & 0xff);
}

static void write_s_records(const struct edidflash_image *image, FILE *out)
{
	static const uint8_t title[] = { 'E', 'D', 'I', 'D' };
	size_t count = 0;

	put_s_record('0', 0, title, sizeof(title), out);
	for (size_t at = 0; at < image->size; at += ROW, count++)
		put_s_record('1', at, image->data + at, MIN(ROW, image->size - at), out);
	put_s_record('5', count, NULL, 0, out);
	put_s_record('9', 0, NULL, 0, out);
}

/* Phoenix EDID Designer is a Windows program, hence the line ends. */
static void write_dat(const struct edidflash_image *image, FILE *out)
{
	fputs("EDID BYTES:\r\n"
	      "0x   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\r\n"
	      "    ------------------------------------------------\r\n",
	      out);
	for (size_t at = 0; at < image->size; at += ROW) {
		fprintf(out, "%02zX |", at);
		for (size_t i = at; i < MIN(at + ROW, image->size); i++)
			fprintf(out, " %02X", image->data[i]);
		fputs("\r\n", out);
	}
}

static int maker_letter(unsigned int code)
{
	code &= 0x1f;
	return code >= 1 && code <= 26 ? (int)('A' + code - 1) : '_';
}

/* Microsoft, "Using an INF file to override EDIDs": a registry value for each block. */
static void write_inf(const struct edidflash_image *image, FILE *out)
{
	const uint8_t *data = image->data;
	unsigned int maker = data[EF_MANUFACTURER] << 8 | data[EF_MANUFACTURER + 1];
	char id[sizeof("AUO109D")];

	snprintf(id, sizeof(id), "%c%c%c%02X%02X", maker_letter(maker >> 10),
		 maker_letter(maker >> 5), maker_letter(maker), data[EF_PRODUCT + 1],
		 data[EF_PRODUCT]);
	fprintf(out,
		"[Version]\r\n"
		"Signature=\"$WINDOWS NT$\"\r\n"
		"Class=Monitor\r\n"
		"ClassGuid={4D36E96E-E325-11CE-BFC1-08002BE10318}\r\n"
		"Provider=%%Maker%%\r\n"
		"DriverVer=01/01/2020,1.0.0.0\r\n\r\n"
		"[Manufacturer]\r\n"
		"%%Maker%%=Models,NTx86,NTamd64,NTarm64\r\n\r\n"
		"[Models.NTx86]\r\n%%Model%%=Install,MONITOR\\%s\r\n\r\n"
		"[Models.NTamd64]\r\n%%Model%%=Install,MONITOR\\%s\r\n\r\n"
		"[Models.NTarm64]\r\n%%Model%%=Install,MONITOR\\%s\r\n\r\n"
		"[Install]\r\n\r\n"
		"[Install.HW]\r\nDelReg=RemoveOverride\r\nAddReg=AddOverride\r\n\r\n"
		"[RemoveOverride]\r\nHKR,EDID_OVERRIDE\r\n\r\n"
		"[AddOverride]\r\n",
		id, id, id);
	for (size_t at = 0; at < image->size; at += EF_BLOCK) {
		fprintf(out, "HKR,EDID_OVERRIDE,\"%zu\",0x01", at / EF_BLOCK);
		for (size_t i = at; i < at + EF_BLOCK; i++)
			fprintf(out, ",0x%02X", data[i]);
		fputs("\r\n", out);
	}
	fprintf(out, "\r\n[Strings]\r\nMaker=\"%.3s\"\r\nModel=\"%s (EDID override)\"\r\n", id, id);
}

static const struct format {
	const char *name;
	void (*write)(const struct edidflash_image *image, FILE *out);
	bool needs_whole_blocks;
} formats[] = {
	{ "raw", write_raw, false },
	{ "hex", write_hex, false },
	{ "c", write_c, false },
	{ "ihex", write_intel_hex, false },
	{ "srec", write_s_records, false },
	{ "dat", write_dat, false },
	{ "inf", write_inf, true },
	/* It decodes the image, and so can fail. */
	{ "table", NULL, false },
};

const char *edidflash_format_name(size_t index)
{
	return index < ARRAY_SIZE(formats) ? formats[index].name : NULL;
}

static const struct format *find_format(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (!strcmp(formats[i].name, name))
			return &formats[i];
	return NULL;
}

enum edidflash_status edidflash_image_render(const struct edidflash_image *image,
					     const char *format, char **data, size_t *size,
					     struct edidflash_findings *findings)
{
	const struct format *chosen = find_format(format);
	enum edidflash_status status = EDIDFLASH_OK;
	bool failed;
	FILE *out;

	*data = NULL;
	*size = 0;
	if (!chosen)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "unknown-format",
			       "There is no output format \"%s\".", format);
	if (chosen->needs_whole_blocks && image->size % EF_BLOCK)
		return ef_fail(findings, EDIDFLASH_BAD_IMAGE, "partial-block",
			       "The %s format holds whole blocks, and the image has %zu bytes.",
			       format, image->size);
	out = open_memstream(data, size);
	if (!out)
		return ef_no_memory(findings);
	if (chosen->write)
		chosen->write(image, out);
	else
		status = ef_table_write(image, out, findings);
	failed = ferror(out);
	if ((fclose(out) != 0 || failed) && status == EDIDFLASH_OK)
		status = ef_no_memory(findings);
	if (status != EDIDFLASH_OK) {
		free(*data);
		*data = NULL;
		*size = 0;
	}
	return status;
}

enum edidflash_status edidflash_image_save(const struct edidflash_image *image, const char *format,
					   const char *path, struct edidflash_findings *findings)
{
	char *data;
	size_t size;
	enum edidflash_status status =
		edidflash_image_render(image, format, &data, &size, findings);
	int result;

	if (status != EDIDFLASH_OK)
		return status;
	result = ef_replace_file(path, data, size);
	free(data);
	if (result < 0)
		return ef_fail(findings, EDIDFLASH_HOST_ERROR, "unwritable-file",
			       "Cannot write %s: %s.", path, strerror(-result));
	return EDIDFLASH_OK;
}
