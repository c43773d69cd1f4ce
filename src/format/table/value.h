/* SPDX-License-Identifier: MIT */
/* The byte that one row prints, read from its value columns against each other. */
#ifndef EF_FORMAT_TABLE_VALUE_H
#define EF_FORMAT_TABLE_VALUE_H

#include "format/table/layout.h"

enum {
	EF_MAX_CANDIDATES = 6
};

/* In rising order. */
enum ef_certainty {
	/* Nothing legible. */
	EF_UNREAD,
	/* The candidates are all that is known. */
	EF_DOUBTFUL,
	/* One column is legible, and nothing speaks against it. */
	EF_UNCONFIRMED,
	/* Settled, though something speaks against it: in doubt only if the checksum fails. */
	EF_PREVAILING,
	EF_SURE,
};

struct ef_value {
	enum ef_certainty certainty;
	/* The likeliest first. */
	uint8_t candidates[EF_MAX_CANDIDATES];
	uint8_t count;
};

/* What the rows around one say about where its values stand. */
struct ef_guide {
	/* Of each column in the nearest clean rows above and below; NULL where unknown. */
	const struct ef_place *above, *below;
	/* The values come straight after the address; they end the line. */
	bool lead, trail;
};

struct ef_reading {
	struct ef_value value;
	/* For the first candidate. */
	unsigned int votes;
	/* Of the words that were taken for values. */
	size_t first_word, last_word;
	/* Every column is there and says the same; only then is @places valid. */
	bool clean;
	struct ef_place places[EF_RADIXES];
};

/* Reads the value among the @words from @first on. */
void ef_read_value(const struct ef_layout *layout, const struct ef_guide *guide,
		   const struct ef_words *words, size_t first, struct ef_reading *reading);

bool ef_guide_expects(const struct ef_guide *guide, size_t column, const struct ef_word *word);

/* Appends @candidate unless it is there already or there is no room. */
void ef_add_candidate(struct ef_value *value, uint8_t candidate);

#endif
