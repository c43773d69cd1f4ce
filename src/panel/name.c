/* SPDX-License-Identifier: MIT */
#include "panel/name.h"

#include <string.h>

#include "base/ascii.h"
#include "base/findings.h"
#include "base/suggest.h"
#include "edid/text.h"

enum {
	MOST_CHOICES = 8
};

struct ef_name ef_name_fold(const char *name)
{
	struct ef_name folded = { "" };

	for (size_t length = 0; *name && length < sizeof(folded.text) - 1; name++)
		if (!strchr(" .-_", *name))
			folded.text[length++] = ef_ascii_lower(*name);
	return folded;
}

/* Folds @typed, less the maker of @panel if it starts with that. */
static struct ef_name fold_for(const struct edidflash_panel *panel, const char *typed)
{
	struct ef_name folded = ef_name_fold(typed), maker = ef_name_fold(panel->maker);
	size_t length = strlen(maker.text);

	if (strncmp(folded.text, maker.text, length) != 0 ||
	    strncmp(ef_name_fold(panel->name).text, maker.text, length) == 0)
		return folded;
	return ef_name_fold(folded.text + length);
}

const struct edidflash_panel *ef_name_match(const struct edidflash_panels *panels,
					    const char *typed)
{
	const struct edidflash_panel *panel, *with_maker = NULL;

	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++) {
		struct ef_name name = ef_name_fold(panel->name);

		if (!strcmp(ef_name_fold(typed).text, name.text))
			return panel;
		if (!strcmp(fold_for(panel, typed).text, name.text))
			with_maker = panel;
	}
	return with_maker;
}

/* Zero if @typed is a part of the name. */
static size_t distance_to(const struct edidflash_panel *panel, const char *typed)
{
	struct ef_name folded = fold_for(panel, typed), name = ef_name_fold(panel->name);

	if (*ef_name_fold(typed).text && strstr(name.text, folded.text))
		return 0;
	return ef_typo_distance(folded.text, name.text);
}

static void advise_choices(const char *const *choices, size_t count,
			   struct edidflash_findings *findings)
{
	struct ef_text list = { 0 };

	for (size_t i = 0; i < MIN(count, MOST_CHOICES); i++)
		if (i > 0 && i + 1 == count)
			ef_text_add(&list, " or %s", choices[i]);
		else
			ef_text_item(&list, "%s", choices[i]);
	if (count == 0)
		ef_advise(findings, "'edidflash panels' lists them; edidflash-panel(5) tells how "
				    "to add one.");
	else
		ef_advise(findings, "Did you mean %s%s?", list.chars,
			  count > MOST_CHOICES ? " or another in 'edidflash panels'" : "");
}

/* Even a part that fits one name is not taken: B116XAN03 may be a B116XAN03.2, wired otherwise. */
enum edidflash_status ef_name_reject(const struct edidflash_panels *panels, const char *typed,
				     struct edidflash_findings *findings)
{
	const struct edidflash_panel *panel;
	const char *choices[MOST_CHOICES];
	size_t nearest = EF_NOT_A_TYPO, count = 0;

	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++) {
		size_t distance = distance_to(panel, typed);

		if (distance == EF_NOT_A_TYPO || distance > nearest)
			continue;
		count = distance < nearest ? 1 : count + 1;
		nearest = distance;
		if (count <= MOST_CHOICES)
			choices[count - 1] = panel->name;
	}
	if (nearest == 0 && count > 1)
		ef_report(findings, EDIDFLASH_ERROR, "ambiguous-panel", "'%s' fits %zu panels.",
			  typed, count);
	else
		ef_report(findings, EDIDFLASH_ERROR, "unknown-panel", "No panel is named '%s'.",
			  typed);
	advise_choices(choices, count, findings);
	return EDIDFLASH_BAD_ARGUMENT;
}
