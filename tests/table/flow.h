/* SPDX-License-Identifier: MIT */
/* What viewers and browsers make of a table's lines. */
#ifndef TESTS_TABLE_FLOW_H
#define TESTS_TABLE_FLOW_H

#include "table/sheet.h"

enum flow {
	CELL_A_LINE,
	/* With blank lines between the cells, and long ones wrapped. */
	WRAPPED_CELLS,
	PAGE_A_LINE,
	HTML_ON_ONE_LINE,
	/* A cell to a line, with paragraphs and wrapped attributes. */
	HTML_FROM_OFFICE,
	FLOWS
};

/* Both return text for the caller to free. The cells of @text end at tabs. */
char *reflow_text(const char *text, enum flow flow);
char *reflow_sheet(struct sheet *sheet, enum flow flow);

#endif
