/* SPDX-License-Identifier: MIT */
/* What SIGINT, SIGTERM, SIGHUP and SIGQUIT do to a command that writes a chip. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include "cli/report.h"

/* From now on a signal ends the program at once, saying that nothing was written. */
void interrupts_abort(const struct report *report);

/* From now on a signal is only noted, and the terminal cannot suspend the program. */
void interrupts_defer(void);

/* Returns the name of a signal that was noted, such as "SIGINT", or NULL. */
const char *interrupt_noted(void);

#endif
