/* SPDX-License-Identifier: MIT */
#include "edid/setting.h"

#include <string.h>

#include "base/ascii.h"
#include "base/findings.h"
#include "edid/block.h"

struct key {
	const char *name;
	/* Returns whether @value is one of those that @takes describes. */
	bool (*parse)(const struct key *key, const char *value, struct ef_setting *setting);
	const char *takes;
	struct ef_setting start;
	uint32_t least, most;
};

static bool has_hex_prefix(const char *text)
{
	return text[0] == '0' && ef_ascii_lower(text[1]) == 'x';
}

/* Decimal, or hex after 0x. Not strtoul(), which lets signs and spaces through. */
static bool read_number(const char *text, size_t length, uint32_t most, uint32_t *number)
{
	int base = has_hex_prefix(text) ? 16 : 10;
	size_t first = base == 16 ? 2 : 0;
	uint64_t value = 0;

	for (size_t i = first; i < length; i++) {
		int digit = ef_hex_value(text[i]);

		if (digit < 0 || digit >= base)
			return false;
		value = value * (uint64_t)base + (uint64_t)digit;
		if (value > most)
			return false;
	}
	*number = (uint32_t)value;
	return length > first;
}

/* A field stores its value less the least one, which is 1990 for the year and else zero. */
static bool parse_number(const struct key *key, const char *value, struct ef_setting *setting)
{
	uint32_t number;

	if (!read_number(value, strlen(value), key->most, &number) || number < key->least)
		return false;
	setting->number = (uint8_t)number;
	for (size_t i = 0; i < sizeof(number); i++)
		setting->bytes[i] = (uint8_t)((number - key->least) >> 8 * i);
	return true;
}

static bool parse_week(const struct key *key, const char *value, struct ef_setting *setting)
{
	return parse_number(key, value, setting) &&
	       (setting->number <= EF_LAST_WEEK || setting->number == EF_MODEL_YEAR_WEEK);
}

static bool parse_letters(const struct key *key, const char *value, struct ef_setting *setting)
{
	unsigned int code = 0;

	if (strlen(value) != key->most)
		return false;
	for (; *value; value++) {
		char letter = ef_ascii_lower(*value);

		if (letter < 'a' || letter > 'z')
			return false;
		code = code << 5 | (letter - 'a' + 1);
	}
	setting->bytes[0] = (uint8_t)(code >> 8);
	setting->bytes[1] = (uint8_t)code;
	return true;
}

static bool parse_text(const struct key *key, const char *value, struct ef_setting *setting)
{
	size_t length = strlen(value);

	if (length < key->least || length > key->most)
		return false;
	memset(setting->bytes, ' ', sizeof(setting->bytes));
	for (size_t i = 0; i < length; i++) {
		setting->bytes[i] = (uint8_t)value[i];
		if (setting->bytes[i] < ' ' || setting->bytes[i] > '~')
			return false;
	}
	if (length < sizeof(setting->bytes))
		setting->bytes[length] = '\n';
	return true;
}

#define FIELD(at, bytes)                                              \
	{                                                             \
		.kind = EF_SET_FIELD, .offset = (at), .size = (bytes) \
	}
#define TEXT(tag)                                    \
	{                                            \
		.kind = EF_SET_TEXT, .number = (tag) \
	}

static const struct key keys[] = {
	{ "manufacturer", parse_letters, "three letters from A to Z, such as AUO",
	  FIELD(EF_MANUFACTURER, 2), 3, 3 },
	{ "product", parse_number, "a number from 0 to 65535, in decimal or as 0x and hex digits",
	  FIELD(EF_PRODUCT, 2), 0, UINT16_MAX },
	{ "serial", parse_number,
	  "a number from 0 to 4294967295, in decimal or as 0x and hex digits; serial-text takes "
	  "letters too",
	  FIELD(EF_SERIAL, 4), 0, UINT32_MAX },
	{ "serial-text", parse_text, "1 to 13 printable ASCII characters", TEXT(EF_TAG_SERIAL_TEXT),
	  1, EF_PAYLOAD_SIZE },
	{ "name", parse_text, "1 to 13 printable ASCII characters", TEXT(EF_TAG_NAME), 1,
	  EF_PAYLOAD_SIZE },
	{ "week", parse_week, "a number from 1 to 54, 0 for none, or 255 to mark a model year",
	  FIELD(EF_WEEK, 1), 0, UINT8_MAX },
	{ "year", parse_number, "a number from 1990 to 2245", FIELD(EF_YEAR, 1), EF_FIRST_YEAR,
	  EF_FIRST_YEAR + UINT8_MAX },
	{ .name = "extensions",
	  .parse = parse_number,
	  .takes = "a number from 0 to 255",
	  .start.kind = EF_SET_EXTENSIONS,
	  .most = UINT8_MAX },
	{ .name = "give-up",
	  .parse = parse_number,
	  .takes = "the number of a descriptor: 2, 3 or 4 (1 is the preferred timing)",
	  .start.kind = EF_SET_GIVE_UP,
	  .least = 2,
	  .most = EF_DESCRIPTOR_COUNT },
};

static enum edidflash_status parse_byte(const char *text, const char *value,
					struct ef_setting *setting,
					struct edidflash_findings *findings)
{
	uint32_t offset, byte;

	if (!read_number(text, (size_t)(value - 1 - text), EDIDFLASH_MAX_SIZE - 1, &offset))
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-setting",
			       "Cannot set \"%s\": an offset is from 0x00 to 0x%x.", text,
			       EDIDFLASH_MAX_SIZE - 1);
	/* Beside a hex offset, a bare "36" is as likely hex as decimal. One digit is both. */
	if (!read_number(value, strlen(value), UINT8_MAX, &byte) ||
	    (!has_hex_prefix(value) && byte > 9))
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-setting",
			       "Cannot set \"%s\": a byte is from 0x00 to 0xff, with the 0x.",
			       text);
	*setting = (struct ef_setting){
		.kind = EF_SET_BYTE,
		.offset = offset,
		.size = 1,
		.bytes = { (uint8_t)byte },
	};
	return EDIDFLASH_OK;
}

static const struct key *find_key(const char *name, size_t length)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (strlen(keys[i].name) == length && !memcmp(keys[i].name, name, length))
			return &keys[i];
	return NULL;
}

static enum edidflash_status refuse_key(const char *text, const char *cause,
					struct edidflash_findings *findings)
{
	struct ef_text names = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		ef_text_item(&names, "%s", keys[i].name);
	ef_report(findings, EDIDFLASH_ERROR, "bad-setting", "Cannot set \"%s\": %s.", text, cause);
	ef_advise(findings, "The keys are %s, or an offset, as in 0x74=0x36.", names.chars);
	return EDIDFLASH_BAD_ARGUMENT;
}

enum edidflash_status ef_setting_parse(const char *text, struct ef_setting *setting,
				       struct edidflash_findings *findings)
{
	const char *equals = strchr(text, '=');
	const struct key *key;

	if (!equals)
		return refuse_key(text, "a setting has the form KEY=VALUE", findings);
	if (has_hex_prefix(text))
		return parse_byte(text, equals + 1, setting, findings);
	key = find_key(text, (size_t)(equals - text));
	if (!key)
		return refuse_key(text, "there is no such key", findings);
	*setting = key->start;
	if (!key->parse(key, equals + 1, setting))
		return ef_fail(findings, EDIDFLASH_BAD_ARGUMENT, "bad-setting",
			       "Cannot set \"%s\": %s takes %s.", text, key->name, key->takes);
	return EDIDFLASH_OK;
}
