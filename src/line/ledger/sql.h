/* SPDX-License-Identifier: MIT */
/*
 * The seam between the ledger and a database. A driver only moves statements and rows, so the
 * rules about serials are the same code on SQLite and on PostgreSQL.
 */
#ifndef LINE_LEDGER_SQL_H
#define LINE_LEDGER_SQL_H

#include <stdint.h>

#include "line/verdict.h"

enum {
	SQL_MAX_PARAMETERS = 16,
};

struct sql_value {
	enum {
		SQL_END,
		SQL_NULL,
		SQL_INTEGER,
		SQL_TEXT,
		SQL_BLOB,
	} type;
	int64_t integer;
	const void *data;
	size_t size;
};

/* A cell of a result: a blob's bytes or anything else as text, then a NUL. NULL has no @data. */
struct sql_cell {
	const char *data;
	size_t size;
};

struct sql {
	const struct sql_driver *driver;
	/* The driver's own; NULL while there is no connection. */
	void *connection;
	char *address;
	bool read_only;
	int64_t timeout_ms;

	/* The first error sticks, and fails every later statement, until sql_recover(). */
	bool failed;
	/* Trying again may help. */
	bool transient;
	char error[512];

	/* The rows of the last statement. */
	struct sql_cell *cells;
	size_t cell_count, capacity, columns;
	/* What they point into. */
	struct sql_content *contents;
};

struct sql_driver {
	bool (*connect)(struct sql *db);
	void (*disconnect)(struct sql *db);
	/* Runs one statement with $1, $2... and gives each cell to sql_add_cell(). */
	bool (*execute)(struct sql *db, const char *statement, const struct sql_value *parameters);
	/* Starts a transaction that excludes every other writer. */
	bool (*begin)(struct sql *db);
	void (*roll_back)(struct sql *db);
	/* Optional. Sets up a database that is known to be a ledger, outside any transaction. */
	bool (*adopt)(struct sql *db);

	/* Shows others that @run is alive, for as long as this connection is. */
	bool (*hold_run)(struct sql *db, int64_t run);
	bool (*run_is_held)(struct sql *db, int64_t run, bool *held);

	/* Gives one row: whether edidflash_ledger is there, and how many tables are in its way. */
	const char *census;
	const char *key_type, *time_type, *blob_type;
	/* The column started_at in the form of format_timestamp(). */
	const char *started_at;
};

extern const struct sql_driver sql_sqlite, sql_postgresql;

struct sql_value sql_integer(int64_t value);
/* These give NULL for @absent, for an empty @text and for no @image. */
struct sql_value sql_integer_unless(int64_t value, int64_t absent);
struct sql_value sql_text(const char *text);
struct sql_value sql_image(const struct edidflash_image *image);

/* @parameters end with SQL_END, or are NULL. */
bool sql_run(struct sql *db, const char *statement, const struct sql_value *parameters);
#define SQL(db, statement, ...) \
	sql_run(db, statement, (const struct sql_value[]){ __VA_ARGS__, { .type = SQL_END } })

/* For statements put together from the program's own text, never from a user's. */
bool sql_run_format(struct sql *db, const struct sql_value *parameters, const char *format, ...)
	PRINTF_LIKE(3, 4);

size_t sql_row_count(const struct sql *db);
/* Valid until the next statement. */
const struct sql_cell *sql_row(const struct sql *db, size_t index);

int64_t cell_integer(const struct sql_cell *cell, int64_t absent);
const char *cell_text(const struct sql_cell *cell);
/* Returns an image for the caller to free, or NULL; without memory, @db fails too. */
struct edidflash_image *cell_image(struct sql *db, const struct sql_cell *cell);

/* Returns false. */
bool sql_fail(struct sql *db, bool transient, const char *format, ...) PRINTF_LIKE(3, 4);
bool sql_fail_for_memory(struct sql *db);
bool sql_add_cell(struct sql *db, const void *data, size_t size);

/* Ends a failed transaction and clears the error. */
void sql_recover(struct sql *db);
void sql_close(struct sql *db);

#endif
