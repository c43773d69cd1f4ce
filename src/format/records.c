/* SPDX-License-Identifier: MIT */
/* Intel HEX and Motorola S-records: each line has an address, a length and a checksum. */
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "format/readers.h"
#include "format/token.h"

enum {
	LONGEST_RECORD = 5 + UINT8_MAX,
	SHORTEST_RECORD = 4,
	MOST_PIECES = EDIDFLASH_MAX_SIZE,
};

enum intel_type {
	INTEL_DATA,
	INTEL_END,
	INTEL_SEGMENT,
	INTEL_START_SEGMENT,
	INTEL_LINEAR,
	INTEL_START_LINEAR,
};

enum meaning {
	DATA,
	TITLE,
	COUNT,
	BASE,
	END,
	NOTHING,
};

struct record {
	const char *start, *end;
	uint8_t bytes[LONGEST_RECORD];
	size_t size;
	enum meaning meaning;
	/* The address of the data, the new base address, or the count. */
	uint64_t number;
	const uint8_t *data;
	size_t data_size;
};

/* Records that follow on, in the file as in memory. */
struct piece {
	uint64_t address;
	size_t start, size;
	const char *where;
};

/* The records up to an end record. */
struct file {
	struct ef_document *text;
	struct ef_finds *finds;
	struct ef_find find;
	struct ef_bytes bytes;
	struct piece *pieces;
	size_t piece_count, data_records;
	uint64_t base;
};

static uint64_t big_endian(const uint8_t *data, size_t size)
{
	uint64_t value = 0;

	for (size_t i = 0; i < size; i++)
		value = value << 8 | data[i];
	return value;
}

static bool read_digits(const char *p, struct record *record)
{
	for (record->size = 0; record->size < LONGEST_RECORD && ef_is_hex(p[0]) && ef_is_hex(p[1]);
	     p += 2)
		record->bytes[record->size++] = ef_hex_byte(p);
	record->end = p;
	return record->size >= SHORTEST_RECORD && !ef_is_alphanumeric(*p);
}

static bool parse_intel(struct record *record)
{
	const uint8_t *bytes = record->bytes;

	if (!read_digits(record->start + 1, record) || record->size != bytes[0] + 5u ||
	    bytes[3] > INTEL_START_LINEAR || ef_sum(bytes, record->size) != 0)
		return false;
	record->data = bytes + 4;
	record->data_size = bytes[0];
	record->number = big_endian(bytes + 1, 2);
	record->meaning = bytes[3] == INTEL_DATA ? DATA : bytes[3] == INTEL_END ? END : NOTHING;
	if (bytes[3] == INTEL_SEGMENT || bytes[3] == INTEL_LINEAR) {
		record->meaning = BASE;
		record->number = big_endian(record->data, 2) << (bytes[3] == INTEL_LINEAR ? 16 : 4);
		return record->data_size == 2;
	}
	return true;
}

static bool parse_motorola(struct record *record)
{
	static const struct {
		enum meaning meaning;
		size_t address_size;
	} types[] = {
		{ TITLE, 2 }, { DATA, 2 },  { DATA, 3 }, { DATA, 4 }, { NOTHING, 2 },
		{ COUNT, 2 }, { COUNT, 3 }, { END, 4 },	 { END, 3 },  { END, 2 },
	};
	unsigned int type = ef_digit(record->start[1]);
	size_t address_size = types[type].address_size;

	if (!read_digits(record->start + 2, record) || record->size != record->bytes[0] + 1u ||
	    record->size < address_size + 2 || ef_sum(record->bytes, record->size) != 0xff)
		return false;
	record->meaning = types[type].meaning;
	record->number = big_endian(record->bytes + 1, address_size);
	record->data = record->bytes + 1 + address_size;
	record->data_size = record->size - address_size - 2;
	return true;
}

static int compare_pieces(const void *left, const void *right)
{
	const struct piece *a = left, *b = right;

	if (a->address != b->address)
		return a->address < b->address ? -1 : 1;
	return (a->start > b->start) - (a->start < b->start);
}

static struct ef_flaw misplaced(const struct piece *piece, uint64_t expected)
{
	return (struct ef_flaw){ .kind = EF_OUT_OF_PLACE,
				 .where = piece->where,
				 .found = (size_t)piece->address,
				 .expected = (size_t)expected };
}

/* Hands over the bytes from piece @first up to a hole or an overlap. Returns the next piece. */
static size_t add_stretch(struct file *file, size_t first)
{
	const struct piece *pieces = file->pieces;
	struct ef_bytes *bytes = &file->finds->scratch;
	struct ef_find find = file->find;
	uint64_t address = pieces[first].address;
	size_t next = first;

	bytes->size = 0;
	for (; next < file->piece_count && pieces[next].address == address; next++) {
		for (size_t i = 0; i < pieces[next].size; i++)
			ef_bytes_add(bytes, file->bytes.data[pieces[next].start + i]);
		address += pieces[next].size;
	}
	if (next < file->piece_count && pieces[next].address < address)
		bytes->size =
			(size_t)MIN(bytes->size, pieces[next].address - pieces[first].address);
	if (!find.flaw.kind && next < file->piece_count)
		find.flaw = misplaced(&pieces[next], address);
	/* Bytes that are no EDID must not slide down to address 0. */
	if (!find.flaw.kind && (first || pieces[0].address % (2 * EF_BLOCK)) &&
	    !ef_resembles_edid(bytes->data, bytes->size))
		find.flaw =
			misplaced(&pieces[first],
				  first ? pieces[first - 1].address + pieces[first - 1].size : 0);
	find.data = bytes->data;
	find.size = bytes->size;
	find.start = pieces[first].where;
	ef_split_text(file->finds, file->text, &find);
	return next;
}

static void close_file(struct file *file)
{
	file->finds->out_of_memory |= file->bytes.out_of_memory;
	if (file->piece_count && !file->finds->out_of_memory) {
		qsort(file->pieces, file->piece_count, sizeof(*file->pieces), compare_pieces);
		for (size_t next = 0; next < file->piece_count;)
			next = add_stretch(file, next);
	}
	file->find = (struct ef_find){ .has_offsets = true };
	file->bytes.size = file->piece_count = file->data_records = 0;
	file->base = 0;
}

static void add_data(struct file *file, const struct record *record)
{
	uint64_t address = file->base + record->number;
	struct piece *piece;

	if (!file->pieces)
		file->pieces = reallocarray(NULL, MOST_PIECES, sizeof(*file->pieces));
	if (!file->pieces) {
		file->finds->out_of_memory = true;
		return;
	}
	piece = file->pieces + file->piece_count;
	if (file->piece_count && piece[-1].address + piece[-1].size == address) {
		piece--;
	} else {
		*piece = (struct piece){ address, file->bytes.size, 0, record->start };
		file->piece_count++;
	}
	for (size_t i = 0; i < record->data_size; i++)
		ef_bytes_add(&file->bytes, record->data[i]);
	piece->size += record->data_size;
}

static void add_record(struct file *file, const struct record *record)
{
	struct ef_find *find = &file->find;

	if (record->meaning == TITLE || file->piece_count == MOST_PIECES)
		close_file(file);
	find->form = *record->start == ':' ? "Intel HEX" : "S-record file";
	find->end = record->end;
	find->has_end = record->meaning == COUNT || record->meaning == END;
	file->data_records += record->meaning == DATA;
	if (record->meaning == DATA && record->data_size)
		add_data(file, record);
	if (record->meaning == BASE)
		file->base = record->number;
	if (record->meaning == COUNT && record->number != file->data_records && !find->flaw.kind)
		find->flaw = (struct ef_flaw){ .kind = EF_RECORD_COUNT,
					       .where = record->start,
					       .found = file->data_records,
					       .expected = (size_t)record->number };
	if (record->meaning == END)
		close_file(file);
}

/* Alone on its line, or after the same kind of record, it can be nothing but a record. */
static bool is_damaged_record(const struct file *file, const struct record *record)
{
	const char *before = record->start;

	while (before > file->text->start && ef_is_space(before[-1]))
		before--;
	if (before > file->text->start && before[-1] != '\n')
		return false;
	return record->size >= SHORTEST_RECORD &&
	       (file->find.form ||
		record->size == record->bytes[0] + (*record->start == ':' ? 5u : 1u));
}

void ef_read_records(struct ef_document *text, struct ef_finds *finds)
{
	struct file file = { .text = text, .finds = finds, .find.has_offsets = true };
	struct record record;

	for (const char *p = text->start; (p = strpbrk(p, ":Ss")); p++) {
		if (!(*p == ':' ? ef_is_hex(p[1]) : ef_is_decimal(p[1])) ||
		    (p > text->start && ef_is_alphanumeric(p[-1])))
			continue;
		record.start = p;
		if (*p == ':' ? parse_intel(&record) : parse_motorola(&record)) {
			add_record(&file, &record);
			ef_document_erase(text, p, record.end);
		} else if (is_damaged_record(&file, &record)) {
			if (!file.find.flaw.kind)
				file.find.flaw =
					(struct ef_flaw){ .kind = EF_BAD_RECORD, .where = p };
			ef_document_erase(text, p, ef_line_end(p));
		}
	}
	close_file(&file);
	free(file.pieces);
	free(file.bytes.data);
}
