/* SPDX-License-Identifier: MIT */
/* The set of profiles: where they come from, and finding one by name or by EDID. */
#include <edidflash/panel.h>

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "edid/block.h"
#include "edid/image.h"
#include "panel/name.h"
#include "panel/profile.h"
#include "panel/weigh.h"

#define BELOW_CONFIG "/edidflash/panels"

struct profile_list {
	struct ef_profile **items;
	size_t count;
};

struct edidflash_panels {
	/* In order of folded name, each name once. */
	struct profile_list named;
	/* Read from a path on request. */
	struct profile_list loose;
};

/* Takes over @profile, even on failure. */
static enum edidflash_status insert(struct profile_list *list, size_t index,
				    struct ef_profile *profile, struct edidflash_findings *findings)
{
	struct ef_profile **items =
		reallocarray(list->items, list->count + 1, sizeof(struct ef_profile *));

	if (!items) {
		ef_profile_free(profile);
		return ef_no_memory(findings);
	}
	memmove(items + index + 1, items + index,
		(list->count++ - index) * sizeof(struct ef_profile *));
	items[index] = profile;
	list->items = items;
	return EDIDFLASH_OK;
}

static enum edidflash_status add_or_replace(struct profile_list *list, struct ef_profile *profile,
					    struct edidflash_findings *findings)
{
	struct ef_name name = ef_name_fold(profile->panel.name);

	for (size_t i = 0; i < list->count; i++) {
		int order = strcmp(name.text, ef_name_fold(list->items[i]->panel.name).text);

		if (order < 0)
			return insert(list, i, profile, findings);
		if (order == 0) {
			ef_profile_free(list->items[i]);
			list->items[i] = profile;
			return EDIDFLASH_OK;
		}
	}
	return insert(list, list->count, profile, findings);
}

static enum edidflash_status add_file(struct edidflash_panels *panels, const char *path,
				      struct edidflash_findings *findings)
{
	struct edidflash_findings *faults = edidflash_findings_new();
	const struct edidflash_finding *fault;
	enum edidflash_status status;
	struct ef_profile *profile;

	if (!faults)
		return ef_no_memory(findings);
	status = ef_profile_load(path, &profile, faults);
	fault = edidflash_findings_error(faults);
	if (status == EDIDFLASH_OK) {
		status = add_or_replace(&panels->named, profile, findings);
	} else if (status == EDIDFLASH_HOST_ERROR || !fault) {
		status = ef_no_memory(findings);
	} else {
		status = EDIDFLASH_OK;
		ef_report(findings, EDIDFLASH_WARNING, "bad-profile", "%s The profile is left out.",
			  fault->message);
		ef_advise(findings, "%s", fault->advice);
	}
	edidflash_findings_free(faults);
	return status;
}

static bool has_ini_suffix(const char *name)
{
	const char *suffix = strrchr(name, '.');

	return suffix && !strcmp(ef_name_fold(suffix).text, "ini");
}

static int is_profile_name(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && has_ini_suffix(entry->d_name);
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

/* Opening a FIFO would hang every command. What cannot be examined is left to be reported. */
static bool is_special(const char *path)
{
	struct stat st;

	return stat(path, &st) == 0 && !S_ISREG(st.st_mode);
}

static enum edidflash_status add_directory(struct edidflash_panels *panels, const char *root,
					   const char *below, struct edidflash_findings *findings)
{
	enum edidflash_status status = EDIDFLASH_OK;
	char directory[PATH_MAX], path[PATH_MAX + NAME_MAX + 1];
	struct dirent **entries;
	int count;

	if (snprintf(directory, sizeof(directory), "%s%s", root, below) >= PATH_MAX)
		return EDIDFLASH_OK;
	count = scandir(directory, &entries, is_profile_name, by_name);
	if (count < 0) {
		if (errno != ENOENT && errno != ENOTDIR)
			ef_report(findings, EDIDFLASH_WARNING, "bad-profile",
				  "Cannot read the profiles in %s: %s.", directory,
				  strerror(errno));
		return EDIDFLASH_OK;
	}
	for (int i = 0; i < count; i++) {
		snprintf(path, sizeof(path), "%s/%s", directory, entries[i]->d_name);
		if (status == EDIDFLASH_OK && !is_special(path))
			status = add_file(panels, path, findings);
		free(entries[i]);
	}
	free(entries);
	return status;
}

static enum edidflash_status add_all(struct edidflash_panels *panels,
				     struct edidflash_findings *findings)
{
	const char *config = secure_getenv("XDG_CONFIG_HOME"), *home = secure_getenv("HOME");
	enum edidflash_status status = EDIDFLASH_OK;

	for (size_t i = 0; ef_builtin_profiles[i] && status == EDIDFLASH_OK; i++) {
		struct ef_profile *profile;

		status = ef_profile_parse(ef_builtin_profiles[i], "", &profile, findings);
		if (status == EDIDFLASH_OK)
			status = add_or_replace(&panels->named, profile, findings);
	}
	if (status == EDIDFLASH_OK)
		status = add_directory(panels, "/etc", BELOW_CONFIG, findings);
	if (status != EDIDFLASH_OK)
		return status;
	/* The XDG specification says to ignore a relative path. */
	if (config && *config == '/')
		return add_directory(panels, config, BELOW_CONFIG, findings);
	if (home && *home == '/')
		return add_directory(panels, home, "/.config" BELOW_CONFIG, findings);
	return EDIDFLASH_OK;
}

enum edidflash_status edidflash_panels_load(struct edidflash_panels **panels,
					    struct edidflash_findings *findings)
{
	enum edidflash_status status;

	*panels = calloc(1, sizeof(**panels));
	if (!*panels)
		return ef_no_memory(findings);
	status = add_all(*panels, findings);
	if (status != EDIDFLASH_OK) {
		edidflash_panels_free(*panels);
		*panels = NULL;
	}
	return status;
}

static void free_list(struct profile_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		ef_profile_free(list->items[i]);
	free(list->items);
}

void edidflash_panels_free(struct edidflash_panels *panels)
{
	if (!panels)
		return;
	free_list(&panels->named);
	free_list(&panels->loose);
	free(panels);
}

const struct edidflash_panel *edidflash_panels_get(const struct edidflash_panels *panels,
						   size_t index)
{
	return index < panels->named.count ? &panels->named.items[index]->panel : NULL;
}

enum edidflash_status edidflash_panels_find(struct edidflash_panels *panels, const char *name,
					    const struct edidflash_panel **panel,
					    struct edidflash_findings *findings)
{
	struct ef_profile *profile;
	enum edidflash_status status;

	*panel = ef_name_match(panels, name);
	if (*panel)
		return EDIDFLASH_OK;
	if (!strchr(name, '/') && !has_ini_suffix(name) && access(name, F_OK) < 0)
		return ef_name_reject(panels, name, findings);
	status = ef_profile_load(name, &profile, findings);
	if (status == EDIDFLASH_OK)
		status = insert(&panels->loose, panels->loose.count, profile, findings);
	if (status == EDIDFLASH_OK)
		*panel = &profile->panel;
	return status;
}

const struct edidflash_panel *edidflash_panels_recognise(const struct edidflash_panels *panels,
							 const struct edidflash_image *image)
{
	const struct edidflash_panel *panel, *closest = NULL;
	size_t fewest = SIZE_MAX;

	for (size_t i = 0; (panel = edidflash_panels_get(panels, i)); i++) {
		size_t differences;

		if (!ef_profile_shares_product(panel, image))
			continue;
		differences = ef_count_differences(panel->edid->data, image->data,
						   MIN(image->size, EF_BLOCK));
		if (differences < fewest) {
			fewest = differences;
			closest = panel;
		}
	}
	return closest;
}
