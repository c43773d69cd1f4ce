/* SPDX-License-Identifier: MIT */
#include "cli/option_values.h"

#include <limits.h>
#include <string.h>

#include "cli/report.h"
#include "tool/operand.h"
#include "tool/suggestion.h"
#include "tool/text.h"

struct flag_word {
	const char *word;
	unsigned int flag;
};

static const struct flag_word unit_words[2] = {
	{ "serial", EDIDFLASH_UNIT_SERIAL },
	{ "date", EDIDFLASH_UNIT_DATE },
};

static const struct flag_word force_words[2] = {
	{ "bus", FORCE_BUS },
	{ "content", FORCE_CONTENT },
};

static enum edidflash_status take_flags(enum option_id id, const char *list,
					const struct flag_word words[static 2], unsigned int *flags,
					struct report *report)
{
	for (const char *item = list;; item++) {
		size_t length = strcspn(item, ",");
		unsigned int flag = 0;

		for (size_t i = 0; i < 2; i++)
			if (length == strlen(words[i].word) &&
			    !strncmp(item, words[i].word, length))
				flag = words[i].flag;
		if (!flag)
			return report_usage(report, "--%s takes '%s', '%s' or '%s', not '%s'.",
					    option_specs[id].name, words[0].word, words[1].word,
					    option_specs[id].value, list);
		*flags |= flag;
		item += length;
		if (!*item)
			return EDIDFLASH_OK;
	}
}

static enum edidflash_status take_format(struct options *options, const char *value,
					 struct report *report)
{
	struct tool_suggestion nearest = { .typed = value };
	char known[128] = "";
	const char *name;

	for (size_t i = 0; (name = edidflash_format_name(i)); i++) {
		size_t used = strlen(known);

		if (!strcasecmp(value, name)) {
			options->format = name;
			return EDIDFLASH_OK;
		}
		tool_suggestion_offer(&nearest, name);
		snprintf(known + used, sizeof(known) - used, "%s%s", i ? ", " : "", name);
	}
	if (nearest.word)
		return report_usage(report,
				    "There is no format '%s'. Did you mean '%s'? There are %s.",
				    value, nearest.word, known);
	return report_usage(report, "There is no format '%s'. There are %s.", value, known);
}

static enum edidflash_status take_output(struct options *options, const char *value,
					 struct report *report)
{
	if (tool_is_bus(value))
		return report_usage(
			report,
			"--output takes a file, and '%s' is a bus. Only 'write' programs a chip.",
			value);
	options->output = strcmp(value, "-") ? value : NULL;
	return EDIDFLASH_OK;
}

static enum edidflash_status take_pick(struct options *options, const char *value,
				       struct report *report)
{
	uint64_t number;

	if (!tool_parse_number(value, 1, UINT_MAX, &number))
		return report_usage(report, "--pick takes a number from 1, not '%s'.", value);
	if (options->pick_count == ARRAY_SIZE(options->picks))
		return report_usage(report, "--pick is given more often than there are images.");
	options->picks[options->pick_count++] = (unsigned int)number;
	return EDIDFLASH_OK;
}

static enum edidflash_status take_page_size(struct options *options, const char *value,
					    struct report *report)
{
	uint64_t size;

	if (!tool_parse_number(value, 1, EDIDFLASH_BLOCK_SIZE, &size) || size & (size - 1))
		return report_usage(report,
				    "--page-size takes a power of two from 1 to %d, not '%s'.",
				    EDIDFLASH_BLOCK_SIZE, value);
	options->page_size = (unsigned int)size;
	return EDIDFLASH_OK;
}

static enum edidflash_status take_address_width(struct options *options, const char *value,
						struct report *report)
{
	uint64_t width;

	if (!tool_parse_number(value, 1, 2, &width))
		return report_usage(report, "--address-width takes 1 or 2, not '%s'.", value);
	options->address_width = (unsigned int)width;
	return EDIDFLASH_OK;
}

enum edidflash_status take_option_value(struct options *options, enum option_id id,
					const char *value, struct report *report)
{
	switch (id) {
	case OPTION_OUTPUT:
		return take_output(options, value, report);
	case OPTION_FORMAT:
		return take_format(options, value, report);
	case OPTION_PICK:
		return take_pick(options, value, report);
	case OPTION_PAGE_SIZE:
		return take_page_size(options, value, report);
	case OPTION_ADDRESS_WIDTH:
		return take_address_width(options, value, report);
	case OPTION_IGNORE:
		return take_flags(id, value, unit_words, &options->ignore, report);
	case OPTION_KEEP:
		return take_flags(id, value, unit_words, &options->keep, report);
	case OPTION_FORCE:
		return take_flags(id, value, force_words, &options->force, report);
	case OPTION_SET:
		if (!strchr(value, '='))
			return report_usage(report, "--set takes KEY=VALUE, not '%s'.", value);
		options->settings[options->setting_count++] = value;
		break;
	case OPTION_LIBRARY:
		options->libraries[options->library_count++] = value;
		break;
	case OPTION_PANEL:
		options->panel = value;
		break;
	case OPTION_BACKUP_DIR:
		options->backup_dir = value;
		break;
	default:
		break;
	}
	return EDIDFLASH_OK;
}
