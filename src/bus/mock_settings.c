/* SPDX-License-Identifier: MIT */
#include "bus/mock_settings.h"

#include <ctype.h>
#include <errno.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "bus/transport.h"

enum {
	MILLION = 1000000
};

static const char *const protections[] = {
	"none", "silent", "nack", "upper", "busy", "fuse", NULL
};
static const char *const segments[] = { "none", "pointer", "ignored", "reads", NULL };
static const char *const clocks[] = { "virtual", "real", NULL };

static const char *const kind_names[] = { "hdmi", "edp", "gpu", "usb", "soc", "smbus", NULL };
static const enum edidflash_bus_kind kinds[] = {
	EDIDFLASH_BUS_CONNECTOR, EDIDFLASH_BUS_CONNECTOR, EDIDFLASH_BUS_GPU,
	EDIDFLASH_BUS_USB,	 EDIDFLASH_BUS_OTHER,	  EDIDFLASH_BUS_SYSTEM,
};

static const char *const nack_names[] = { "ENXIO",  "EREMOTEIO", "EIO", "ETIMEDOUT",
					  "EAGAIN", "hidden",	 NULL };
static const int nacks[] = { ENXIO, EREMOTEIO, EIO, ETIMEDOUT, EAGAIN, 0 };

static const char *const refusal_names[] = { "EOPNOTSUPP", "EINVAL", "EIO", NULL };
static const int refusals[] = { EOPNOTSUPP, EINVAL, EIO };

/* A setting is one of @words, which stands for its index or its entry in @values, or a number. */
static const struct setting {
	const char *key;
	size_t member;
	int initial, least, most;
	const char *const *words;
	const int *values;
} table[] = {
#define SETTING(name) .key = #name, .member = offsetof(struct ef_mock_settings, name)
	{ SETTING(size), .least = 16, .most = EF_MOCK_MAX_SIZE },
	{ SETTING(page), .initial = 8, .least = 1, .most = 256 },
	{ SETTING(twr_us), .initial = 5000, .most = 10 * MILLION },
	{ SETTING(wp), .words = protections },
	{ SETTING(segment), .initial = -1, .words = segments },
	{ SETTING(addr16), .most = 1 },
	{ SETTING(stuck), .initial = -1, .most = EF_MOCK_MAX_SIZE - 1 },
	{ SETTING(kind), .words = kind_names },
	{ SETTING(funcs), .words = ef_protocol_names },
	{ SETTING(hz), .initial = 100000, .most = 5 * MILLION },
	{ SETTING(nack), .initial = ENXIO, .words = nack_names, .values = nacks },
	{ SETTING(too_long), .initial = EOPNOTSUPP, .words = refusal_names, .values = refusals },
	{ SETTING(zero_len), .initial = 1, .most = 1 },
	{ SETTING(max_read), .most = 8192 },
	{ SETTING(max_write), .most = 8192 },
	{ SETTING(split), .most = 1 },
	{ SETTING(chop), .most = 1 },
	{ SETTING(bound), .most = 1 },
	{ SETTING(noise_ppm), .most = MILLION },
	{ SETTING(drop_ppm), .most = MILLION },
	{ SETTING(seed), .initial = 1, .most = INT_MAX },
	{ SETTING(unplug_after), .most = INT_MAX },
	{ SETTING(kill_after), .most = INT_MAX },
	{ SETTING(clock), .words = clocks },
	{ SETTING(create), .initial = 1, .most = 1 },
#undef SETTING
};

enum edidflash_bus_kind ef_mock_bus_kind(const struct ef_mock_settings *settings)
{
	return kinds[settings->kind];
}

static void store(struct ef_mock_settings *settings, const struct setting *setting, int value)
{
	memcpy((char *)settings + setting->member, &value, sizeof(value));
}

static bool parse_word(const struct setting *setting, const char *text, int *value,
		       struct edidflash_findings *findings)
{
	char choices[128] = "";
	size_t used = 0;

	for (int i = 0; setting->words[i]; i++) {
		*value = setting->values ? setting->values[i] : i;
		if (!strcmp(text, setting->words[i]))
			return true;
		used += (size_t)snprintf(choices + used, sizeof(choices) - used, "%s%s",
					 i ? ", " : "", setting->words[i]);
	}
	return ef_fail(findings, false, "bad-mock", "The mock's %s is one of %s; not '%s'.",
		       setting->key, choices, text);
}

static bool parse_number(const struct setting *setting, const char *text, int *value,
			 struct edidflash_findings *findings)
{
	char *end;
	long long number = strtoll(text, &end, strpbrk(text, "xX") ? 16 : 10);

	*value = (int)number;
	if (isdigit((unsigned char)*text) && !*end && number >= setting->least &&
	    number <= setting->most)
		return true;
	return ef_fail(findings, false, "bad-mock",
		       "The mock's %s is a number from %d to %d; not '%s'.", setting->key,
		       setting->least, setting->most, text);
}

static bool apply(struct ef_mock_settings *settings, char *pair,
		  struct edidflash_findings *findings)
{
	const char *key = strsep(&pair, "=");
	const char *text = pair ? pair : "";
	int value = 0;

	for (const struct setting *setting = table; setting < table + ARRAY_SIZE(table);
	     setting++) {
		if (strcmp(key, setting->key))
			continue;
		if (!(setting->words ? parse_word : parse_number)(setting, text, &value, findings))
			return false;
		store(settings, setting, value);
		return true;
	}
	ef_report(findings, EDIDFLASH_ERROR, "bad-mock", "The mock has no setting '%s'.", key);
	ef_advise(findings, "edidflash-mock(7) lists the settings.");
	return false;
}

/* The file itself may come and go, so only its directory is resolved. */
static enum edidflash_status make_absolute(char *file, char path[static PATH_MAX],
					   struct edidflash_findings *findings)
{
	char *slash = strrchr(file, '/');
	const char *directory = ".", *name = file;
	char resolved[PATH_MAX];

	if (slash) {
		*slash = '\0';
		directory = slash == file ? "/" : file;
		name = slash + 1;
	}
	if (!*name)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-mock",
			       "A mock needs a file for its cells: mock:FILE[,key=value...].");
	if (!realpath(directory, resolved))
		return ef_fail(findings, EDIDFLASH_UNREACHABLE, "no-bus",
			       "Cannot keep a mock chip in %s: %s.", directory, strerror(errno));
	if (snprintf(path, PATH_MAX, "%s/%s", resolved[1] ? resolved : "", name) >= PATH_MAX)
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-mock",
			       "The mock's file name is too long.");
	return EDIDFLASH_OK;
}

enum edidflash_status ef_mock_parse(const char *spec, char path[static PATH_MAX],
				    struct ef_mock_settings *settings,
				    struct edidflash_findings *findings)
{
	enum edidflash_status status = EDIDFLASH_OK;
	char *copy = strdup(spec), *rest = copy;

	if (!copy)
		return ef_no_memory(findings);
	for (size_t i = 0; i < ARRAY_SIZE(table); i++)
		store(settings, &table[i], table[i].initial);
	strsep(&rest, ",");
	while (rest && status == EDIDFLASH_OK)
		if (!apply(settings, strsep(&rest, ","), findings))
			status = EDIDFLASH_BAD_ARGUMENT;
	if (status == EDIDFLASH_OK)
		status = make_absolute(copy, path, findings);
	free(copy);
	return status;
}
