/* SPDX-License-Identifier: MIT */
/* Two dumps in one: set side by side for comparison, or logged at the same time. */
#include <stdlib.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/dump.h"

enum {
	ROW = 16,
};

/* Each version is in a second row, which is now the third or the fourth. */
static bool rows_alternate(const uint8_t *data)
{
	return ef_has_header(data + ROW, EF_HEADER_SIZE) &&
	       ef_has_version(data + ROW, EF_BLOCK - ROW) &&
	       ef_has_version(data + 2 * (size_t)ROW, EF_BLOCK - 2 * ROW);
}

static bool has_header_beside_first_row(const struct ef_dump *dump)
{
	struct ef_span prefix = dump->rows[0].prefix;
	const char *end = MIN(ef_line_end(prefix.end), prefix.end + 2 * (size_t)EF_LONGEST_PREFIX);
	struct ef_token token = { .end = prefix.start };
	struct ef_bytes bytes = { 0 };
	bool found = false;

	while (!found && ef_token_next(token.end, end, &token)) {
		struct ef_run run = { 0 };

		if (!token.length)
			continue;
		bytes.size = 0;
		ef_run_read(token.start, end, &dump->notation, &bytes, &run);
		found = token.start != prefix.end && run.size == dump->rows[0].size &&
			ef_has_header(bytes.data, bytes.size);
		/* The last number of a run can be the first of the next, as in "00: 00 ff". */
		if (run.numbers > 1)
			token.end = run.last.start;
	}
	free(bytes.data);
	return found;
}

const struct ef_dump_row *ef_dump_find_twin(const struct ef_dump *dump)
{
	const uint8_t *data = dump->bytes.data;
	const struct ef_dump_row *first = dump->rows;

	if (ef_dump_size(dump) < EF_BLOCK || !ef_has_header(data, EF_BLOCK) ||
	    !ef_dump_is_grid(dump))
		return NULL;
	if (rows_alternate(data) && ef_sum(data, EF_BLOCK))
		return first + (first->size == ROW);
	if (first->size < ROW || first->size >= EF_BLOCK)
		return NULL;
	return has_header_beside_first_row(dump) ? first : NULL;
}
