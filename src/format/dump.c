/* SPDX-License-Identifier: MIT */
#include "format/dump.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"

enum {
	FIRST_ROW_CAPACITY = 32,
	/* Rows earn budget, so that a real dump can be followed whatever came before it. */
	BUDGET_PER_BYTE = 4,
	PLAUSIBLE_HEADER_SCORE = 4,
};

bool ef_dump_spend(struct ef_dump *dump, size_t cost)
{
	bool affordable = cost <= dump->budget;

	dump->budget = affordable ? dump->budget - cost : 0;
	return affordable;
}

unsigned int ef_best_header_score(const uint8_t *data, size_t size, size_t word_size)
{
	uint8_t swapped[EF_HEADER_SIZE];

	if (size < EF_HEADER_SIZE)
		return 0;
	if (word_size != 2 && word_size != 4)
		return ef_header_score(data);
	memcpy(swapped, data, sizeof(swapped));
	ef_swap_groups(swapped, sizeof(swapped), word_size);
	return MAX(ef_header_score(data), ef_header_score(swapped));
}

bool ef_dump_doubts(const struct ef_dump *dump, const struct ef_run *run, const char *line_end)
{
	const char *next = ef_skip_spaces(run->end);

	if (!dump->notation.marked || dump->bytes.size % EF_BLOCK == 0)
		return run->lost_digit;
	return next < line_end && strchr(",|&^+-*/<>", *next) &&
	       !ef_tail_is_empty((struct ef_span){ next, line_end });
}

bool ef_dump_add_row(struct ef_dump *dump, const struct ef_dump_row *row, const struct ef_run *run,
		     const char *line_end)
{
	if (dump->row_count == dump->row_capacity) {
		size_t capacity = MAX(FIRST_ROW_CAPACITY, 2 * dump->row_capacity);
		struct ef_dump_row *grown = reallocarray(dump->rows, capacity, sizeof(*grown));

		if (!grown) {
			dump->bytes.out_of_memory = true;
			return false;
		}
		dump->rows = grown;
		dump->row_capacity = capacity;
	}
	dump->rows[dump->row_count++] = *row;
	dump->budget += BUDGET_PER_BYTE * row->size;
	dump->run = *run;
	dump->line_end = line_end;
	dump->first_unread = MIN(dump->first_unread, run->first_unread);
	if (dump->notation.separator == EF_ANY_SEPARATOR)
		dump->notation.separator = run->numbers > 1 ? run->separator : EF_PLAIN_SEPARATOR;
	return true;
}

bool ef_dump_begin(struct ef_dump *dump, struct ef_span prefix, const char *line_end)
{
	struct ef_dump_row row = { .prefix = prefix };
	struct ef_run run = { 0 };
	struct ef_token first;

	dump->bytes.size = dump->row_count = 0;
	dump->first_unread = SIZE_MAX;
	dump->conditional = dump->typo.start = NULL;
	ef_run_read(prefix.end, line_end, &dump->notation, &dump->bytes, &run);
	ef_token_read(prefix.end, &first);
	dump->word_size = dump->notation.group ? dump->notation.group : first.length / 2;
	row.size = run.size;
	row.doubtful = ef_dump_doubts(dump, &run, line_end);
	return run.size && ef_dump_add_row(dump, &row, &run, line_end);
}

bool ef_dump_is_plausible(const struct ef_dump *dump)
{
	return ef_best_header_score(dump->bytes.data, ef_dump_size(dump), dump->word_size) >=
		       PLAUSIBLE_HEADER_SCORE ||
	       ef_has_version(dump->bytes.data, ef_dump_size(dump));
}

bool ef_dump_is_hungry(const struct ef_dump *dump)
{
	const uint8_t *data = dump->bytes.data;
	size_t size = ef_dump_size(dump);

	if (!ef_dump_is_plausible(dump))
		return false;
	/* Little-endian words are not yet turned round. */
	if (size % EF_BLOCK == 0 &&
	    ef_best_header_score(data, size, dump->word_size) > ef_header_score(data))
		return size / EF_BLOCK <= data[EF_EXTENSION_COUNT ^ (dump->word_size - 1)];
	return ef_wants_more(data, size);
}

bool ef_dump_is_grid(const struct ef_dump *dump)
{
	for (size_t i = 1; i < MIN(dump->row_count, 3); i++)
		if (ef_prefix_match(dump->rows[0].prefix, dump->rows[i].prefix) == NULL ||
		    (dump->rows[0].size != dump->rows[i].size))
			return false;
	return dump->row_count > 1;
}
