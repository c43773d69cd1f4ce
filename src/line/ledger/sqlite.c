/* SPDX-License-Identifier: MIT */
/* The ledger as a file. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <sqlite3.h>

#include "line/clock.h"
#include "line/ledger/sql.h"

/* Run N locks the file's byte RUN_LOCKS + N, far from those at 1 GiB that SQLite locks. */
#define RUN_LOCKS ((off_t)1 << 40)

enum {
	BUSY_NAPS = 100,
};

struct connection {
	sqlite3 *handle;
	int lock_fd;
};

static sqlite3 *handle_of(const struct sql *db)
{
	return ((struct connection *)db->connection)->handle;
}

static bool fail_with(struct sql *db, sqlite3 *handle)
{
	int code = sqlite3_errcode(handle), error = sqlite3_system_errno(handle);

	if (error && (code == SQLITE_CANTOPEN || code == SQLITE_IOERR))
		return sql_fail(db, false, "%s (%s)", sqlite3_errmsg(handle), strerror(error));
	return sql_fail(db, code == SQLITE_BUSY || code == SQLITE_PROTOCOL, "%s",
			sqlite3_errmsg(handle));
}

/* SQLite's own handler backs off to 100 ms, in which a busy neighbour takes the lock again. */
static int nap_while_busy(void *unused, int naps)
{
	(void)unused;
	sleep_ms(1);
	return naps < BUSY_NAPS;
}

static void disconnect(struct sql *db)
{
	struct connection *connection = db->connection;

	sqlite3_close(connection->handle);
	/* Not sooner: closing any descriptor of the file would drop SQLite's POSIX locks on it. */
	if (connection->lock_fd >= 0)
		close(connection->lock_fd);
	free(connection);
	db->connection = NULL;
}

/* Whether we may not write to @path or its directory, and no run has it open. */
static bool is_archived(const char *path)
{
	char other[PATH_MAX + sizeof("-wal")];
	bool writable = access(path, W_OK) == 0;

	if (!realpath(path, other))
		return false;
	memcpy(other + strlen(other), "-wal", sizeof("-wal"));
	return access(other, F_OK) != 0 && !(writable && access(dirname(other), W_OK) == 0);
}

/*
 * Even a reader makes a log beside the file. One who may not write either cannot, or leaves one
 * behind that the station then cannot write.
 */
static int open_archive(const char *path, sqlite3 **handle)
{
	sqlite3_str *builder = sqlite3_str_new(NULL);
	char *uri;
	int code;

	sqlite3_str_appendall(builder, "file:");
	for (const char *next = path; *next; next++)
		sqlite3_str_appendf(builder, "%%%02x", (unsigned char)*next);
	sqlite3_str_appendall(builder, "?immutable=1");
	uri = sqlite3_str_finish(builder);
	code = uri ? sqlite3_open_v2(uri, handle, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL)
		   : SQLITE_NOMEM;
	sqlite3_free(uri);
	return code;
}

static bool open_file(struct sql *db, struct connection *connection, const char *path)
{
	/* A reader asks to write too, where it may, so as to tidy away the log when it is last. */
	int flags = SQLITE_OPEN_READWRITE | (db->read_only ? 0 : SQLITE_OPEN_CREATE);
	int code = db->read_only && is_archived(path)
			   ? open_archive(path, &connection->handle)
			   : sqlite3_open_v2(path, &connection->handle, flags, NULL);

	if (code != SQLITE_OK)
		return fail_with(db, connection->handle);
	sqlite3_busy_handler(connection->handle, nap_while_busy, NULL);
	connection->lock_fd = open(path, O_RDONLY | O_CLOEXEC);
	if (connection->lock_fd < 0)
		return sql_fail(db, false, "%s", strerror(errno));
	/* A cycle touches a few dozen pages; a larger cache would only fill up. */
	return sql_run(db, "PRAGMA cache_size = -512", NULL) &&
	       sql_run(db, db->read_only ? "PRAGMA query_only = ON" : "PRAGMA synchronous = FULL",
		       NULL);
}

static bool connect_file(struct sql *db)
{
	struct connection *connection = calloc(1, sizeof(*connection));
	char *path;
	bool opened;

	/* With a directory in front, ":memory:" and "file:..." are file names like any other. */
	if (!connection ||
	    asprintf(&path, "%s%s", db->address[0] == '/' ? "" : "./", db->address) < 0) {
		free(connection);
		return sql_fail_for_memory(db);
	}
	connection->lock_fd = -1;
	db->connection = connection;
	opened = open_file(db, connection, path);
	free(path);
	if (!opened)
		disconnect(db);
	return opened;
}

static int bind_value(sqlite3_stmt *statement, int index, const struct sql_value *value)
{
	switch (value->type) {
	case SQL_INTEGER:
		return sqlite3_bind_int64(statement, index, value->integer);
	case SQL_TEXT:
		return sqlite3_bind_text(statement, index, value->data, -1, SQLITE_STATIC);
	case SQL_BLOB:
		return sqlite3_bind_blob64(statement, index, value->data, value->size,
					   SQLITE_STATIC);
	default:
		return sqlite3_bind_null(statement, index);
	}
}

/* To SQLite "$2" is a name, and is numbered by where it first appears. */
static int bind_all(sqlite3_stmt *statement, const struct sql_value *parameters)
{
	int code = SQLITE_OK;

	for (int i = 0; code == SQLITE_OK && parameters[i].type != SQL_END; i++) {
		char name[16];

		snprintf(name, sizeof(name), "$%d", i + 1);
		code = bind_value(statement, sqlite3_bind_parameter_index(statement, name),
				  &parameters[i]);
	}
	return code;
}

static bool take_row(struct sql *db, sqlite3_stmt *statement)
{
	int columns = sqlite3_column_count(statement);

	db->columns = columns;
	for (int i = 0; i < columns; i++) {
		/* This renders a number as text, and must come before asking for the size. */
		const void *data = sqlite3_column_blob(statement, i);

		if (!data && sqlite3_errcode(handle_of(db)) == SQLITE_NOMEM)
			return sql_fail_for_memory(db);
		if (!sql_add_cell(db, data, sqlite3_column_bytes(statement, i)))
			return false;
	}
	return true;
}

static bool execute(struct sql *db, const char *text, const struct sql_value *parameters)
{
	sqlite3_stmt *statement;
	int code = sqlite3_prepare_v2(handle_of(db), text, -1, &statement, NULL);

	if (code == SQLITE_OK)
		code = bind_all(statement, parameters);
	if (code == SQLITE_OK)
		while ((code = sqlite3_step(statement)) == SQLITE_ROW && take_row(db, statement))
			continue;
	if (code != SQLITE_DONE)
		fail_with(db, handle_of(db));
	sqlite3_finalize(statement);
	return !db->failed;
}

static bool begin(struct sql *db)
{
	int moved = 0;

	/* With a write-ahead log SQLite would go on committing to a file that nobody can open. */
	sqlite3_file_control(handle_of(db), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
	if (moved)
		return sql_fail(db, false, "the file was moved or deleted during the run");
	return sql_run(db, "BEGIN IMMEDIATE", NULL);
}

static void roll_back(struct sql *db)
{
	/* Some errors end the transaction by themselves. */
	if (!sqlite3_get_autocommit(handle_of(db)))
		sqlite3_exec(handle_of(db), "ROLLBACK", NULL, NULL, NULL);
}

/* One fsync a commit, and a long report does not stop the line. */
static bool adopt(struct sql *db)
{
	return sql_run(db, "PRAGMA journal_mode = WAL", NULL);
}

static bool lock_run(struct sql *db, int command, int64_t run, struct flock *lock)
{
	lock->l_whence = SEEK_SET;
	lock->l_start = RUN_LOCKS + run;
	lock->l_len = 1;
	if (fcntl(((struct connection *)db->connection)->lock_fd, command, lock) < 0)
		return sql_fail(db, false, "it cannot be locked (%s)", strerror(errno));
	return true;
}

static bool hold_run(struct sql *db, int64_t run)
{
	return lock_run(db, F_OFD_SETLK, run, &(struct flock){ .l_type = F_RDLCK });
}

static bool run_is_held(struct sql *db, int64_t run, bool *held)
{
	struct flock lock = { .l_type = F_WRLCK };
	bool asked = lock_run(db, F_OFD_GETLK, run, &lock);

	*held = lock.l_type != F_UNLCK;
	return asked;
}

const struct sql_driver sql_sqlite = {
	.connect = connect_file,
	.disconnect = disconnect,
	.execute = execute,
	.begin = begin,
	.roll_back = roll_back,
	.adopt = adopt,
	.hold_run = hold_run,
	.run_is_held = run_is_held,
	.census = "SELECT COUNT(CASE name WHEN 'edidflash_ledger' THEN 1 END), COUNT(*) "
		  "FROM sqlite_master",
	.key_type = "INTEGER",
	.time_type = "TEXT",
	.blob_type = "BLOB",
	.started_at = "started_at",
};
