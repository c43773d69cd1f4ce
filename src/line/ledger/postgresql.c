/* SPDX-License-Identifier: MIT */
/* The ledger on a server, for several stations. */
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

#include <libpq-fe.h>

#include "base/prefix.h"
#include "line/clock.h"
#include "line/ledger/sql.h"

/* Advisory locks belong to a whole database, which may hold several ledgers. */
#define LEDGER_OID "'edidflash_ledger'::regclass::oid"

enum {
	BYTEA_OID = 17,
	BINARY_FORMAT = 1,
};

static void disconnect(struct sql *db)
{
	PQfinish(db->connection);
	db->connection = NULL;
}

/* libpq follows an error with indented lines of guesses, which would run on into it. */
static void drop_hints(char *message)
{
	while ((message = strstr(message, "\n\t"))) {
		const char *rest = strchrnul(message + 1, '\n');

		memmove(message, rest, strlen(rest) + 1);
	}
}

static bool lose_connection(struct sql *db, const char *why)
{
	char message[sizeof(db->error)];

	snprintf(message, sizeof(message), "%s", why);
	drop_hints(message);
	sql_fail(db, true, "%s", message);
	disconnect(db);
	return false;
}

/* libpq would print them, over the board. */
static void ignore_notice(void *unused, const char *message)
{
	(void)unused;
	(void)message;
}

/*
 * libpq ends a password at the first '@' and gives up on one with a '/'. The pieces would pass for
 * a host, a port or a database, and be quoted in its errors.
 */
static bool password_would_leak(const char *url)
{
	const char *authority = strstr(url, "://") + strlen("://");
	const char *end = authority + strcspn(authority, "@/");
	const char *rest = *end == '@' ? end + 1 : authority;

	return memchr(rest, '@', strcspn(rest, "?")) ||
	       memmem(authority, rest - authority, "password=", strlen("password="));
}

static bool check_url(struct sql *db)
{
	/* The parser's own message is not asked for, since it quotes the URL. */
	PQconninfoOption *options = PQconninfoParse(db->address, NULL);
	bool sound = options && !password_would_leak(db->address);

	PQconninfoFree(options);
	return sound || sql_fail(db, false,
				 "the URL is malformed. In a password, write @ as %%40, / as %%2F "
				 "and %% as %%25, or keep it in ~/.pgpass");
}

static bool connect_server(struct sql *db)
{
	/* The URL overrides what stands before it, and is overridden by what follows. */
	const char *const keys[] = { "connect_timeout", "fallback_application_name", "dbname",
				     "client_encoding", NULL };
	const char *const values[] = { "5", "edidflash-line", db->address, "UTF8", NULL };

	if (!check_url(db))
		return false;
	db->connection = PQconnectdbParams(keys, values, true);
	if (!db->connection)
		return sql_fail_for_memory(db);
	if (PQstatus(db->connection) != CONNECTION_OK || PQsetnonblocking(db->connection, 1) != 0)
		return lose_connection(db, PQerrorMessage(db->connection));
	PQsetNoticeProcessor(db->connection, ignore_notice, NULL);
	/*
	 * A commit must be on disk whatever the server's default. A station that loses power must
	 * neither keep the writers' lock nor look alive for hours.
	 */
	if (!sql_run(db,
		     "SELECT set_config('idle_in_transaction_session_timeout', '5s', false), "
		     "set_config('lock_timeout', '1s', false), "
		     "set_config('tcp_keepalives_idle', '30', false), "
		     "set_config('tcp_keepalives_interval', '10', false), "
		     "set_config('tcp_keepalives_count', '3', false), "
		     "CASE current_setting('synchronous_commit') WHEN 'off' "
		     "THEN set_config('synchronous_commit', 'on', false) END",
		     NULL) &&
	    db->connection)
		disconnect(db);
	return !db->failed;
}

static bool send_statement(PGconn *connection, const char *text, const struct sql_value *parameters)
{
	char digits[SQL_MAX_PARAMETERS][sizeof("-9223372036854775808")];
	const char *values[SQL_MAX_PARAMETERS] = { 0 };
	int lengths[SQL_MAX_PARAMETERS] = { 0 }, formats[SQL_MAX_PARAMETERS] = { 0 };
	int count;

	for (count = 0; count < SQL_MAX_PARAMETERS && parameters[count].type != SQL_END; count++) {
		const struct sql_value *value = &parameters[count];

		if (value->type == SQL_INTEGER) {
			snprintf(digits[count], sizeof(digits[count]), "%" PRId64, value->integer);
			values[count] = digits[count];
		} else if (value->type != SQL_NULL) {
			values[count] = value->data;
			lengths[count] = (int)value->size;
			formats[count] = value->type == SQL_BLOB ? BINARY_FORMAT : 0;
		}
	}
	return PQsendQueryParams(connection, text, count, NULL, values, lengths, formats, 0);
}

/* Waits until PQgetResult() will not block, which it would for good on a frozen server. */
static bool await_result(struct sql *db, int64_t deadline_ms)
{
	PGconn *connection = db->connection;

	for (;;) {
		int unsent = PQflush(connection);
		struct pollfd socket = { PQsocket(connection), unsent ? POLLIN | POLLOUT : POLLIN,
					 0 };
		int64_t left_ms = deadline_ms - monotonic_ms();

		if (unsent < 0)
			return lose_connection(db, PQerrorMessage(connection));
		if (!PQisBusy(connection))
			return true;
		if (left_ms <= 0)
			return lose_connection(db, "the server does not answer");
		if (poll(&socket, 1, (int)left_ms) < 0 && errno != EINTR)
			return lose_connection(db, strerror(errno));
		if (!PQconsumeInput(connection))
			return lose_connection(db, PQerrorMessage(connection));
	}
}

static bool take_cell(struct sql *db, const PGresult *result, int row, int column)
{
	const char *text = PQgetvalue(result, row, column);
	unsigned char *bytes;
	size_t size;
	bool added;

	if (PQgetisnull(result, row, column))
		return sql_add_cell(db, NULL, 0);
	if (PQftype(result, column) != BYTEA_OID)
		return sql_add_cell(db, text, strlen(text));
	bytes = PQunescapeBytea((const unsigned char *)text, &size);
	added = bytes ? sql_add_cell(db, bytes, size) : sql_fail_for_memory(db);
	PQfreemem(bytes);
	return added;
}

static bool is_transient(const char *sqlstate)
{
	/* A lost connection, a rollback, a shutdown, and the two time-outs set above. */
	static const char *const prefixes[] = { "08", "40", "57P", "55P03", "25P03" };

	for (size_t i = 0; sqlstate && i < ARRAY_SIZE(prefixes); i++)
		if (ef_has_prefix(sqlstate, prefixes[i]))
			return true;
	/* Only libpq's own errors, which are about the connection, have no state. */
	return !sqlstate;
}

static void take_result(struct sql *db, const PGresult *result)
{
	ExecStatusType status = PQresultStatus(result);

	if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) {
		const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);

		sql_fail(db, is_transient(PQresultErrorField(result, PG_DIAG_SQLSTATE)), "%s",
			 message ? message : PQresultErrorMessage(result));
		return;
	}
	db->columns = PQnfields(result);
	for (int row = 0; row < PQntuples(result); row++)
		for (int column = 0; column < PQnfields(result); column++)
			if (!take_cell(db, result, row, column))
				return;
}

static bool execute(struct sql *db, const char *text, const struct sql_value *parameters)
{
	int64_t deadline_ms = monotonic_ms() + db->timeout_ms;
	PGresult *result;

	if (!send_statement(db->connection, text, parameters))
		return lose_connection(db, PQerrorMessage(db->connection));
	while (await_result(db, deadline_ms) && (result = PQgetResult(db->connection))) {
		take_result(db, result);
		PQclear(result);
	}
	if (db->connection && PQstatus(db->connection) != CONNECTION_OK)
		return lose_connection(db, PQerrorMessage(db->connection));
	return !db->failed;
}

/*
 * The lock's key spells "edidflsh". At this isolation level each statement sees what the lock's
 * last holder committed, even if that was our own lost connection.
 */
static bool begin(struct sql *db)
{
	return sql_run(db, "BEGIN ISOLATION LEVEL READ COMMITTED", NULL) &&
	       sql_run(db, "SELECT pg_advisory_xact_lock(x'65646964666c7368'::bigint)", NULL);
}

static void roll_back(struct sql *db)
{
	db->failed = false;
	if (PQtransactionStatus(db->connection) != PQTRANS_IDLE && !sql_run(db, "ROLLBACK", NULL) &&
	    db->connection)
		disconnect(db);
}

/* Shared, since the server may not yet have noticed that our last connection is gone. */
static bool hold_run(struct sql *db, int64_t run)
{
	return SQL(db, "SELECT pg_advisory_lock_shared(" LEDGER_OID "::int, $1)", sql_integer(run));
}

static bool run_is_held(struct sql *db, int64_t run, bool *held)
{
	bool asked = SQL(db,
			 "SELECT 1 FROM pg_locks JOIN pg_database d ON d.oid = database "
			 "WHERE datname = current_database() AND locktype = 'advisory' "
			 "AND classid = " LEDGER_OID " AND objid = $1 AND objsubid = 2",
			 sql_integer(run));

	*held = sql_row_count(db) > 0;
	return asked;
}

const struct sql_driver sql_postgresql = {
	.connect = connect_server,
	.disconnect = disconnect,
	.execute = execute,
	.begin = begin,
	.roll_back = roll_back,
	.hold_run = hold_run,
	.run_is_held = run_is_held,
	.census = "SELECT COUNT(CASE relname WHEN 'edidflash_ledger' THEN 1 END), COUNT(*) "
		  "FROM pg_class WHERE pg_table_is_visible(oid) "
		  "AND relname IN ('edidflash_ledger', 'runs', 'attempts', 'spent_serials')",
	.key_type = "BIGINT",
	.time_type = "TIMESTAMPTZ",
	.blob_type = "BYTEA",
	.started_at = "to_char(started_at AT TIME ZONE 'UTC', "
		      "'YYYY-MM-DD\"T\"HH24:MI:SS.MS\"Z\"')",
};
