/* SPDX-License-Identifier: MIT */
#include "table/flow.h"

#include <stdlib.h>
#include <string.h>

enum {
	WRAP_WIDTH = 12
};

static const struct {
	const char *start, *cell, *row;
} marks[FLOWS] = {
	[CELL_A_LINE] = { "", "\n", "\n" },
	[WRAPPED_CELLS] = { "", "\n\n", "\n\n" },
	[PAGE_A_LINE] = { "", " ", " " },
	[HTML_ON_ONE_LINE] = { "<table><tr><td>", "</td><td>", "</td></tr><tr><td>" },
	[HTML_FROM_OFFICE] = { "<TABLE>\n<TR>\n<TD><P>",
			       "<o:p></o:p></P></TD>\n<TD colspan=\"1\"\n height=\"20\"><P>",
			       "&nbsp;</P></TD>\n</TR>\n<TR>\n<TD><P>" },
};

char *reflow_text(const char *text, enum flow flow)
{
	char *flowed = NULL;
	size_t size, width = 0;
	FILE *out = open_text(&flowed, &size);

	fputs(marks[flow].start, out);
	for (; *text; text++) {
		if (*text == '\t' || *text == '\n') {
			fputs(*text == '\t' ? marks[flow].cell : marks[flow].row, out);
			width = 0;
		} else if (*text == '\f' ||
			   (*text == ' ' && flow == WRAPPED_CELLS && width > WRAP_WIDTH)) {
			fputc('\n', out);
			width = 0;
		} else if (*text != '\r') {
			fputc(*text, out);
			width++;
		}
	}
	assert_int_equal(fclose(out), 0);
	return flowed;
}

char *reflow_sheet(struct sheet *sheet, enum flow flow)
{
	const struct style *style = sheet->style;
	struct style tabbed = *style;
	char *text, *flowed;

	tabbed.separator = "\t";
	sheet->style = &tabbed;
	text = print_sheet(sheet);
	sheet->style = style;
	flowed = reflow_text(text, flow);
	free(text);
	return flowed;
}
