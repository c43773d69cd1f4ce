/* SPDX-License-Identifier: MIT */
/*
 * A fixture's bus. A transfer on a wedged adapter may never return and cannot be cancelled, so
 * each port has a thread to make them. Its caller gives up when nothing has moved for the job's
 * bus-timeout, with the cause "hung", and is free to protect the chip and record the failure.
 */
#ifndef LINE_PORT_H
#define LINE_PORT_H

#include "line/job.h"

struct port;

/*
 * Fails only if @bus can never work. One that is absent for now is looked for at each use, and
 * meanwhile has no device.
 */
struct port *port_new(const struct job *job, const char *bus, struct verdict *verdict);
/* A port that is still hung is left to the end of the process. */
void port_free(struct port *port);

/* What the bus was when the port was made, or "". */
const char *port_device(const struct port *port);

/* An empty fixture has the cause "no-device". */
bool port_probe(struct port *port, struct verdict *verdict);

/* These two return bytes for the caller to free, or NULL. */
struct edidflash_image *port_read(struct port *port, size_t size, struct verdict *verdict);
/* Applies every guard of a write of @image, and returns the backup that it would need. */
struct edidflash_image *port_survey(struct port *port, const struct edidflash_image *image,
				    struct verdict *verdict);

/* Writes the attempt's after over its before, which is on record. Sets its verdict and cycles. */
bool port_write(struct port *port, struct attempt *attempt);

#endif
