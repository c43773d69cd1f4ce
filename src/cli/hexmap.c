/* SPDX-License-Identifier: MIT */
#include "cli/hexmap.h"

#include <string.h>

#include "cli/layout.h"

enum {
	BYTES_PER_ROW = 16,
	/* After the offset and the bytes. */
	CAPTION_COLUMN = 6 + 3 * BYTES_PER_ROW + 2,
};

static const struct {
	const char *name;
	enum tool_style style;
} topics[] = {
	[EDIDFLASH_TOPIC_FRAME] = { "frame", TOOL_BOLD },
	[EDIDFLASH_TOPIC_IDENTITY] = { "identity", TOOL_YELLOW },
	[EDIDFLASH_TOPIC_DISPLAY] = { "display", TOOL_BLUE },
	[EDIDFLASH_TOPIC_COLOUR] = { "colour", TOOL_MAGENTA },
	[EDIDFLASH_TOPIC_TIMING] = { "timing", TOOL_GREEN },
	[EDIDFLASH_TOPIC_TEXT] = { "text", TOOL_CYAN },
	[EDIDFLASH_TOPIC_OTHER] = { "other", TOOL_PLAIN },
	[EDIDFLASH_TOPIC_UNUSED] = { "unused", TOOL_DIM },
};

const char *topic_name(enum edidflash_topic topic)
{
	return topics[topic].name;
}

/* Returns the field that holds @offset, searching on from @index. */
static const struct edidflash_field *field_at(const struct edidflash_decoded *decoded,
					      size_t offset, size_t *index)
{
	const struct edidflash_field *field = edidflash_decoded_field(decoded, *index);

	while (field->offset + field->size <= offset)
		field = edidflash_decoded_field(decoded, ++*index);
	return field;
}

/* Names the groups that begin among the fields from @first to @last. */
static void print_caption(const struct edidflash_decoded *decoded, size_t first, size_t last,
			  size_t row)
{
	char caption[256] = "";

	for (size_t i = first; i <= last; i++) {
		const struct edidflash_field *field = edidflash_decoded_field(decoded, i);
		size_t used = strlen(caption);

		if (field->offset < row ||
		    (i > 0 &&
		     !strcmp(field->group, edidflash_decoded_field(decoded, i - 1)->group)))
			continue;
		snprintf(caption + used, sizeof(caption) - used, "%s%s", used ? ", " : "",
			 field->group);
	}
	fputs(*caption ? "  " : "", stdout);
	print_wrapped(stdout, CAPTION_COLUMN, CAPTION_COLUMN, caption);
}

static void print_row(const struct edidflash_image *image, const struct edidflash_decoded *decoded,
		      size_t row, size_t *index)
{
	size_t end = MIN(row + BYTES_PER_ROW, edidflash_image_size(image)), first = *index;

	printf("%04zx: ", row);
	for (size_t offset = row; offset < end; offset++) {
		const struct edidflash_field *field = field_at(decoded, offset, index);

		/* The mark is for those who have no colour. */
		putchar(field->fault && field->offset == offset ? '!' : ' ');
		print_styled(stdout, field->fault ? TOOL_ALARM : topics[field->topic].style, "%02x",
			     edidflash_image_data(image)[offset]);
	}
	printf("%*s", (int)(row + BYTES_PER_ROW - end) * 3, "");
	print_caption(decoded, first, *index, row);
}

static void print_legend(void)
{
	putchar('\n');
	for (size_t i = 0; i < ARRAY_SIZE(topics); i++) {
		print_styled(stdout, topics[i].style, "%s", topics[i].name);
		fputs("  ", stdout);
	}
	print_styled(stdout, TOOL_ALARM, "fault");
	putchar('\n');
}

void print_hex_map(const struct edidflash_image *image, const struct edidflash_decoded *decoded)
{
	const struct edidflash_field *field;
	size_t index = 0;

	for (size_t row = 0; row < edidflash_image_size(image); row += BYTES_PER_ROW) {
		if (row && row % EDIDFLASH_BLOCK_SIZE == 0)
			putchar('\n');
		print_row(image, decoded, row, &index);
	}
	if (tool_has_colour(stdout))
		print_legend();
	for (size_t i = 0; (field = edidflash_decoded_field(decoded, i)); i++) {
		if (field->fault) {
			print_styled(stdout, TOOL_RED, "! 0x%02zx %s: %s", field->offset,
				     field->name, field->fault);
			putchar('\n');
		}
	}
}
