/* SPDX-License-Identifier: MIT */
/*
 * Names and comments hold numbers too, and cells get lost. So each way to give the columns their
 * words (a frame) is rated, and all the frames that are about as good as the best have a say.
 */
#include "format/table/value.h"

#include <limits.h>
#include <string.h>

#include "base/macros.h"

enum {
	MAX_CHOICES = 10,
	/* Stray words that may stand between columns which are otherwise side by side. */
	MAX_INTRUDERS = 2,
	/* What a frame gains for a word in its place, and for each vote that confirms another. */
	PLACE_POINTS = 3,
	EDGE_POINTS = 2,
	CONFIRMATION_POINTS = 2,
	/* Frames this close to the best are heard. */
	MARGIN = 1,
	UNFIT = INT_MIN,
};

struct frame {
	/* For each column; NULL where its cell is lost. */
	const struct ef_word *word[EF_RADIXES];
	unsigned int intruders;
};

struct search {
	const struct ef_layout *layout;
	const struct ef_guide *guide;
	const struct ef_word *first, *last;
	/* The words that each column could have, after NULL for none. */
	const struct ef_word *choices[EF_RADIXES][MAX_CHOICES + 1];
	size_t choice_count[EF_RADIXES];
};

void ef_add_candidate(struct ef_value *value, uint8_t candidate)
{
	if (value->count < EF_MAX_CANDIDATES && !memchr(value->candidates, candidate, value->count))
		value->candidates[value->count++] = candidate;
}

bool ef_guide_expects(const struct ef_guide *guide, size_t column, const struct ef_word *word)
{
	return (guide->above && ef_places_meet(guide->above[column], word->place)) ||
	       (guide->below && ef_places_meet(guide->below[column], word->place));
}

/* Columns shift from page to page, so only rows that agree on a place can rule a word out. */
static bool is_misplaced(const struct ef_guide *guide, size_t column, const struct ef_word *word)
{
	return guide->above && guide->below && !ef_guide_expects(guide, column, word) &&
	       ef_places_meet(guide->above[column], guide->below[column]);
}

static bool could_fill(const struct search *search, size_t index, const struct ef_word *word)
{
	const struct ef_column *column = &search->layout->value[index];
	const struct ef_guide *guide = search->guide;

	if (column->radix == EF_BIN && ef_word_is_marred_binary(word))
		return true;
	if (column->radix == EF_BIN && column->padded && word->length < 6)
		return false;
	if (word->dubious && (guide->above || guide->below) &&
	    !ef_guide_expects(guide, index, word))
		return false;
	return ef_word_byte(word, column->radix) != EF_NO_NUMBER;
}

static size_t list_choices(struct search *search)
{
	size_t frames = 1;

	for (size_t i = 0; i < search->layout->values; i++) {
		size_t count = 1;

		for (const struct ef_word *word = search->first;
		     word <= search->last && count <= MAX_CHOICES; word++)
			if (could_fill(search, i, word))
				search->choices[i][count++] = word;
		search->choice_count[i] = count;
		frames *= count;
	}
	return frames;
}

/* Makes frame number @index; returns false if its words are out of order or too far apart. */
static bool make_frame(const struct search *search, size_t index, struct frame *frame)
{
	const struct ef_word *left = NULL;
	bool adjacent = true;
	ptrdiff_t room = 0;

	*frame = (struct frame){ 0 };
	for (size_t i = 0; i < search->layout->values; i++) {
		const struct ef_word *word = search->choices[i][index % search->choice_count[i]];

		index /= search->choice_count[i];
		adjacent &= search->layout->value[i].adjacent;
		room++;
		if (!word)
			continue;
		if (left && word <= left)
			return false;
		if (left && adjacent && word - left > room)
			frame->intruders += (unsigned int)(word - left - room);
		frame->word[i] = left = word;
		adjacent = true;
		room = 0;
	}
	return frame->intruders <= MAX_INTRUDERS;
}

static int byte_of(const struct search *search, const struct frame *frame, size_t column)
{
	const struct ef_word *word = frame->word[column];

	return word ? ef_word_byte(word, search->layout->value[column].radix) : EF_NO_NUMBER;
}

static unsigned int vote_of(const struct search *search, const struct frame *frame, size_t index,
			    int byte)
{
	const struct ef_column *column = &search->layout->value[index];

	if (!frame->word[index] || byte == EF_NO_NUMBER)
		return 0;
	return ef_word_vote(frame->word[index], column, (uint8_t)byte);
}

static unsigned int votes_for(const struct search *search, const struct frame *frame, int byte)
{
	unsigned int votes = 0;

	for (size_t i = 0; i < search->layout->values; i++)
		votes += vote_of(search, frame, i, byte);
	return votes;
}

static int rate_position(const struct search *search, size_t column, const struct ef_word *word)
{
	const struct ef_guide *guide = search->guide;
	int points = 0;

	if (ef_guide_expects(guide, column, word))
		points += PLACE_POINTS;
	else if (is_misplaced(guide, column, word))
		points--;
	if (guide->lead && column == 0 && word == search->first)
		points += EDGE_POINTS;
	if (guide->trail && column == search->layout->values - 1 && word == search->last)
		points += EDGE_POINTS;
	return points;
}

static int rate(const struct search *search, size_t index, struct frame *frame)
{
	unsigned int confirmations = 0;
	int points = 0;

	if (!make_frame(search, index, frame))
		return UNFIT;
	for (size_t i = 0; i < search->layout->values; i++) {
		int byte = byte_of(search, frame, i);
		unsigned int own = vote_of(search, frame, i, byte);

		if (!frame->word[i])
			continue;
		/* Eight binary digits are hardly ever anything else. */
		points += (own == EF_FULL_VOTE ? 3 : 1) + (frame->word[i]->length > 6 ? 3 : 0);
		points += rate_position(search, i, frame->word[i]);
		confirmations = MAX(confirmations, votes_for(search, frame, byte) - own);
	}
	return points + (int)(confirmations * CONFIRMATION_POINTS) - (int)frame->intruders;
}

struct ballot {
	struct ef_value value;
	unsigned int votes[EF_MAX_CANDIDATES];
};

/* Keeps the candidates in order of their votes. */
static void cast(struct ballot *ballot, uint8_t byte, unsigned int votes)
{
	uint8_t *candidates = ballot->value.candidates;
	size_t at = 0;

	ef_add_candidate(&ballot->value, byte);
	while (at + 1 < ballot->value.count && candidates[at] != byte)
		at++;
	if (votes <= ballot->votes[at])
		return;
	for (; at && ballot->votes[at - 1] < votes; at--) {
		candidates[at] = candidates[at - 1];
		ballot->votes[at] = ballot->votes[at - 1];
	}
	candidates[at] = byte;
	ballot->votes[at] = votes;
}

static void hear(const struct search *search, const struct frame *frame, struct ballot *ballot)
{
	for (size_t i = 0; i < search->layout->values; i++) {
		int byte = byte_of(search, frame, i);
		unsigned int votes = votes_for(search, frame, byte);

		/* One stray character, as in "lower 8 bits", is no candidate on its own. */
		if (votes > EF_HALF_VOTE || (votes && frame->word[i]->length > 1))
			cast(ballot, (uint8_t)byte, votes);
	}
}

static enum ef_certainty judge(const struct search *search, const struct frame *best,
			       const struct ballot *ballot)
{
	unsigned int winner = ballot->votes[0], rival = ballot->votes[1];

	if (!winner)
		return EF_UNREAD;
	if (search->layout->values == 1) {
		bool misplaced = is_misplaced(search->guide, 0, best->word[0]);

		return winner < EF_FULL_VOTE || rival || misplaced ? EF_DOUBTFUL : EF_SURE;
	}
	if (winner == EF_FULL_VOTE && !rival)
		return EF_UNCONFIRMED;
	if (winner <= EF_FULL_VOTE || winner < rival + EF_FULL_VOTE)
		return EF_DOUBTFUL;
	/* Where cells of two rows have run together, a majority may be the other row's. */
	if (best->intruders && winner <= 2 * EF_FULL_VOTE)
		return EF_DOUBTFUL;
	return winner >= 2 * EF_FULL_VOTE && rival < EF_FULL_VOTE ? EF_SURE : EF_PREVAILING;
}

static void describe(const struct search *search, const struct frame *best,
		     const struct ef_words *words, struct ef_reading *reading)
{
	reading->clean = reading->value.certainty == EF_SURE && !best->intruders &&
			 votes_for(search, best, reading->value.candidates[0]) ==
				 search->layout->values * EF_FULL_VOTE;
	for (size_t i = 0; i < search->layout->values; i++) {
		if (!best->word[i])
			continue;
		reading->places[i] = best->word[i]->place;
		reading->last_word = best->word[i] - words->word;
		reading->first_word = MIN(reading->first_word, reading->last_word);
	}
}

void ef_read_value(const struct ef_layout *layout, const struct ef_guide *guide,
		   const struct ef_words *words, size_t first, struct ef_reading *reading)
{
	struct search search = { .layout = layout, .guide = guide };
	struct frame frame, best = { 0 };
	struct ballot ballot = { 0 };
	int best_points = UNFIT;
	bool tied = false;
	size_t frames;

	*reading = (struct ef_reading){ .first_word = words->count };
	if (first >= words->count)
		return;
	search.first = &words->word[first];
	search.last = &words->word[words->count - 1];
	frames = list_choices(&search);
	/* Frame 0 is the empty one. */
	for (size_t i = 1; i < frames; i++) {
		int points = rate(&search, i, &frame);

		tied = points == best_points || (tied && points < best_points);
		if (points > best_points) {
			best_points = points;
			best = frame;
		}
	}
	for (size_t i = 1; i < frames; i++)
		if (rate(&search, i, &frame) >= best_points - MARGIN)
			hear(&search, &frame, &ballot);
	ballot.value.certainty = judge(&search, &best, &ballot);
	reading->value = ballot.value;
	reading->votes = ballot.votes[0];
	describe(&search, &best, words, reading);
	/* A name may repeat the value, so that its place is unknown. */
	reading->clean &= !tied;
}
