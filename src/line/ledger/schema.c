/* SPDX-License-Identifier: MIT */
/* The tables; edidflash-ledger(5) describes them. */
#include <inttypes.h>

#include "line/ledger/internal.h"

enum {
	SCHEMA_VERSION = 1,
};

static bool create_tables(struct sql *db)
{
	const struct sql_driver *driver = db->driver;

	return sql_run(db, "CREATE TABLE edidflash_ledger (schema_version INTEGER NOT NULL)",
		       NULL) &&
	       SQL(db, "INSERT INTO edidflash_ledger VALUES ($1)", sql_integer(SCHEMA_VERSION)) &&
	       sql_run_format(db, NULL,
			      "CREATE TABLE spent_serials (\n"
			      "  first_serial %s PRIMARY KEY,\n"
			      "  last_serial BIGINT NOT NULL)",
			      driver->key_type) &&
	       sql_run_format(db, NULL,
			      "CREATE TABLE runs (\n"
			      "  id %s PRIMARY KEY,\n"
			      "  started_at %s NOT NULL,\n"
			      "  station TEXT NOT NULL,\n"
			      "  program_version TEXT NOT NULL)",
			      driver->key_type, driver->time_type) &&
	       sql_run_format(db, NULL,
			      "CREATE TABLE attempts (\n"
			      "  id %s PRIMARY KEY,\n"
			      "  run BIGINT NOT NULL,\n"
			      "  turn BIGINT NOT NULL,\n"
			      "  resumes BIGINT,\n"
			      "  started_at %s NOT NULL,\n"
			      "  station TEXT NOT NULL,\n"
			      "  fixture TEXT NOT NULL,\n"
			      "  serial BIGINT,\n"
			      "  serial_text TEXT,\n"
			      "  issued INTEGER NOT NULL,\n"
			      "  image_sha256 TEXT NOT NULL,\n"
			      "  bytes_before %s,\n"
			      "  bytes_after %s,\n"
			      "  result TEXT NOT NULL,\n"
			      "  exit_code INTEGER NOT NULL,\n"
			      "  cause TEXT,\n"
			      "  message TEXT,\n"
			      "  write_cycles INTEGER,\n"
			      "  duration_ms BIGINT,\n"
			      "  UNIQUE (run, turn))",
			      driver->key_type, driver->time_type, driver->blob_type,
			      driver->blob_type);
}

/* Every statement of a unit's cycle uses one, so that it takes no longer in a large ledger. */
static bool create_indexes(struct sql *db)
{
	static const struct {
		const char *kind, *name, *columns, *condition;
	} indexes[] = {
		{ "INDEX", "by_serial", "serial, id", "serial IS NOT NULL" },
		{ "INDEX", "by_text", "serial_text, id", "serial_text IS NOT NULL" },
		{ "INDEX", "open", "run", "result = 'running'" },
		{ "INDEX", "unfinished", "image_sha256, id", UNFINISHED },
		/* The database itself refuses a number twice, should spent_serials be damaged. */
		{ "UNIQUE INDEX", "issued", "serial", "issued = 1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(indexes); i++)
		if (!sql_run_format(db, NULL, "CREATE %s attempts_%s ON attempts (%s) WHERE %s",
				    indexes[i].kind, indexes[i].name, indexes[i].columns,
				    indexes[i].condition))
			return false;
	return true;
}

static bool check(struct ledger *ledger, void *is_empty)
{
	struct sql *db = &ledger->db;
	int64_t version;

	if (!sql_run(db, db->driver->census, NULL))
		return false;
	*(bool *)is_empty = cell_integer(&sql_row(db, 0)[1], 0) == 0;
	if (*(bool *)is_empty)
		return !db->read_only || sql_fail(db, false, "no run has used it yet");
	if (cell_integer(&sql_row(db, 0)[0], 0) == 0)
		return sql_fail(db, false,
				"it holds another program's tables, and was left as it is. Give "
				"the ledger a database of its own");
	if (!sql_run(db, "SELECT MAX(schema_version) FROM edidflash_ledger", NULL))
		return false;
	version = cell_integer(sql_row(db, 0), 0);
	return version == SCHEMA_VERSION ||
	       sql_fail(db, false,
			"its schema is version %" PRId64 " and this program knows version %d, so "
			"it was left as it is. Use a newer edidflash-line",
			version, SCHEMA_VERSION);
}

/* Checks again, since another station may have been quicker. */
static bool create(struct ledger *ledger, void *is_empty)
{
	return check(ledger, is_empty) &&
	       (!*(bool *)is_empty || (create_tables(&ledger->db) && create_indexes(&ledger->db)));
}

static bool adopt(struct ledger *ledger, void *unused)
{
	(void)unused;
	return !ledger->db.driver->adopt || ledger->db.driver->adopt(&ledger->db);
}

bool schema_prepare(struct ledger *ledger, struct verdict *verdict)
{
	bool is_empty;

	if (!ledger_read(ledger, check, &is_empty, verdict))
		return false;
	return ledger->db.read_only ||
	       (ledger_read(ledger, adopt, NULL, verdict) &&
		(!is_empty || ledger_write(ledger, create, &is_empty, verdict)));
}
