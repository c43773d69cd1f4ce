/* SPDX-License-Identifier: MIT */
#include "eeprom/vote.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"

enum {
	MOST_READS = 32,
	/* A bus is not trusted if most reads of a block have more errors: about 3% of its bytes. */
	MOST_ERRORS = 4,
};

struct ballot {
	uint8_t reads[MOST_READS][EF_BLOCK];
	unsigned int count;
	size_t size;
};

/* Stores the most common value of byte @index in @winner and returns its lead. */
static unsigned int count_byte(const struct ballot *ballot, size_t index, uint8_t *winner)
{
	unsigned int best = 0, second = 0;

	*winner = ballot->reads[0][index];
	for (unsigned int i = 0; i < ballot->count; i++) {
		uint8_t value = ballot->reads[i][index];
		unsigned int votes = 0;

		for (unsigned int j = 0; j < ballot->count; j++)
			votes += ballot->reads[j][index] == value;
		if (votes > best) {
			second = best;
			best = votes;
			*winner = value;
		} else if (value != *winner) {
			second = MAX(second, votes);
		}
	}
	return best - second;
}

static unsigned int least_lead(const struct ballot *ballot, uint8_t *winners)
{
	unsigned int least = MOST_READS;

	for (size_t i = 0; i < ballot->size; i++) {
		unsigned int lead = count_byte(ballot, i, &winners[i]);

		least = MIN(least, lead);
	}
	return least;
}

/* A run of wrong bytes is one error, so that a lost transfer is not taken for heavy noise. */
static bool is_too_noisy(const struct ballot *ballot, const uint8_t *winners)
{
	unsigned int bad_reads = 0;

	for (unsigned int i = 0; i < ballot->count; i++) {
		const uint8_t *read = ballot->reads[i];
		size_t errors = 0;

		for (size_t j = 0; j < ballot->size; j++)
			errors +=
				read[j] != winners[j] && (j == 0 || read[j - 1] == winners[j - 1]);
		bad_reads += errors > MOST_ERRORS;
	}
	return 2 * bad_reads > ballot->count;
}

enum ef_result ef_vote(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size,
		       unsigned int lead)
{
	struct ballot ballot = { .count = 1, .size = size };

	memcpy(ballot.reads[0], data, size);
	while (least_lead(&ballot, data) < (wire->seen.noisy ? EF_SURE_LEAD : lead)) {
		enum ef_result result;

		if (ballot.count == MOST_READS)
			return EF_UNSTABLE;
		result = ef_wire_read(wire, offset, ballot.reads[ballot.count], size);
		if (result != EF_DONE)
			return result;
		wire->seen.noisy |= memcmp(ballot.reads[ballot.count++], data, size) != 0;
	}
	wire->seen.too_noisy |= is_too_noisy(&ballot, data);
	return EF_DONE;
}

bool ef_may_be_silence(const struct ef_wire *wire, const uint8_t *data, size_t size)
{
	return !wire->seen.nacks_work && data[0] == 0xff && ef_is_blank(data, size);
}

enum ef_result ef_confirm(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size,
			  const uint8_t *expected)
{
	if (!memcmp(data, expected, size) && !wire->seen.noisy &&
	    !ef_may_be_silence(wire, data, size))
		return EF_DONE;
	return ef_vote(wire, offset, data, size, EF_SURE_LEAD);
}

enum ef_result ef_read_expecting(struct ef_wire *wire, size_t offset, uint8_t *data, size_t size,
				 const uint8_t *expected)
{
	enum ef_result result = ef_wire_read(wire, offset, data, size);

	return result == EF_DONE ? ef_confirm(wire, offset, data, size, expected) : result;
}
