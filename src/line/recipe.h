/* SPDX-License-Identifier: MIT */
/* What a job makes of a chip: the image, whom it is for, and how each unit's copy differs. */
#ifndef LINE_RECIPE_H
#define LINE_RECIPE_H

#include <regex.h>

#include <sha2.h>

#include "line/job.h"
#include "line/serial_text.h"

struct recipe {
	const struct job *job;
	/* After the job's settings, before any serial or date. */
	struct edidflash_image *image;
	struct edidflash_decoded *decoded;
	char sha256[SHA256_DIGEST_STRING_LENGTH];
	int64_t power_on_wait_ms, least_off_ms;
	regex_t scan_pattern;
	bool has_scan_pattern;
};

/* Finds every fault that does not depend on a unit. Release @recipe even if this fails. */
bool recipe_load(struct recipe *recipe, const struct job *job, struct verdict *verdict);
void recipe_release(struct recipe *recipe);

bool recipe_check_scan(const struct recipe *recipe, const char *scan, struct verdict *verdict);

/* Whether @chip may be written over. A unit of this model that has @passed always may. */
bool recipe_accepts(const struct recipe *recipe, const struct edidflash_image *chip, bool passed,
		    struct verdict *verdict);

/* Returns the week that @chip was made in, or this one if @chip is NULL or does not say. */
struct week week_of_unit(const struct edidflash_image *chip);

/* Returns a unit's image for the caller to free, and builds a text if @identity has none. */
struct edidflash_image *recipe_stamp(const struct recipe *recipe, struct identity *identity,
				     struct week week, struct verdict *verdict);

#endif
