/* SPDX-License-Identifier: MIT */
/*
 * Which numbers are spent. They are kept as spans that never overlap, so the next free one is
 * found in a step or two, and ranges that overlap neither share numbers nor waste any.
 */
#include "line/ledger/internal.h"

bool serials_take(struct sql *db, const struct serial_range *range, int64_t *serial)
{
	for (*serial = range->first; *serial <= range->last;) {
		struct serial_range below = { NO_SERIAL, INT64_MIN };

		if (!SQL(db,
			 "SELECT first_serial, last_serial FROM spent_serials "
			 "WHERE first_serial <= $1 ORDER BY first_serial DESC LIMIT 1",
			 sql_integer(*serial)))
			return false;
		if (sql_row_count(db)) {
			below.first = cell_integer(&sql_row(db, 0)[0], 0);
			below.last = cell_integer(&sql_row(db, 0)[1], 0);
		}
		if (below.last == *serial - 1)
			return SQL(db,
				   "UPDATE spent_serials SET last_serial = $1 "
				   "WHERE first_serial = $2",
				   sql_integer(*serial), sql_integer(below.first));
		if (below.last < *serial)
			return SQL(db, "INSERT INTO spent_serials VALUES ($1, $1)",
				   sql_integer(*serial));
		*serial = MIN(below.last, range->last) + 1;
	}
	*serial = NO_SERIAL;
	return true;
}

bool serials_count_left(struct sql *db, const struct serial_range *range, int64_t *left)
{
	if (!SQL(db,
		 "SELECT first_serial, last_serial FROM spent_serials "
		 "WHERE last_serial >= $1 AND first_serial <= $2",
		 sql_integer(range->first), sql_integer(range->last)))
		return false;
	*left = range->last - range->first + 1;
	for (size_t i = 0; i < sql_row_count(db); i++) {
		int64_t first = cell_integer(&sql_row(db, i)[0], 0);
		int64_t last = cell_integer(&sql_row(db, i)[1], 0);

		*left -= MIN(last, range->last) - MAX(first, range->first) + 1;
	}
	return true;
}

struct question {
	struct serial_range range;
	int64_t answer;
};

static bool take(struct ledger *ledger, void *argument)
{
	struct question *question = argument;

	return serials_take(&ledger->db, &question->range, &question->answer);
}

bool ledger_withhold(struct ledger *ledger, int64_t serial, struct verdict *verdict)
{
	return ledger_write(ledger, take, &(struct question){ .range = { serial, serial } },
			    verdict);
}

static bool count_left(struct ledger *ledger, void *argument)
{
	struct question *question = argument;

	return serials_count_left(&ledger->db, &question->range, &question->answer);
}

bool ledger_count_left(struct ledger *ledger, const struct serial_range *range, int64_t *left,
		       struct verdict *verdict)
{
	struct question question = { .range = *range };
	bool counted = ledger_read(ledger, count_left, &question, verdict);

	*left = question.answer;
	return counted;
}
