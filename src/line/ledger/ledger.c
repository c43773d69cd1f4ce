/* SPDX-License-Identifier: MIT */
/* Opening the ledger, and sharing its one connection between the fixtures. */
#include <stdlib.h>
#include <string.h>

#include "base/prefix.h"
#include "line/ledger/internal.h"

enum {
	LONGEST_RETRY_PAUSE_MS = 250,
};

struct request {
	ledger_work_fn *work;
	void *argument;
	bool writes;
	int64_t deadline_ms;
	struct verdict *verdict;
	bool done, succeeded;
	struct request *next;
};

static bool try_batch(struct ledger *ledger, struct request *batch)
{
	struct sql *db = &ledger->db;
	bool writes = false;

	for (struct request *request = batch; request; request = request->next)
		writes |= request->writes;
	if (!db->connection &&
	    !(db->driver->connect(db) && (!ledger->run || db->driver->hold_run(db, ledger->run))))
		return false;
	if (writes && !db->driver->begin(db))
		return false;
	for (struct request *request = batch; request; request = request->next)
		if (!request->work(ledger, request->argument))
			return false;
	return !writes || sql_run(db, "COMMIT", NULL);
}

static bool run_batch(struct ledger *ledger, struct request *batch)
{
	struct sql *db = &ledger->db;

	for (int64_t pause_ms = 1; !try_batch(ledger, batch);
	     pause_ms = MIN(2 * pause_ms, LONGEST_RETRY_PAUSE_MS)) {
		bool hopeless = !db->transient || monotonic_ms() >= batch->deadline_ms;

		for (struct request *request = batch; hopeless && request; request = request->next)
			fail(request->verdict, EDIDFLASH_HOST_ERROR, "ledger",
			     "The ledger %s cannot be %s: %s.", ledger->name,
			     db->read_only ? "read" : "written", db->error);
		sql_recover(db);
		if (hopeless)
			return false;
		sleep_ms(pause_ms);
	}
	return true;
}

/*
 * Whoever finds the connection free does the work of all who wait, in one transaction. Sixteen
 * fixtures that finish together then wait for two fsyncs, not for sixteen.
 */
static bool submit(struct ledger *ledger, struct request *request)
{
	request->deadline_ms = monotonic_ms() + ledger->db.timeout_ms;
	pthread_mutex_lock(&ledger->lock);
	*ledger->queue_end = request;
	ledger->queue_end = &request->next;
	while (ledger->busy && !request->done)
		pthread_cond_wait(&ledger->turn_over, &ledger->lock);
	if (!request->done) {
		struct request *batch = ledger->queue;
		bool committed;

		ledger->queue = NULL;
		ledger->queue_end = &ledger->queue;
		ledger->busy = true;
		pthread_mutex_unlock(&ledger->lock);
		committed = run_batch(ledger, batch);
		pthread_mutex_lock(&ledger->lock);
		for (; batch; batch = batch->next) {
			batch->done = true;
			batch->succeeded = committed;
		}
		ledger->busy = false;
		pthread_cond_broadcast(&ledger->turn_over);
	}
	pthread_mutex_unlock(&ledger->lock);
	return request->succeeded;
}

bool ledger_read(struct ledger *ledger, ledger_work_fn *work, void *argument,
		 struct verdict *verdict)
{
	struct request request = { .work = work, .argument = argument, .verdict = verdict };

	return submit(ledger, &request);
}

bool ledger_write(struct ledger *ledger, ledger_work_fn *work, void *argument,
		  struct verdict *verdict)
{
	struct request request = {
		.work = work, .argument = argument, .writes = true, .verdict = verdict
	};

	return submit(ledger, &request);
}

bool ledger_is_url(const char *address)
{
	/* Anything like one: a slip must not start a private ledger that reissues serials. */
	return strstr(address, "://") || strcasestr(address, "password=") ||
	       ef_has_prefix(address, "postgresql:") || ef_has_prefix(address, "postgres:") ||
	       ef_has_prefix(address, "host=") || ef_has_prefix(address, "dbname=");
}

static const struct sql_driver *choose_driver(const char *address, struct verdict *verdict)
{
	bool url = ledger_is_url(address);

	if (url && !ef_has_prefix(address, "postgresql://") &&
	    !ef_has_prefix(address, "postgres://")) {
		fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
		     "The ledger must be a file, or a URL that starts with postgresql://.");
		return NULL;
	}
#ifdef HAVE_POSTGRESQL
	if (url)
		return &sql_postgresql;
#endif
#ifdef HAVE_SQLITE
	if (!url)
		return &sql_sqlite;
#endif
	fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
	     "This edidflash-line was built without %s; give %s as the ledger.",
	     url ? "PostgreSQL" : "SQLite", url ? "a file" : "a postgresql:// URL");
	return NULL;
}

/* A server that is wrong or down at the start is reported at once, not waited for. */
static bool connect_first(struct ledger *ledger, struct verdict *verdict)
{
	struct sql *db = &ledger->db;

	if (!db->driver->connect(db) && (!db->transient || ledger_is_url(db->address)))
		return fail(verdict, EDIDFLASH_HOST_ERROR, "ledger",
			    "The ledger %s cannot be opened: %s.", ledger->name, db->error);
	sql_recover(db);
	return true;
}

struct ledger *ledger_open(const char *address, bool read_only, int64_t timeout_ms,
			   struct verdict *verdict)
{
	const struct sql_driver *driver = choose_driver(address, verdict);
	struct ledger *ledger;

	if (!driver)
		return NULL;
	ledger = malloc(sizeof(*ledger));
	if (!ledger) {
		fail_for_memory(verdict);
		return NULL;
	}
	*ledger = (struct ledger){
		.db = { .driver = driver,
			.address = strdup(address),
			.read_only = read_only,
			.timeout_ms = timeout_ms },
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.turn_over = PTHREAD_COND_INITIALIZER,
		.queue_end = &ledger->queue,
	};
	copy_printable(ledger->name, sizeof(ledger->name), address);
	/* A URL's parameters do not help to name it, and may hold more secrets. */
	if (ledger_is_url(address))
		ledger->name[strcspn(ledger->name, "?")] = '\0';
	if (!ledger->db.address)
		fail_for_memory(verdict);
	else if (connect_first(ledger, verdict) && schema_prepare(ledger, verdict))
		return ledger;
	ledger_close(ledger);
	return NULL;
}

void ledger_close(struct ledger *ledger)
{
	if (!ledger)
		return;
	sql_close(&ledger->db);
	free(ledger);
}
