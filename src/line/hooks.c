/* SPDX-License-Identifier: MIT */
#include "line/hooks.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "line/shell.h"

enum {
	MAX_VARIABLES = 16,
};

static const char *const hook_names[HOOK_COUNT] = {
	[HOOK_PRESENT] = "present", [HOOK_POWER_ON] = "power-on", [HOOK_POWER_OFF] = "power-off",
	[HOOK_WP_OFF] = "wp-off",   [HOOK_WP_ON] = "wp-on",	  [HOOK_PASS] = "on-pass",
	[HOOK_FAIL] = "on-fail",
};

/* Our variables, which it owns, then those that are passed on. */
struct environment {
	char **entries;
	size_t count, own_count;
	bool incomplete;
};

PRINTF_LIKE(2, 3)
static void define(struct environment *environment, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (vasprintf(&environment->entries[environment->count], format, args) < 0)
		environment->incomplete = true;
	else
		environment->own_count = ++environment->count;
	va_end(args);
}

static void define_number(struct environment *environment, const char *name, int64_t value,
			  int64_t absent)
{
	if (value == absent)
		define(environment, "%s=", name);
	else
		define(environment, "%s=%" PRId64, name, value);
}

static void define_all(struct environment *environment, const struct hooks *hooks, enum hook hook)
{
	static const struct attempt no_unit = { .identity.serial = NO_SERIAL };
	const struct attempt *attempt = hooks->attempt ? hooks->attempt : &no_unit;
	const struct job *job = hooks->recipe->job;
	bool over = attempt->result != RESULT_RUNNING;

	define(environment, "EDIDFLASH_HOOK=%s", hook_names[hook]);
	define(environment, "EDIDFLASH_STATION=%s", job->station);
	define(environment, "EDIDFLASH_FIXTURE=%zu", hooks->number);
	define(environment, "EDIDFLASH_BUS=%s", hooks->bus);
	define(environment, "EDIDFLASH_JOB_DIR=%s", job->directory ? job->directory : ".");
	define(environment, "EDIDFLASH_IMAGE_SHA256=%s", hooks->recipe->sha256);
	define_number(environment, "EDIDFLASH_ATTEMPT", attempt->id, 0);
	define_number(environment, "EDIDFLASH_SERIAL", attempt->identity.serial, NO_SERIAL);
	define(environment, "EDIDFLASH_SERIAL_TEXT=%s", attempt->identity.text);
	define(environment, "EDIDFLASH_RESULT=%s", over ? result_name(attempt->result) : "");
	define(environment, "EDIDFLASH_CAUSE=%s", over ? attempt->verdict.cause : "");
	define(environment, "EDIDFLASH_MESSAGE=%s", over ? attempt->verdict.message : "");
}

static bool is_passed_on(const struct environment *environment, const char *entry,
			 const char *ledger)
{
	size_t name_length = strcspn(entry, "=");

	for (size_t i = 0; i < environment->own_count; i++)
		if (strncmp(environment->entries[i], entry, name_length + 1) == 0)
			return false;
	/* The ledger's password, alone or in the variable that its URL was taken from. */
	return strncmp(entry, "PGPASSWORD=", name_length + 1) != 0 &&
	       !(strstr(ledger, "://") && strstr(entry, ledger));
}

static void invoke(const struct hooks *hooks, enum hook hook, struct shell_outcome *outcome)
{
	const struct job *job = hooks->recipe->job;
	struct environment environment = { 0 };
	size_t inherited = 0;

	*outcome = (struct shell_outcome){ .exit_code = -1, .how = "ran out of memory" };
	while (environ[inherited])
		inherited++;
	environment.entries = calloc(MAX_VARIABLES + inherited + 1, sizeof(char *));
	if (!environment.entries)
		return;
	define_all(&environment, hooks, hook);
	for (size_t i = 0; i < inherited; i++)
		if (is_passed_on(&environment, environ[i], job->ledger))
			environment.entries[environment.count++] = environ[i];
	if (!environment.incomplete)
		shell_run(job->hooks[hook], environment.entries, job->hook_timeout_s, outcome);
	if (job->verbose)
		say("%s: %s %s. %s", hooks->bus, hook_names[hook], outcome->how, outcome->output);
	for (size_t i = 0; i < environment.own_count; i++)
		free(environment.entries[i]);
	free(environment.entries);
}

/* The status is that of a fixture that cannot be used; a caller that has written knows better. */
static bool judge(enum hook hook, const struct shell_outcome *outcome, struct verdict *verdict)
{
	char cause[sizeof(verdict->cause)], said[sizeof(verdict->message)];

	if (outcome->exit_code == 0)
		return true;
	snprintf(cause, sizeof(cause), "hook-%s", hook_names[hook]);
	fail(verdict, EDIDFLASH_UNREACHABLE, cause, "The hook %s %s.", hook_names[hook],
	     outcome->how);
	copy_printable(said, sizeof(said), outcome->output);
	if (*said)
		verdict_add(verdict, "It said \"%s\".", said);
	return false;
}

static bool has(const struct hooks *hooks, enum hook hook)
{
	return hooks->recipe->job->hooks[hook];
}

static bool run(const struct hooks *hooks, enum hook hook, struct verdict *verdict)
{
	struct shell_outcome outcome;

	if (!has(hooks, hook))
		return true;
	invoke(hooks, hook, &outcome);
	return judge(hook, &outcome, verdict);
}

void hooks_init(struct hooks *hooks, const struct recipe *recipe, size_t number, const char *bus)
{
	*hooks = (struct hooks){
		.recipe = recipe,
		.number = number,
		.bus = bus,
		.maybe_powered = true,
		.maybe_writable = true,
	};
}

bool hooks_power_on(struct hooks *hooks, struct verdict *verdict)
{
	if (hooks->powered || !has(hooks, HOOK_POWER_ON))
		return true;
	if (!hooks_power_off(hooks, verdict))
		return false;
	sleep_ms(hooks->off_since_ms + hooks->recipe->least_off_ms + 1 - monotonic_ms());
	hooks->maybe_powered = true;
	hooks->powered = run(hooks, HOOK_POWER_ON, verdict);
	if (hooks->powered)
		sleep_ms(hooks->recipe->power_on_wait_ms);
	return hooks->powered;
}

bool hooks_power_off(struct hooks *hooks, struct verdict *verdict)
{
	hooks->powered = false;
	if (hooks->maybe_powered) {
		hooks->maybe_powered = !run(hooks, HOOK_POWER_OFF, verdict);
		hooks->off_since_ms = monotonic_ms();
	}
	return !hooks->maybe_powered;
}

bool hooks_unprotect(struct hooks *hooks, struct verdict *verdict)
{
	hooks->maybe_writable = true;
	return run(hooks, HOOK_WP_OFF, verdict);
}

bool hooks_protect(struct hooks *hooks, struct verdict *verdict)
{
	if (hooks->maybe_writable)
		hooks->maybe_writable = !run(hooks, HOOK_WP_ON, verdict);
	return !hooks->maybe_writable;
}

bool hooks_make_safe(struct hooks *hooks, struct verdict *verdict)
{
	struct verdict second;

	if (hooks_protect(hooks, verdict))
		return hooks_power_off(hooks, verdict);
	if (!hooks_power_off(hooks, &second))
		verdict_add(verdict, "%s", second.message);
	return false;
}

bool hooks_announce(struct hooks *hooks, struct verdict *verdict)
{
	return run(hooks, result_is_good(hooks->attempt->result) ? HOOK_PASS : HOOK_FAIL, verdict);
}

bool hooks_sense(struct hooks *hooks, struct verdict *verdict)
{
	struct shell_outcome outcome;

	invoke(hooks, HOOK_PRESENT, &outcome);
	if (outcome.exit_code == 1)
		return fail(verdict, EDIDFLASH_UNREACHABLE, "no-device", "The fixture is empty.");
	return judge(HOOK_PRESENT, &outcome, verdict);
}
