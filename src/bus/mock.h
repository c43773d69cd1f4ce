/* SPDX-License-Identifier: MIT */
/* The transport to a simulated adapter and chip, whose cells are a file. */
#ifndef EF_BUS_MOCK_H
#define EF_BUS_MOCK_H

#include "bus/mock_settings.h"
#include "bus/transport.h"

/* @path and @settings must outlive the transport. */
enum edidflash_status ef_mock_open(const char *path, const struct ef_mock_settings *settings,
				   struct ef_transport **transport,
				   struct edidflash_findings *findings);

#endif
