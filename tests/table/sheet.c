/* SPDX-License-Identifier: MIT */
#include "table/sheet.h"

#include <stdlib.h>
#include <string.h>

enum {
	ROWS_PER_PAGE = 45
};

const struct style styles[] = {
	{ "three values", "xnhbdc", NULL, PAGES | WRAPPED },
	{ "three values, tabs", "xnhbdc", "\t", PAGES },
	{ "three values, pasted", "xnhbdc", " ", PAGES | WRAPPED },
	{ "grouped", "gixnhb", NULL, PAGES | WRAPPED },
	{ "grouped, pasted", "gixnhb", " ", PAGES | CRLF },
	{ "grouped, nibbles", "gixnhb", NULL, BINARY_NIBBLES | HEX_NIBBLES | PAGES },
	{ "hex address first", "xinhb", NULL, BINARY_NIBBLES },
	{ "from one", "ixnhb", NULL, FROM_ONE | PAGES | WRAPPED },
	{ "from one, decimal alone", "inbh", " ", FROM_ONE },
	{ "hex and decimal", "xnhdc", NULL, PAGES | WRAPPED },
	{ "hex and decimal, pasted", "xnhdc", " ", PAGES },
	{ "decimal first", "ixndhb", NULL, PREFIX_0X | LOWER_CASE },
	{ "name between values", "xhnbd", NULL, SUFFIX_H | PAGES },
	{ "name last", "xhbn", " ", WIDE_ADDRESSES | WRAPPED },
	{ "name first", "nxhd", NULL, PREFIX_0X },
	{ "spreadsheet", "ixnhbd", ",", NO_LEADING_ZEROS | CRLF },
	{ "semicolons", "xnhb", ";", NO_LEADING_ZEROS },
	{ "markdown", "xnhbdc", " | ", PREFIX_0X },
	{ "block by block", "xnhb", NULL, RESTART_IN_EACH_BLOCK | PAGES },
	{ "no addresses", "nhbd", "\t", 0 },
	{ "hex alone", "xnhc", NULL, PAGES | WRAPPED },
	{ "hex alone, tabs", "ixnhc", "\t", SUFFIX_H },
	{ "hex alone, pasted", "xnh", " ", PAGES },
	{ "hex alone, before the name", "xhn", " ", 0 },
	{ "binary alone", "inb", NULL, BINARY_NIBBLES },
	{ "decimal alone", "xnd", NULL, 0 },
};
const size_t style_count = ARRAY_SIZE(styles);

const struct style *style_named(const char *name)
{
	size_t i = 0;

	while (i + 1 < style_count && strcmp(styles[i].name, name))
		i++;
	assert_string_equal(styles[i].name, name);
	return &styles[i];
}

char *cell_of(struct sheet *sheet, size_t row, char column)
{
	const char *columns = sheet->style->columns;

	assert_non_null(strchr(columns, column));
	return sheet->row[row].cell[strchr(columns, column) - columns];
}

void set_text(struct sheet *sheet, size_t row, char column, const char *text)
{
	snprintf(cell_of(sheet, row, column), CELL_SIZE, "%s", text);
}

static void print_hex(char *cell, unsigned int flags, int width, unsigned int value)
{
	snprintf(cell, CELL_SIZE, flags & LOWER_CASE ? "%s%0*x%s" : "%s%0*X%s",
		 flags & PREFIX_0X ? "0x" : "", flags & NO_LEADING_ZEROS ? 1 : width, value,
		 flags & SUFFIX_H ? "h" : "");
}

static void print_binary(char *cell, unsigned int flags, unsigned int value)
{
	for (int bit = 7; bit >= 0; bit--) {
		if (value >> bit || !bit || !(flags & NO_LEADING_ZEROS))
			*cell++ = (value >> bit) & 1 ? '1' : '0';
		if (bit == 4 && flags & BINARY_NIBBLES)
			*cell++ = ' ';
	}
	*cell = '\0';
}

void set_value(struct sheet *sheet, size_t row, char column, unsigned int value)
{
	unsigned int flags = sheet->style->flags;
	char *cell = cell_of(sheet, row, column);

	if (column == 'b')
		print_binary(cell, flags, value);
	else if (column == 'd' || column == 'i')
		snprintf(cell, CELL_SIZE, "%u", value);
	else if (column == 'h' && flags & HEX_NIBBLES)
		snprintf(cell, CELL_SIZE, "%X %X", value >> 4, value & 15);
	else
		print_hex(cell, flags, column == 'x' && flags & WIDE_ADDRESSES ? 4 : 2, value);
}

static const char *name_of(size_t offset, uint64_t *seed)
{
	static const char *const names[] = {
		"",
		"Flag",
		"Reserved",
		"Standard timing ID",
		"Pixel clock, low byte",
		"Manufacturer P/N",
		"Horizontal active, lower 8 bits",
		"Established timing 1",
		"Duty at step 10",
		"Pixel clock / 10,000",
		"Blanking = 160",
		"Backlight power at 60 nits",
		"If under 13 characters, end with 0Ah",
		"32 bit serial",
	};

	if (offset < 8)
		return "Header";
	if (offset % 128 == 127)
		return "Checksum";
	return names[random_below(seed, ARRAY_SIZE(names))];
}

static void fill_row(struct sheet *sheet, size_t offset, uint64_t *seed)
{
	static const char *const comments[] = { "A", "7", "60 Hz", "Note 2", "15 inch", "= 1366" };
	static const char *const groups[] = { "Vendor", "Colour", "Descriptor #2", "Descriptor 3" };
	const struct style *style = sheet->style;
	unsigned int address = (unsigned int)offset;

	if (style->flags & RESTART_IN_EACH_BLOCK)
		address %= 128;
	for (const char *column = style->columns; *column; column++) {
		char *cell = cell_of(sheet, offset, *column);

		if (*column == 'n')
			snprintf(cell, CELL_SIZE, "%s", name_of(offset, seed));
		else if (*column == 'c' && !random_below(seed, 5))
			snprintf(cell, CELL_SIZE, "%s", comments[random_below(seed, 6)]);
		else if (*column == 'g' && offset % 11 == 3)
			snprintf(cell, CELL_SIZE, "%s", groups[offset / 11 % 4]);
		else if (*column == 'x' || *column == 'i')
			set_value(sheet, offset, *column,
				  address + (*column == 'i' && style->flags & FROM_ONE));
		else if (strchr("hbd", *column))
			set_value(sheet, offset, *column, sheet->data[offset]);
	}
}

struct sheet *new_sheet_of(const struct style *style, const uint8_t *data, size_t size)
{
	struct sheet *sheet = calloc(1, sizeof(*sheet));
	uint64_t seed = data[size - 1];

	assert_non_null(sheet);
	sheet->style = style;
	sheet->rows = sheet->size = size;
	memcpy(sheet->data, data, size);
	for (size_t offset = 0; offset < size; offset++)
		fill_row(sheet, offset, &seed);
	return sheet;
}

struct sheet *new_sheet(const struct style *style, size_t blocks, uint64_t seed)
{
	uint8_t data[SHEET_BYTES];

	make_edid(data, blocks, seed);
	memset(data + 0x0c, 0x00, 4);
	memset(data + 0x26, 0x01, 16);
	memset(data + 0x48, 0x00, 18);
	memset(data + 0x63, 0x20, 9);
	if (blocks > 1)
		memset(data + 0xc0, 0x00, 63);
	fix_checksums(data, blocks * 128);
	return new_sheet_of(style, data, blocks * 128);
}

void remove_rows(struct sheet *sheet, size_t row, size_t count)
{
	sheet->rows -= count;
	memmove(&sheet->row[row], &sheet->row[row + count],
		(sheet->rows - row) * sizeof(*sheet->row));
}

void insert_row(struct sheet *sheet, size_t row, struct sheet_row content)
{
	memmove(&sheet->row[row + 1], &sheet->row[row],
		(sheet->rows++ - row) * sizeof(*sheet->row));
	sheet->row[row] = content;
}

static void print_row(FILE *out, const struct style *style, const struct sheet_row *row,
		      size_t page)
{
	bool csv = style->separator && *style->separator == ',';
	bool spaced = style->separator && !strcmp(style->separator, " ");

	for (size_t i = 0; style->columns[i]; i++) {
		const char *cell = row->cell[i];
		int width = strchr("ng", style->columns[i]) ? 40 : 11;

		if (!style->separator)
			fprintf(out, "%-*s", width + (int)page % 3 * 2, cell);
		else if (*cell || !spaced)
			fprintf(out, csv && strchr(cell, ',') ? "%s\"%s\"" : "%s%s",
				i ? style->separator : "", cell);
	}
	fputs(style->flags & CRLF ? "\r\n" : "\n", out);
}

static void print_page_break(FILE *out, size_t page)
{
	fprintf(out,
		"\nVer. 1.0        12 Mar 2019        %zu / 31\n\fXY156AB 10\n"
		"Product Specification\n\nAddress  Field name and comments  Value  Value\n",
		27 + page);
}

char *print_sheet(const struct sheet *sheet)
{
	static const char *const wraps[] = { "8 bits)", "(see note 3)", "10 = RGB, 01 = other" };
	const struct style *style = sheet->style;
	char *text = NULL;
	size_t size;
	FILE *out = open_text(&text, &size);

	fputs("3. Connector\n", out);
	for (int pin = 1; pin <= 40; pin++)
		fprintf(out, "%-4d RX%d   Lane %d, 0.25 V\n", pin, pin / 3, pin % 4);
	fputs("\n10. Appendix: EDID\n\nAddress  Field name and comments  Value  Value\n", out);
	for (size_t i = 0; i < sheet->rows; i++) {
		size_t page = style->flags & PAGES ? i / ROWS_PER_PAGE : 0;

		if (page && i % ROWS_PER_PAGE == 0)
			print_page_break(out, page);
		print_row(out, style, &sheet->row[i], page);
		if (style->flags & WRAPPED && i % 7 == 5)
			fprintf(out, "%*s%s\n", style->separator ? 0 : 24, "", wraps[i % 3]);
	}
	fputs("\n11. Packing\n20 panels in a box, 12 boxes on a pallet\n", out);
	assert_int_equal(fclose(out), 0);
	return text;
}
