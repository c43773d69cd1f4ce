/* SPDX-License-Identifier: MIT */
/* The syntax of a profile: INI text as a list of entries that know their lines. */
#ifndef EF_PANEL_ENTRIES_H
#define EF_PANEL_ENTRIES_H

#include <stddef.h>

#include <edidflash/findings.h>

#include "base/findings.h"

struct ef_entry {
	struct ef_entry *next;
	/* In lower case. */
	char *section, *key;
	/* Continuation lines are joined with a space. */
	char *value;
	unsigned int line;
};

/* Reports a fault at @line of the profile @origin, and yields its status. */
#define ef_bad_profile(findings, origin, line, format, ...)                                      \
	ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-profile", "%s, line %u: " format, origin, \
		line, ##__VA_ARGS__)

/* Gives the caller the @entries of @text in order, none twice; @origin names it in errors. */
enum edidflash_status ef_entries_parse(const char *text, const char *origin,
				       struct ef_entry **entries,
				       struct edidflash_findings *findings);
void ef_entries_free(struct ef_entry *entries);

const struct ef_entry *ef_entries_find(const struct ef_entry *entries, const char *section,
				       const char *key);

#endif
