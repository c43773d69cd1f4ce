/* SPDX-License-Identifier: MIT */
/* The options of run, which are also the keys of a job file. */
#include <ctype.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "line/job.h"
#include "tool/text.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
	HOUR_S = 3600,
	MINUTE_MS = 60000,
};

static bool take_word(const struct option_spec *spec, const char *value, void *field,
		      struct verdict *verdict)
{
	struct word_list *list = field;

	if (list->count == ARRAY_SIZE(list->words))
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "%s can be given %zu times at most.", spec->name, list->count);
	return take_text(spec, value, &list->words[list->count++], verdict);
}

static bool take_sha256(const struct option_spec *spec, const char *value, void *field,
			struct verdict *verdict)
{
	if (strlen(value) != 64 || value[strspn(value, HEX_DIGITS)])
		return reject_value(spec, value, "64 hex digits", verdict);
	return take_text(spec, value, field, verdict);
}

static bool take_serials(const struct option_spec *spec, const char *value, void *field,
			 struct verdict *verdict)
{
	struct serial_source *source = field;

	if (source->kind != SERIALS_NOT_GIVEN)
		return fail(verdict, EDIDFLASH_BAD_ARGUMENT, "usage",
			    "serial is given twice; a run has one source of serials.");
	source->kind = strcasecmp(value, "stdin") == 0 ? SERIALS_SCANNED : SERIALS_COUNTED;
	return source->kind == SERIALS_SCANNED || parse_serial_range(value, &source->range) ||
	       reject_value(spec, value,
			    "stdin or FIRST..LAST, in rising order and up to 4294967295", verdict);
}

/* Gives each item of a list with commas or blanks to @take; false if there is none, or it fails. */
static bool take_items(const char *list, bool (*take)(const char *item, void *field), void *field)
{
	static const char separators[] = ", \t";

	list += strspn(list, separators);
	do {
		size_t length = strcspn(list, separators);
		char item[16] = "";

		if (length >= sizeof(item) || !take(memcpy(item, list, length), field))
			return false;
		list += length + strspn(list + length, separators);
	} while (*list);
	return true;
}

/* "AUO46EC", as Windows and the kernel spell a model, or a product code alone. */
static bool parse_product(const char *text, struct product *product)
{
	size_t letters = 0;
	uint64_t code;

	if (tool_parse_number(text, 0, UINT16_MAX, &code)) {
		product->code = (uint16_t)code;
		return true;
	}
	for (; letters < 3 && isalpha((unsigned char)text[letters]); letters++)
		product->maker[letters] = (char)toupper((unsigned char)text[letters]);
	if (letters != 3 || strspn(text + 3, HEX_DIGITS) != 4 || text[7])
		return false;
	product->code = (uint16_t)strtoul(text + 3, NULL, 16);
	return true;
}

static bool take_accepted(const char *item, void *field)
{
	struct acceptance *accept = field;

	if (strcasecmp(item, "blank") == 0) {
		accept->blank = true;
		return true;
	}
	return accept->product_count < ARRAY_SIZE(accept->products) &&
	       parse_product(item, &accept->products[accept->product_count++]);
}

static bool take_acceptance(const struct option_spec *spec, const char *value, void *field,
			    struct verdict *verdict)
{
	return take_items(value, take_accepted, field) ||
	       reject_value(spec, value, "blank and up to 32 products, such as AUO46EC or 0x46EC",
			    verdict);
}

static bool take_forced(const char *item, void *field)
{
	struct forcing *force = field;
	bool bus = strcmp(item, "bus") == 0, content = strcmp(item, "content") == 0;

	force->bus |= bus;
	force->content |= content;
	return bus || content;
}

static bool take_forcing(const struct option_spec *spec, const char *value, void *field,
			 struct verdict *verdict)
{
	return take_items(value, take_forced, field) ||
	       reject_value(spec, value, "bus, content or both", verdict);
}

/* clang-format off */
#define HEADING(text) { .help = (text) }
#define FIELD(take, member) take, offsetof(struct job, member), 0, 0
#define NUMBER(member, least, most) take_number, offsetof(struct job, member), least, most

const struct option_spec job_options[] = {
	HEADING("The run"),
	{ "job", "FILE", "take options from an INI file", FIELD(take_text, file) },
	{ "bus", "BUS...", "the fixtures, each on its own bus; up to 64", FIELD(take_word, buses) },
	{ "ledger", "FILE|URL", "an SQLite file, or postgresql://...", FIELD(take_text, ledger) },
	{ "once", NULL, "do what is attached, then exit", FIELD(take_flag, once) },
	{ "count", "N", "stop after N passes", NUMBER(count, 1, UINT32_MAX) },
	{ "station", "NAME", "its name in the ledger (the host's)", FIELD(take_text, station) },
	{ "json", NULL, "print a JSON object per unit", FIELD(take_flag, json) },
	{ "verbose", NULL, "trace each transfer and hook", FIELD(take_flag, verbose) },

	HEADING("The image"),
	{ "image", "IMAGE", "the same as the operand", FIELD(take_text, image) },
	{ "pick", "N", "which of a file's EDIDs, from 1", NUMBER(pick, 1, INT32_MAX) },
	{ "set", "KEY=VALUE", "edit it first, as in edidflash write", FIELD(take_word, settings) },
	{ "fix-checksum", NULL, "compute its checksums", FIELD(take_flag, fix_checksum) },
	{ "sha256", "HEX", "refuse any other image", FIELD(take_sha256, sha256) },
	{ "accept", "blank,AUO46EC", "what may be on a chip beforehand (anything)",
	  FIELD(take_acceptance, accept) },

	HEADING("Serials"),
	{ "serial", "FIRST..LAST|stdin", "count into the 32-bit serial, or scan texts",
	  FIELD(take_serials, serials) },
	{ "serial-text", "TEMPLATE", "build a text too, such as A{yy}{week}-{serial:6}",
	  FIELD(take_text, serial_text) },
	{ "scan-pattern", "REGEX", "what a whole scan must match", FIELD(take_text, scan_pattern) },
	{ "rescan", NULL, "accept any scan that has only failed so far", FIELD(take_flag, rescan) },
	{ "stamp-date", NULL, "stamp today's ISO week and year", FIELD(take_flag, stamp_date) },

	HEADING("Hooks: shell commands, with their values in EDIDFLASH_* variables"),
	{ "present", "COMMAND", "exits 0 if a unit is clipped in, 1 if none is",
	  FIELD(take_text, hooks[HOOK_PRESENT]) },
	{ "power-on", "COMMAND", "powers the unit", FIELD(take_text, hooks[HOOK_POWER_ON]) },
	{ "power-off", "COMMAND", "cuts its power", FIELD(take_text, hooks[HOOK_POWER_OFF]) },
	{ "wp-off", "COMMAND", "lifts write protection", FIELD(take_text, hooks[HOOK_WP_OFF]) },
	{ "wp-on", "COMMAND", "puts it back", FIELD(take_text, hooks[HOOK_WP_ON]) },
	{ "on-pass", "COMMAND", "runs once a pass is on record",
	  FIELD(take_text, hooks[HOOK_PASS]) },
	{ "on-fail", "COMMAND", "runs after a failure", FIELD(take_text, hooks[HOOK_FAIL]) },
	{ "power-cycle", NULL, "verify again after a power cycle", FIELD(take_flag, power_cycle) },
	{ "panel", "NAME|FILE", "whose waits to keep (the image's panel)",
	  FIELD(take_text, panel) },

	HEADING("Times"),
	{ "settle", "MS", "steady contact to wait for (250; 0 with --once)",
	  NUMBER(settle_ms, 0, MINUTE_MS) },
	{ "poll", "MS", "pause between looks at a fixture (100)", NUMBER(poll_ms, 1, MINUTE_MS) },
	{ "power-on-wait", "MS", "wait after power-on (the panel's)",
	  NUMBER(power_on_wait_ms, 0, MINUTE_MS) },
	{ "least-off", "MS", "least time without power (the panel's)",
	  NUMBER(least_off_ms, 0, MINUTE_MS) },
	{ "hook-timeout", "SECS", "then a hook is killed (10)", NUMBER(hook_timeout_s, 1, HOUR_S) },
	{ "bus-timeout", "SECS", "then a silent adapter counts as hung (15)",
	  NUMBER(bus_timeout_s, 1, HOUR_S) },
	{ "ledger-timeout", "SECS", "then a unit fails for want of the ledger (15)",
	  NUMBER(ledger_timeout_s, 1, HOUR_S) },

	HEADING("The chip, as in edidflash write"),
	{ "force", "bus,content", "lift a guard", FIELD(take_forcing, force) },
	{ "page-size", "N", "bytes in a write cycle (8)", NUMBER(page_size, 1, 128) },
	{ "address-width", "1|2", "address bytes (1)", NUMBER(address_width, 1, 2) },
	{ 0 },
};
/* clang-format on */

_Static_assert(ARRAY_SIZE(job_options) <= MAX_JOB_OPTIONS, "job.lines is too short");

const struct option_spec *job_option(const char *name)
{
	for (const struct option_spec *spec = job_options; spec->help; spec++)
		if (spec->name && strcmp(spec->name, name) == 0)
			return spec;
	return NULL;
}
