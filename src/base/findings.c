/* SPDX-License-Identifier: MIT */
#include "base/findings.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

struct entry {
	struct edidflash_finding view;
	char *message, *advice;
};

struct edidflash_findings {
	struct entry **entries;
	size_t count;
	/* The last report was lost for want of memory, so its advice has no home. */
	bool lost_last;
};

struct edidflash_findings *edidflash_findings_new(void)
{
	return calloc(1, sizeof(struct edidflash_findings));
}

void edidflash_findings_free(struct edidflash_findings *findings)
{
	if (!findings)
		return;
	for (size_t i = 0; i < findings->count; i++) {
		free(findings->entries[i]->message);
		free(findings->entries[i]->advice);
		free(findings->entries[i]);
	}
	free(findings->entries);
	free(findings);
}

const struct edidflash_finding *edidflash_findings_get(const struct edidflash_findings *findings,
						       size_t index)
{
	return index < findings->count ? &findings->entries[index]->view : NULL;
}

const struct edidflash_finding *edidflash_findings_error(const struct edidflash_findings *findings)
{
	for (size_t i = 0; i < findings->count; i++)
		if (findings->entries[i]->view.severity == EDIDFLASH_ERROR)
			return &findings->entries[i]->view;
	return NULL;
}

static struct entry *append(struct edidflash_findings *findings)
{
	struct entry **entries =
		reallocarray(findings->entries, findings->count + 1, sizeof(struct entry *));
	struct entry *entry;

	if (!entries)
		return NULL;
	findings->entries = entries;
	entry = calloc(1, sizeof(*entry));
	if (entry)
		entries[findings->count++] = entry;
	return entry;
}

void ef_report(struct edidflash_findings *findings, enum edidflash_severity severity,
	       const char *code, const char *format, ...)
{
	struct entry *entry;
	va_list args;

	if (!findings)
		return;
	entry = append(findings);
	findings->lost_last = !entry;
	if (!entry)
		return;
	va_start(args, format);
	if (vasprintf(&entry->message, format, args) < 0)
		entry->message = NULL;
	va_end(args);
	entry->view = (struct edidflash_finding){
		.severity = severity,
		.code = code,
		.message = entry->message ? entry->message : code,
		.advice = "",
	};
}

void ef_advise(struct edidflash_findings *findings, const char *format, ...)
{
	struct entry *entry;
	va_list args;

	if (!findings || !findings->count || findings->lost_last)
		return;
	entry = findings->entries[findings->count - 1];
	free(entry->advice);
	va_start(args, format);
	if (vasprintf(&entry->advice, format, args) < 0)
		entry->advice = NULL;
	va_end(args);
	entry->view.advice = entry->advice ? entry->advice : "";
}
