/* SPDX-License-Identifier: MIT */
#include "line/recipe.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "line/bytes.h"
#include "tool/operand.h"

enum {
	/* For a panel without a profile: no known datasheet asks for more. */
	CAUTIOUS_POWER_ON_WAIT_MS = 200,
	CAUTIOUS_LEAST_OFF_MS = 500,
	LAST_WEEK = 54,
};

/* The settings are applied together, so only the library's quotation tells which was wrong. */
static int line_of_bad_setting(const struct word_list *settings, const char *message)
{
	for (size_t i = 0; i < settings->count; i++) {
		char quoted[NAME_SIZE];

		snprintf(quoted, sizeof(quoted), "\"%s\"", settings->words[i]);
		if (settings->count == 1 || strstr(message, quoted))
			return settings->lines[i];
	}
	return 0;
}

static bool load_image(struct recipe *recipe, struct edidflash_findings *findings,
		       struct verdict *verdict)
{
	const struct job *job = recipe->job;
	const struct tool_operand operand = {
		.name = job->image,
		.pick = (size_t)job->pick,
		.settings = job->settings.words,
		.setting_count = job->settings.count,
		.strictness = job->fix_checksum ? EDIDFLASH_FIX_CHECKSUMS : EDIDFLASH_STRICT,
	};

	if (!succeeded(tool_load_image(&operand, &recipe->image, findings), findings, verdict)) {
		if (!verdict_is(verdict, "bad-setting"))
			return job_blame(job, "image", verdict);
		return job_blame_line(job, line_of_bad_setting(&job->settings, verdict->message),
				      verdict);
	}
	SHA256Data(edidflash_image_data(recipe->image), edidflash_image_size(recipe->image),
		   recipe->sha256);
	recipe->decoded = edidflash_decode(recipe->image);
	return recipe->decoded || fail_for_memory(verdict);
}

/* People will paste what sha256sum says of the file, which need not be raw bytes. */
static bool check_pin(const struct recipe *recipe, struct verdict *verdict)
{
	const struct job *job = recipe->job;
	char of_file[SHA256_DIGEST_STRING_LENGTH];
	struct stat file;

	if (!job->sha256 || strcasecmp(job->sha256, recipe->sha256) == 0)
		return true;
	if (stat(job->image, &file) != 0 || !S_ISREG(file.st_mode) ||
	    !SHA256File(job->image, of_file))
		memcpy(of_file, recipe->sha256, sizeof(of_file));
	if (strcasecmp(job->sha256, of_file) == 0)
		return true;
	fail(verdict, EDIDFLASH_BAD_IMAGE, "wrong-image",
	     "%s is not the image that was pinned: its SHA-256 is %s, not %s.", job->image, of_file,
	     job->sha256);
	if (strcmp(of_file, recipe->sha256) != 0)
		verdict_add(verdict, "That of the bytes to be written is %s.", recipe->sha256);
	return job_blame(job, "sha256", verdict);
}

static int64_t choose_wait(int64_t given_ms, unsigned int profile_ms, int64_t cautious_ms)
{
	if (given_ms != NOT_GIVEN)
		return given_ms;
	return profile_ms ? profile_ms : cautious_ms;
}

static bool find_waits(struct recipe *recipe, struct edidflash_findings *findings,
		       struct verdict *verdict)
{
	const struct job *job = recipe->job;
	const struct edidflash_panel *panel = NULL;
	struct edidflash_panels *panels;
	bool found = true;

	if (!job->panel && !job->hooks[HOOK_POWER_ON])
		return true;
	if (!succeeded(edidflash_panels_load(&panels, findings), findings, verdict))
		return false;
	if (job->panel)
		found = succeeded(edidflash_panels_find(panels, job->panel, &panel, findings),
				  findings, verdict);
	else
		panel = edidflash_panels_recognise(panels, recipe->image);
	recipe->power_on_wait_ms =
		choose_wait(job->power_on_wait_ms, panel ? panel->power_on_wait_ms : 0,
			    CAUTIOUS_POWER_ON_WAIT_MS);
	recipe->least_off_ms = choose_wait(job->least_off_ms, panel ? panel->least_off_ms : 0,
					   CAUTIOUS_LEAST_OFF_MS);
	edidflash_panels_free(panels);
	return found || job_blame(job, "panel", verdict);
}

static bool compile_pattern(struct recipe *recipe, struct verdict *verdict)
{
	const struct job *job = recipe->job;
	char why[128];
	int error;

	if (!job->scan_pattern)
		return true;
	/* glibc would read it as a plain d, and refuse every scan. */
	if (strstr(job->scan_pattern, "\\d")) {
		snprintf(why, sizeof(why), "write [0-9] for \\d");
	} else {
		error = regcomp(&recipe->scan_pattern, job->scan_pattern, REG_EXTENDED);
		recipe->has_scan_pattern = !error;
		if (!error)
			return true;
		regerror(error, &recipe->scan_pattern, why, sizeof(why));
	}
	fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
	     "scan-pattern '%s' is no POSIX extended regular expression: %s.", job->scan_pattern,
	     why);
	return job_blame(job, "scan-pattern", verdict);
}

/* The last serial makes the longest text. */
static bool try_stamp(const struct recipe *recipe, struct verdict *verdict)
{
	const struct job *job = recipe->job;
	struct identity sample = { NO_SERIAL, "SAMPLE" };
	struct edidflash_image *image;

	if (job->serials.kind == SERIALS_COUNTED)
		sample = (struct identity){ .serial = job->serials.range.last };
	image = recipe_stamp(recipe, &sample, this_week(), verdict);
	edidflash_image_free(image);
	return verdict->status == EDIDFLASH_OK ||
	       job_blame(job, job->serial_text ? "serial-text" : "serial", verdict);
}

bool recipe_load(struct recipe *recipe, const struct job *job, struct verdict *verdict)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	const struct edidflash_finding *finding;
	bool loaded;

	*recipe = (struct recipe){ .job = job };
	if (!findings)
		return fail_for_memory(verdict);
	loaded = load_image(recipe, findings, verdict) && check_pin(recipe, verdict) &&
		 find_waits(recipe, findings, verdict) && compile_pattern(recipe, verdict) &&
		 try_stamp(recipe, verdict);
	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
		if (finding->severity != EDIDFLASH_ERROR)
			say("%s", finding->message);
	edidflash_findings_free(findings);
	return loaded;
}

void recipe_release(struct recipe *recipe)
{
	if (recipe->has_scan_pattern)
		regfree(&recipe->scan_pattern);
	edidflash_decoded_free(recipe->decoded);
	edidflash_image_free(recipe->image);
}

bool recipe_check_scan(const struct recipe *recipe, const char *scan, struct verdict *verdict)
{
	size_t length = strlen(scan);
	regmatch_t match;

	for (size_t i = 0; i < length; i++)
		if ((unsigned char)scan[i] < ' ' || (unsigned char)scan[i] > '~')
			return fail(verdict, EDIDFLASH_REFUSED, "bad-scan",
				    "The scan '%s' is not printable ASCII, as an EDID's text is.",
				    scan);
	if (length >= SERIAL_TEXT_SIZE)
		return fail(verdict, EDIDFLASH_REFUSED, "bad-scan",
			    "The scan '%s' is longer than the %d characters that an EDID holds.",
			    scan, SERIAL_TEXT_SIZE - 1);
	/* POSIX finds the longest match, so this is the whole scan if that matches at all. */
	if (recipe->has_scan_pattern && (regexec(&recipe->scan_pattern, scan, 1, &match, 0) != 0 ||
					 (size_t)(match.rm_eo - match.rm_so) != length))
		return fail(verdict, EDIDFLASH_REFUSED, "bad-scan",
			    "The scan '%s' does not match %s.", scan, recipe->job->scan_pattern);
	return true;
}

static bool is_accepted_model(const struct recipe *recipe, const struct edidflash_summary *found,
			      bool passed)
{
	const struct edidflash_summary *own = edidflash_decoded_summary(recipe->decoded);
	const struct acceptance *accept = &recipe->job->accept;

	for (size_t i = 0; i < accept->product_count; i++) {
		const struct product *product = &accept->products[i];

		if (product->code == found->product_code &&
		    (!*product->maker || strcmp(product->maker, found->manufacturer) == 0))
			return true;
	}
	return passed && own->product_code == found->product_code &&
	       strcmp(own->manufacturer, found->manufacturer) == 0;
}

bool recipe_accepts(const struct recipe *recipe, const struct edidflash_image *chip, bool passed,
		    struct verdict *verdict)
{
	const struct acceptance *accept = &recipe->job->accept;
	const struct edidflash_summary *found;
	struct edidflash_decoded *decoded;
	bool accepted;

	if (!accept->blank && !accept->product_count)
		return true;
	if (chip_is_blank(chip))
		return accept->blank || fail(verdict, EDIDFLASH_REFUSED, "wrong-model",
					     "The chip is blank, which this job does not accept. "
					     "Nothing was written.");
	decoded = edidflash_decode(chip);
	if (!decoded)
		return fail_for_memory(verdict);
	found = edidflash_decoded_summary(decoded);
	accepted = is_accepted_model(recipe, found, passed) ||
		   fail(verdict, EDIDFLASH_REFUSED, "wrong-model",
			"The chip holds %s%s%04X, which this job does not accept. Nothing was "
			"written.",
			edidflash_image_validate(chip, NULL) == EDIDFLASH_OK
				? ""
				: "no sound EDID; it reads as ",
			found->manufacturer, found->product_code);
	edidflash_decoded_free(decoded);
	return accepted;
}

struct week week_of_unit(const struct edidflash_image *chip)
{
	struct edidflash_decoded *decoded = chip ? edidflash_decode(chip) : NULL;
	const struct edidflash_summary *summary =
		decoded ? edidflash_decoded_summary(decoded) : NULL;
	struct week week = this_week();

	if (summary && summary->week <= LAST_WEEK)
		week = (struct week){ summary->week, summary->year };
	edidflash_decoded_free(decoded);
	return week;
}

static bool apply(struct edidflash_image *image, const struct identity *identity,
		  const struct week *week, struct verdict *verdict)
{
	char texts[4][32];
	const char *const settings[] = { texts[0], texts[1], texts[2], texts[3] };
	struct edidflash_findings *findings = edidflash_findings_new();
	size_t count = 0;
	bool applied;

	if (identity->serial != NO_SERIAL)
		snprintf(texts[count++], sizeof(*texts), "serial=%" PRId64, identity->serial);
	if (*identity->text)
		snprintf(texts[count++], sizeof(*texts), "serial-text=%s", identity->text);
	if (week) {
		snprintf(texts[count++], sizeof(*texts), "week=%u", week->number);
		snprintf(texts[count++], sizeof(*texts), "year=%u", week->year);
	}
	applied =
		succeeded(edidflash_image_edit(image, settings, count, EDIDFLASH_STRICT, findings),
			  findings, verdict);
	edidflash_findings_free(findings);
	return applied;
}

struct edidflash_image *recipe_stamp(const struct recipe *recipe, struct identity *identity,
				     struct week week, struct verdict *verdict)
{
	const struct job *job = recipe->job;
	struct edidflash_image *image;

	if (job->serial_text && !*identity->text &&
	    !expand_serial_text(job->serial_text, (uint32_t)identity->serial, week, identity->text,
				verdict))
		return NULL;
	image = tool_copy_image(recipe->image);
	if (image ? apply(image, identity, job->stamp_date ? &week : NULL, verdict)
		  : fail_for_memory(verdict))
		return image;
	edidflash_image_free(image);
	return NULL;
}
