/* SPDX-License-Identifier: MIT */
/* Decides what a dump's rows amount to: their order, their byte order and their end. */
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/dump.h"

/* How a column of offsets counts. */
struct counting {
	unsigned int radix;
	/* The bytes in one step: offsets may count words or rows. */
	size_t unit;
	/* Which number of the prefix it is, from 1; 0 for the last. */
	size_t column;
};

struct outcome {
	struct ef_dump *dump;
	struct ef_find find;
	/* The rows with the repeated ones spelled out. */
	struct ef_bytes bytes;
};

static bool offset_of(const struct ef_dump_row *row, struct counting counting, uint64_t *offset)
{
	struct ef_token token;
	bool found = counting.column ? ef_prefix_number(row->prefix, counting.column - 1, &token)
				     : ef_prefix_offset(row->prefix, &token);

	if (!found || !ef_token_value(&token, counting.radix, offset))
		return false;
	*offset *= counting.unit;
	return true;
}

/*
 * How well a number in each prefix works as an offset; 0 if it is something else, such as
 * a time. Most rows must follow on, unless the column starts at 0 and holds nothing but row starts.
 */
static size_t rate_counting(const struct ef_dump *dump, struct counting counting)
{
	size_t in_step = 0, aligned = 0, pairs = dump->row_count - 1, width = dump->rows[0].size;
	uint64_t first, previous, offset;

	if (!offset_of(&dump->rows[0], counting, &first))
		return 0;
	/* Line numbers count rows too, but blank lines with them. */
	if (first && (counting.unit > 1 || first % EF_HEADER_SIZE))
		return 0;
	previous = first;
	for (size_t i = 1; i <= pairs; i++, previous = offset) {
		const struct ef_dump_row *row = &dump->rows[i];

		if (!offset_of(row, counting, &offset))
			return 0;
		in_step += offset - previous == row[-1].size ||
			   (row->after_repeat && offset > previous && offset % width == 0);
		aligned += offset != previous && offset % width == 0;
	}
	if (2 * in_step > pairs ||
	    (first == 0 && !counting.column && counting.unit < width && aligned == pairs))
		return 1 + in_step;
	return 0;
}

/* Further left stand times and line numbers too, but those neither start at 0 nor carry a mark. */
static bool may_be_address(const struct ef_dump *dump, size_t column)
{
	struct ef_token first;
	uint64_t value;

	return ef_dump_is_plausible(dump) &&
	       ef_prefix_number(dump->rows[0].prefix, column - 1, &first) &&
	       ef_token_value(&first, 16, &value) && (value == 0 || first.radix);
}

static bool infer_counting(const struct ef_dump *dump, struct counting *best)
{
	struct ef_token first;
	size_t best_rating = 0;

	if (dump->row_count < 2 || !ef_prefix_offset(dump->rows[0].prefix, &first))
		return false;
	/* Where a "*" leaves too few rows to tell, seven digits before bytes are od's octal. */
	bool is_od = first.length == 7 && dump->word_size == 1;
	const struct counting countings[] = {
		{ is_od ? 8 : 16, 1, 0 },
		{ is_od ? 16 : 8, 1, 0 },
		{ 10, 1, 0 },
		{ 16, dump->rows[0].size, 0 },
		{ 10, dump->rows[0].size, 0 },
		{ 16, 1, 1 },
		{ 10, 1, 1 },
		{ 16, 1, 2 },
		{ 10, 1, 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(countings) && best_rating < dump->row_count; i++) {
		size_t column = countings[i].column;
		size_t rating = !column || may_be_address(dump, column)
					? rate_counting(dump, countings[i])
					: 0;

		if (rating > best_rating) {
			best_rating = rating;
			*best = countings[i];
		}
	}
	return best_rating > 0;
}

static void stop(struct outcome *outcome, size_t size, enum ef_flaw_kind kind, const char *where)
{
	outcome->bytes.size = MIN(outcome->bytes.size, size);
	outcome->find.flaw = (struct ef_flaw){ .kind = kind, .where = where };
}

static void add_bytes(struct outcome *outcome, size_t start, size_t size)
{
	for (size_t i = 0; i < size; i++)
		ef_bytes_add(&outcome->bytes, outcome->dump->bytes.data[start + i]);
}

static void repeat_row(struct outcome *outcome, const struct ef_dump_row *row, uint64_t missing)
{
	if (row->size && missing % row->size == 0 && missing <= 2 * EDIDFLASH_MAX_SIZE &&
	    ef_dump_spend(outcome->dump, (size_t)missing))
		for (; missing; missing -= row->size)
			add_bytes(outcome, row->start, row->size);
}

/* Returns false at a row that is out of place. */
static bool check_offset(struct outcome *outcome, struct ef_dump_row *row, uint64_t offset,
			 uint64_t first, uint64_t *origin)
{
	size_t size = outcome->bytes.size;

	if (row->after_repeat && offset - *origin > size)
		repeat_row(outcome, row - 1, offset - *origin - size);
	size = outcome->bytes.size;
	if (offset - *origin == size) {
		row->irregular = false;
		return true;
	}
	/* Many tools count each block, or each 256 bytes, from the start again. */
	if (offset == first && size % EF_BLOCK == 0) {
		*origin = first - size;
		row->irregular = !row->announced &&
				 (row->skipped || (size % (2 * EF_BLOCK) &&
						   !ef_wants_more(outcome->bytes.data, size)));
		return true;
	}
	stop(outcome, size, EF_OUT_OF_PLACE, row->prefix.start);
	outcome->find.flaw.found = (size_t)offset;
	outcome->find.flaw.expected = (size_t)(*origin + size);
	return false;
}

/* Drops the rows from the first that cannot be placed. */
static void place_rows(struct outcome *outcome)
{
	struct ef_dump *dump = outcome->dump;
	struct counting counting = { 0 };
	uint64_t first = 0, origin, offset;
	bool has_offsets =
		infer_counting(dump, &counting) && offset_of(dump->rows, counting, &first);

	outcome->find.has_offsets = has_offsets;
	origin = first;
	for (size_t i = 0; i < dump->row_count; i++) {
		struct ef_dump_row *row = &dump->rows[i];

		if (i && has_offsets && offset_of(row, counting, &offset) &&
		    !check_offset(outcome, row, offset, first, &origin)) {
			dump->row_count = i;
			return;
		}
		row->place = outcome->bytes.size;
		add_bytes(outcome, row->start, row->size);
		if (dump->first_unread < row->start + row->size) {
			stop(outcome, row->place + dump->first_unread - row->start, EF_UNREAD_BYTE,
			     row->prefix.start);
			outcome->find.flaw.found = outcome->bytes.size;
			dump->row_count = i + 1;
		}
	}
}

static unsigned int likeness(const uint8_t *data, size_t size)
{
	if (size < EF_HEADER_SIZE)
		return 0;
	return ef_header_score(data) + 2 * ef_has_version(data, size) +
	       EF_MENDABLE_HEADER_SCORE * ef_resembles_edid(data, size);
}

/* The initial values of an FPGA's memory are long numbers with the first byte on the right. */
static void turn_long_words(struct ef_bytes *bytes, size_t word)
{
	uint8_t turned[EF_BLOCK];

	if (bytes->size < EF_BLOCK || EF_BLOCK % word ||
	    ef_resembles_edid(bytes->data, bytes->size))
		return;
	memcpy(turned, bytes->data, EF_BLOCK);
	ef_swap_groups(turned, EF_BLOCK, word);
	if (ef_has_header(turned, EF_BLOCK) && ef_has_version(turned, EF_BLOCK))
		ef_swap_groups(bytes->data, bytes->size, word);
}

/*
 * hexdump and od print little-endian words, xxd big-endian ones. A block passes its checksum in
 * either order, so the header and the version decide, and failing those the layout.
 */
static void order_bytes(struct outcome *outcome)
{
	const struct ef_dump *dump = outcome->dump;
	struct ef_bytes *bytes = &outcome->bytes;
	size_t word = dump->word_size, size = MIN(bytes->size, EF_BLOCK);
	struct ef_span prefix = dump->rows[0].prefix;
	unsigned int as_read, as_swapped;
	uint8_t swapped[EF_BLOCK];

	if (word > 8)
		turn_long_words(bytes, word);
	if ((word != 2 && word != 4 && word != 8) || size < word)
		return;
	memcpy(swapped, bytes->data, size);
	ef_swap_groups(swapped, size, word);
	as_read = likeness(bytes->data, size);
	as_swapped = likeness(swapped, size);
	if (MAX(as_read, as_swapped) >= EF_MENDABLE_HEADER_SCORE && as_read != as_swapped) {
		if (as_swapped > as_read)
			ef_swap_groups(bytes->data, bytes->size, word);
		return;
	}
	if (!memcmp(swapped, bytes->data, size) ||
	    (word == 2 && memchr(prefix.start, ':', (size_t)(prefix.end - prefix.start))))
		return;
	stop(outcome, MIN(size, EF_CHECKSUM), EF_UNKNOWN_BYTE_ORDER, prefix.start);
}

static bool block_vouches(const struct ef_bytes *bytes, size_t start)
{
	const uint8_t *block = bytes->data + start;

	if (start + EF_BLOCK > bytes->size)
		return false;
	if (start == 0)
		return ef_sum(block, EF_BLOCK) == 0 || ef_sums_with_mended_header(block);
	return ef_sum(block, EF_BLOCK) == 0 && (block[0] != 0 || ef_has_header(block, EF_BLOCK));
}

/* An irregular row stands only in a block whose checksum is right. */
static void check_irregular_rows(struct outcome *outcome)
{
	const struct ef_dump *dump = outcome->dump;
	size_t vouched = SIZE_MAX;

	for (size_t i = 0; i < dump->row_count; i++) {
		const struct ef_dump_row *row = &dump->rows[i];
		size_t block = row->place - row->place % EF_BLOCK;

		if (!(row->irregular || row->doubtful) || block == vouched ||
		    row->place >= outcome->bytes.size)
			continue;
		vouched = block;
		if (block_vouches(&outcome->bytes, block))
			continue;
		if (block && row->place == block && row->irregular)
			stop(outcome, block, EF_NO_FLAW, NULL);
		else
			stop(outcome, MIN(row->place + row->size, block + EF_CHECKSUM), EF_UNCLEAR,
			     row->skipped ? row->skipped : row->prefix.start);
		return;
	}
}

/* Returns the one row that is not as long as all the others, the last aside, or NULL. */
static const struct ef_dump_row *find_odd_row(const struct ef_dump *dump)
{
	const struct ef_dump_row *rows = dump->rows, *odd = NULL;
	size_t usual;

	if (dump->row_count < 4)
		return NULL;
	usual = rows[0].size == rows[1].size ? rows[0].size : rows[2].size;
	for (size_t i = 0; i + 1 < dump->row_count; i++) {
		if (rows[i].size == usual || (rows[i].place + rows[i].size) % EF_BLOCK == 0)
			continue;
		if (odd)
			return NULL;
		odd = &rows[i];
	}
	return odd;
}

static const struct ef_dump_row *find_repeat(const struct ef_dump *dump)
{
	for (size_t i = 0; i < dump->row_count; i++)
		if (dump->rows[i].after_repeat &&
		    dump->rows[i].prefix.end == ef_skip_spaces(dump->rows[i].prefix.start))
			return &dump->rows[i];
	return NULL;
}

/* Returns a row that is there twice, if the EDID is sound and another without the second. */
static const struct ef_dump_row *find_doubled_row(const struct ef_dump *dump,
						  const struct ef_bytes *bytes)
{
	size_t excess = bytes->size % EF_BLOCK, size = bytes->size - excess;
	uint8_t mended[EF_LARGEST_MENDED];

	if (excess < EF_HEADER_SIZE / 2 || size > sizeof(mended) ||
	    !ef_has_header(bytes->data, size))
		return NULL;
	for (size_t i = 1; i < dump->row_count; i++) {
		const struct ef_dump_row *row = &dump->rows[i];
		const uint8_t *data = bytes->data + row->place;

		if (row->size != excess || row[-1].size != excess ||
		    memcmp(data - excess, data, excess) != 0)
			continue;
		memcpy(mended, bytes->data, row->place);
		memcpy(mended + row->place, data + excess, size - row->place);
		if (ef_sums_up(mended, size) &&
		    memcmp(mended, bytes->data, ef_declared_size(mended, size)) != 0)
			return row;
	}
	return NULL;
}

/* Says where a byte went missing or crept in, which is more help than the count of them. */
static void check_row_sizes(struct outcome *outcome)
{
	const struct ef_dump *dump = outcome->dump;
	const struct ef_bytes *bytes = &outcome->bytes;
	const struct ef_dump_row *doubled, *odd, *repeat;

	if (outcome->find.flaw.kind)
		return;
	/* One time in 256 the blocks pass their checksums even so. */
	doubled = outcome->find.has_offsets ? NULL : find_doubled_row(dump, bytes);
	if (doubled)
		stop(outcome, EF_CHECKSUM, EF_DOUBLED_ROW, doubled->prefix.start);
	if (doubled || ef_sums_up(bytes->data, bytes->size))
		return;
	odd = bytes->size % EF_BLOCK ? find_odd_row(dump) : NULL;
	repeat = find_repeat(dump);
	if (repeat) {
		stop(outcome, MIN(repeat->place, EF_CHECKSUM), EF_UNCOUNTED_REPEAT,
		     repeat->prefix.start);
	} else if (odd) {
		stop(outcome, SIZE_MAX, EF_ODD_ROW, odd->prefix.start);
		outcome->find.flaw.found = odd->size;
		outcome->find.flaw.expected = (odd == dump->rows ? odd + 1 : odd - 1)->size;
	} else if (dump->run.has_half_byte) {
		stop(outcome, bytes->size - (bytes->size % EF_BLOCK == 0), EF_HALF_BYTE,
		     dump->run.end);
	}
}

/* A typo is the cause of whatever else is found wrong. */
static void blame_typo(struct outcome *outcome)
{
	const struct ef_dump *dump = outcome->dump;
	const struct ef_bytes *bytes = &outcome->bytes;
	struct ef_flaw *flaw = &outcome->find.flaw;

	if (!dump->typo.start || flaw->kind == EF_UNREAD_BYTE ||
	    ef_sums_up(bytes->data, bytes->size) || (!flaw->kind && bytes->size % EF_BLOCK == 0))
		return;
	stop(outcome, dump->before_typo, EF_NOT_A_BYTE, dump->typo.start);
	memcpy(flaw->word, dump->typo.start,
	       MIN((size_t)(dump->typo.end - dump->typo.start), sizeof(flaw->word) - 1));
}

static const char *form_of(const struct ef_dump *dump)
{
	if (dump->notation.marked)
		return "list of bytes";
	switch (dump->notation.radix) {
	case 2:
		return "binary dump";
	case 8:
		return "octal dump";
	case 10:
		return "decimal dump";
	default:
		return "hex dump";
	}
}

void ef_dump_settle(struct ef_dump *dump, struct ef_finds *finds)
{
	struct outcome outcome = { .dump = dump, .bytes = finds->scratch };
	const struct ef_dump_row *twin;

	if (dump->bytes.size < EF_HEADER_SIZE)
		return;
	twin = ef_dump_find_twin(dump);
	outcome.bytes.size = 0;
	outcome.find.form = form_of(dump);
	outcome.find.start = dump->rows[0].prefix.end;
	outcome.find.end = dump->run.end;
	place_rows(&outcome);
	if (!outcome.bytes.out_of_memory) {
		order_bytes(&outcome);
		check_row_sizes(&outcome);
		if (!outcome.find.flaw.kind || outcome.bytes.size >= EF_BLOCK)
			check_irregular_rows(&outcome);
		blame_typo(&outcome);
		if (twin)
			stop(&outcome, EF_CHECKSUM, EF_MINGLED, twin->prefix.start);
		if (dump->conditional)
			stop(&outcome, EF_CHECKSUM, EF_CONDITIONAL, dump->conditional);
		outcome.find.data = outcome.bytes.data;
		outcome.find.size = outcome.bytes.size;
		ef_split_text(finds, dump->text, &outcome.find);
	}
	finds->scratch = outcome.bytes;
}
