/* SPDX-License-Identifier: MIT */
#include "line/port.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "line/bytes.h"
#include "tool/operand.h"

typedef enum edidflash_status task_fn(struct port *port, struct edidflash_findings *findings);

/* What a task is given and gives back. It owns its images, since it may outlive its caller. */
struct errand {
	size_t size;
	struct edidflash_image *before, *after;
	bool swapped;
	size_t write_cycles;
	struct verdict verdict;
};

struct port {
	char *bus, *device;
	unsigned int options[EDIDFLASH_ADDRESS_WIDTH + 1];
	bool verbose;
	int64_t timeout_s;

	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	/* NULL while the thread is idle. */
	task_fn *task;
	bool closing;
	int64_t moved_ms;
	atomic_bool abandoned;

	/* The thread's while it has a task, else the caller's. */
	struct edidflash_eeprom *eeprom;
	ino_t node;
	struct errand errand;
};

static void note_progress(void *user, const char *stage, size_t done, size_t total)
{
	struct port *port = user;

	(void)stage;
	(void)done;
	(void)total;
	pthread_mutex_lock(&port->lock);
	port->moved_ms = monotonic_ms();
	pthread_mutex_unlock(&port->lock);
}

static void trace(void *user, const char *line)
{
	say("%s: %s", ((struct port *)user)->bus, line);
}

/* An adapter that is plugged in again gets a new node, even under its old name. */
static ino_t current_node(const struct port *port)
{
	const struct edidflash_bus *bus = edidflash_eeprom_bus(port->eeprom);
	struct stat node;

	return bus->number >= 0 && stat(bus->device, &node) == 0 ? node.st_ino : 0;
}

static void detach(struct port *port)
{
	edidflash_eeprom_free(port->eeprom);
	port->eeprom = NULL;
}

static enum edidflash_status attach(struct port *port, struct edidflash_findings *findings)
{
	enum edidflash_status status;

	if (port->eeprom)
		return EDIDFLASH_OK;
	status = edidflash_eeprom_new(port->bus, &port->eeprom, findings);
	for (size_t i = 0; status == EDIDFLASH_OK && i < ARRAY_SIZE(port->options); i++)
		if (port->options[i])
			status = edidflash_eeprom_set(port->eeprom, (enum edidflash_option)i,
						      port->options[i], findings);
	if (status != EDIDFLASH_OK) {
		detach(port);
		return status;
	}
	edidflash_eeprom_set_progress(port->eeprom, note_progress, port);
	if (port->verbose)
		edidflash_eeprom_set_trace(port->eeprom, trace, port);
	port->node = current_node(port);
	return EDIDFLASH_OK;
}

static void run_task(struct port *port, task_fn *task)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct verdict *verdict = &port->errand.verdict;
	enum edidflash_status status = EDIDFLASH_HOST_ERROR;

	/* Some drivers report an adapter that is gone as they do an empty bus. */
	if (port->eeprom && port->node != current_node(port))
		detach(port);
	if (findings)
		status = attach(port, findings);
	if (status == EDIDFLASH_OK)
		status = task(port, findings);
	succeeded(status, findings, verdict);
	if (status == EDIDFLASH_UNREACHABLE && !verdict_is(verdict, "no-device"))
		detach(port);
	edidflash_findings_free(findings);
}

static void *serve(void *argument)
{
	struct port *port = argument;

	pthread_mutex_lock(&port->lock);
	while (!port->closing) {
		task_fn *task = port->task;

		if (!task) {
			pthread_cond_wait(&port->changed, &port->lock);
			continue;
		}
		pthread_mutex_unlock(&port->lock);
		run_task(port, task);
		pthread_mutex_lock(&port->lock);
		port->task = NULL;
		pthread_cond_broadcast(&port->changed);
	}
	pthread_mutex_unlock(&port->lock);
	return NULL;
}

static void clear_errand(struct errand *errand)
{
	edidflash_image_free(errand->before);
	edidflash_image_free(errand->after);
	*errand = (struct errand){ 0 };
}

/* Has the thread run @task, and swaps @errand for its outcome. */
static bool call(struct port *port, task_fn *task, struct errand *errand)
{
	bool hung;

	pthread_mutex_lock(&port->lock);
	if (!port->task) {
		clear_errand(&port->errand);
		port->errand = *errand;
		*errand = (struct errand){ 0 };
		port->task = task;
		port->moved_ms = monotonic_ms();
		port->abandoned = false;
		pthread_cond_broadcast(&port->changed);
		while (port->task && monotonic_ms() < port->moved_ms + 1000 * port->timeout_s)
			wait_until(&port->changed, &port->lock,
				   port->moved_ms + 1000 * port->timeout_s);
	}
	hung = port->task;
	if (hung) {
		port->abandoned = true;
	} else {
		*errand = port->errand;
		port->errand = (struct errand){ 0 };
	}
	pthread_mutex_unlock(&port->lock);
	if (hung)
		fail(&errand->verdict, EDIDFLASH_UNREACHABLE, "hung",
		     "The adapter has not answered for %" PRId64 " s. Plug it in again.",
		     port->timeout_s);
	return errand->verdict.status == EDIDFLASH_OK;
}

/* Returns the errand's before. */
static struct edidflash_image *fetch(struct port *port, task_fn *task, struct errand errand,
				     struct verdict *verdict)
{
	struct edidflash_image *image = NULL;

	if (call(port, task, &errand)) {
		image = errand.before;
		errand.before = NULL;
	} else {
		*verdict = errand.verdict;
	}
	clear_errand(&errand);
	return image;
}

static enum edidflash_status probe(struct port *port, struct edidflash_findings *findings)
{
	return edidflash_eeprom_probe(port->eeprom, findings);
}

bool port_probe(struct port *port, struct verdict *verdict)
{
	struct errand errand = { 0 };

	if (call(port, probe, &errand))
		return true;
	*verdict = errand.verdict;
	return false;
}

static enum edidflash_status read_bytes(struct port *port, struct edidflash_findings *findings)
{
	return edidflash_eeprom_read(port->eeprom, port->errand.size, &port->errand.before,
				     findings);
}

struct edidflash_image *port_read(struct port *port, size_t size, struct verdict *verdict)
{
	return fetch(port, read_bytes, (struct errand){ .size = size }, verdict);
}

static enum edidflash_status prepare(struct port *port, struct edidflash_write **write,
				     struct edidflash_findings *findings)
{
	*write = NULL;
	if (!port->errand.after)
		return EDIDFLASH_HOST_ERROR;
	return edidflash_write_prepare(port->eeprom, port->errand.after, write, findings);
}

static enum edidflash_status survey(struct port *port, struct edidflash_findings *findings)
{
	struct edidflash_write *write;
	enum edidflash_status status = prepare(port, &write, findings);

	if (status != EDIDFLASH_OK)
		return status;
	port->errand.before = tool_copy_image(edidflash_write_get_report(write)->before);
	edidflash_write_free(write);
	return port->errand.before ? EDIDFLASH_OK : EDIDFLASH_HOST_ERROR;
}

struct edidflash_image *port_survey(struct port *port, const struct edidflash_image *image,
				    struct verdict *verdict)
{
	return fetch(port, survey, (struct errand){ .after = tool_copy_image(image) }, verdict);
}

/* The ledger came first, to give the serial. It remains to see that it has this chip. */
static bool backup_is_on_record(void *user, const struct edidflash_write_report *report)
{
	struct port *port = user;

	port->errand.swapped = !chip_holds(port->errand.before, report->before);
	return !port->errand.swapped && !port->abandoned;
}

static enum edidflash_status write_bytes(struct port *port, struct edidflash_findings *findings)
{
	struct edidflash_write *write;
	enum edidflash_status status =
		port->errand.before ? prepare(port, &write, findings) : EDIDFLASH_HOST_ERROR;

	if (status != EDIDFLASH_OK)
		return status;
	status = edidflash_write_commit_with(write, backup_is_on_record, port, findings);
	port->errand.write_cycles = edidflash_write_get_report(write)->write_cycles;
	edidflash_write_free(write);
	return status;
}

bool port_write(struct port *port, struct attempt *attempt)
{
	struct errand errand = {
		.before = tool_copy_image(attempt->before),
		.after = tool_copy_image(attempt->after),
	};
	bool written = call(port, write_bytes, &errand);

	attempt->verdict = errand.verdict;
	attempt->write_cycles = (int64_t)errand.write_cycles;
	if (errand.swapped)
		fail(&attempt->verdict, EDIDFLASH_REFUSED, "swapped",
		     "The unit was changed after it had been read. Nothing was written; clip it in "
		     "again.");
	if (verdict_is(&attempt->verdict, "hung"))
		attempt->verdict.status = EDIDFLASH_FAILED_CHANGED;
	clear_errand(&errand);
	return written;
}

static void destroy(struct port *port)
{
	detach(port);
	clear_errand(&port->errand);
	free(port->device);
	free(port->bus);
	free(port);
}

static bool start(struct port *port, struct verdict *verdict)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	enum edidflash_status status = port->bus ? attach(port, findings) : EDIDFLASH_HOST_ERROR;
	bool usable = status == EDIDFLASH_UNREACHABLE || succeeded(status, findings, verdict);

	edidflash_findings_free(findings);
	if (!usable)
		return false;
	port->device = strdup(port->eeprom ? edidflash_eeprom_bus(port->eeprom)->device : "");
	return (port->device && pthread_create(&port->thread, NULL, serve, port) == 0) ||
	       fail_for_memory(verdict);
}

struct port *port_new(const struct job *job, const char *bus, struct verdict *verdict)
{
	struct port *port = malloc(sizeof(*port));

	if (!port) {
		fail_for_memory(verdict);
		return NULL;
	}
	*port = (struct port){
		.bus = strdup(bus),
		.options = { [EDIDFLASH_FORCE_BUS] = job->force.bus,
			     [EDIDFLASH_FORCE_CONTENT] = job->force.content,
			     [EDIDFLASH_PAGE_SIZE] = (unsigned int)job->page_size,
			     [EDIDFLASH_ADDRESS_WIDTH] = (unsigned int)job->address_width },
		.verbose = job->verbose,
		.timeout_s = job->bus_timeout_s,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.changed = PTHREAD_COND_INITIALIZER,
	};
	if (start(port, verdict))
		return port;
	destroy(port);
	return NULL;
}

void port_free(struct port *port)
{
	bool hung;

	if (!port)
		return;
	pthread_mutex_lock(&port->lock);
	hung = port->task;
	port->closing = !hung;
	pthread_cond_broadcast(&port->changed);
	pthread_mutex_unlock(&port->lock);
	if (hung) {
		pthread_detach(port->thread);
		return;
	}
	pthread_join(port->thread, NULL);
	destroy(port);
}

const char *port_device(const struct port *port)
{
	return port->device;
}
