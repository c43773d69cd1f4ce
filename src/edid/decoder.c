/* SPDX-License-Identifier: MIT */
#include "edid/decoder.h"

#include <string.h>

#include "edid/block.h"

enum {
	/* What 80 columns leave for a value beside its name. */
	LINE_WIDTH = 58,
};

const uint8_t *ef_next(const struct ef_decoder *decoder)
{
	return decoder->data + decoder->at;
}

const char *ef_keep_text(struct ef_decoder *decoder, const struct ef_text *text)
{
	return ef_pool_add(&decoder->out->pool, text->chars);
}

PRINTF_LIKE(2, 0)
static const char *keep_formatted(struct ef_decoder *decoder, const char *format, va_list args)
{
	struct ef_text text = { 0 };

	ef_text_vadd(&text, format, args);
	return ef_keep_text(decoder, &text);
}

/* A group reaches to the end of the image until the next one starts. */
static void start_group(struct ef_decoder *decoder, struct ef_list *list, const char *name,
			const char *content)
{
	struct ef_group *groups = list->items;
	struct ef_group group = { .offset = decoder->at, .name = name };

	if (decoder->at >= decoder->size)
		return;
	if (list->count && groups[list->count - 1].offset == decoder->at)
		list->count--;
	if (list->count)
		groups[list->count - 1].size = decoder->at - groups[list->count - 1].offset;
	group.size = decoder->size - decoder->at;
	group.content = ef_pool_add(&decoder->out->pool, content);
	ef_list_append(list, &group, sizeof(group), &decoder->out->pool);
}

void ef_block(struct ef_decoder *decoder, const char *content)
{
	struct ef_text name = { 0 };

	ef_flush_faults(decoder);
	ef_text_add(&name, "block %zu (%s)", decoder->at / EF_BLOCK, content);
	decoder->block = decoder->group = ef_keep_text(decoder, &name);
	start_group(decoder, &decoder->out->blocks, decoder->block, content);
	start_group(decoder, &decoder->out->groups, decoder->block, content);
}

void ef_group(struct ef_decoder *decoder, const char *content, const char *name_format, ...)
{
	va_list args;

	va_start(args, name_format);
	decoder->group = keep_formatted(decoder, name_format, args);
	va_end(args);
	start_group(decoder, &decoder->out->groups, decoder->group, content);
}

void ef_field(struct ef_decoder *decoder, size_t size, enum edidflash_topic topic, const char *name,
	      const char *value_format, ...)
{
	struct edidflash_field field = {
		.offset = decoder->at,
		.size = size,
		.topic = topic,
		.group = decoder->group,
		.name = name,
	};
	va_list args;

	decoder->at += size;
	if (size == 0 || field.offset >= decoder->size)
		return;
	if (decoder->at > decoder->size) {
		field.size = decoder->size - field.offset;
		field.value = "cut off";
	} else {
		va_start(args, value_format);
		field.value = keep_formatted(decoder, value_format, args);
		va_end(args);
	}
	ef_list_append(&decoder->out->fields, &field, sizeof(field), &decoder->out->pool);
}

void ef_raw_field(struct ef_decoder *decoder, size_t size, enum edidflash_topic topic,
		  const char *name)
{
	struct ef_text hex = { 0 };

	ef_text_hex(&hex, ef_next(decoder), size);
	ef_field(decoder, size, topic, name, "%s%s", size == 1 ? "0x" : "", hex.chars);
}

void ef_checksum_field(struct ef_decoder *decoder, const char *name, uint8_t right)
{
	size_t start = decoder->at;
	uint8_t stored = *ef_next(decoder);

	ef_raw_field(decoder, 1, EDIDFLASH_TOPIC_FRAME, name);
	if (stored != right)
		ef_fault(decoder, "should be 0x%02x", right);
	ef_line(decoder, start, EDIDFLASH_TOPIC_FRAME, name, "0x%02x%s", stored,
		stored == right ? ", right" : "");
}

/* The field that was taken last, unless some of it is missing. */
static struct edidflash_field *last_field(const struct ef_decoder *decoder)
{
	const struct ef_list *list = &decoder->out->fields;
	struct edidflash_field *fields = list->items;

	return list->count && decoder->at <= decoder->size ? &fields[list->count - 1] : NULL;
}

void ef_fault(struct ef_decoder *decoder, const char *format, ...)
{
	struct edidflash_field *field = last_field(decoder);
	va_list args;

	if (!field)
		return;
	va_start(args, format);
	field->fault = keep_formatted(decoder, format, args);
	va_end(args);
}

static void add_line(struct ef_decoder *decoder, struct edidflash_field line)
{
	line.group = decoder->block;
	ef_list_append(&decoder->out->overview, &line, sizeof(line), &decoder->out->pool);
}

/* Faults before @start get lines of their own; the others are added to @faults. */
static void collect_faults(struct ef_decoder *decoder, size_t start, struct ef_text *faults)
{
	const struct edidflash_field *field;

	for (; (field = edidflash_decoded_field(decoder->out, decoder->first_unreported));
	     decoder->first_unreported++) {
		if (field->fault && field->offset < start)
			add_line(decoder, *field);
		else if (field->fault)
			ef_text_add(faults, "%s%s", faults->length ? "; " : "", field->fault);
	}
}

void ef_flush_faults(struct ef_decoder *decoder)
{
	struct ef_text none = { 0 };

	collect_faults(decoder, decoder->at, &none);
}

void ef_line(struct ef_decoder *decoder, size_t start, enum edidflash_topic topic, const char *name,
	     const char *value_format, ...)
{
	struct edidflash_field line = {
		.offset = start,
		.size = decoder->at - start,
		.topic = topic,
	};
	struct ef_text faults = { 0 };
	va_list args;

	if (decoder->at > decoder->size)
		return;
	collect_faults(decoder, start, &faults);
	line.name = ef_pool_add(&decoder->out->pool, name);
	line.fault = faults.length ? ef_keep_text(decoder, &faults) : NULL;
	va_start(args, value_format);
	line.value = keep_formatted(decoder, value_format, args);
	va_end(args);
	add_line(decoder, line);
}

void ef_field_line(struct ef_decoder *decoder)
{
	const struct edidflash_field *field = last_field(decoder);

	if (field)
		ef_line(decoder, field->offset, field->topic, field->name, "%s", field->value);
}

void ef_decode_padding(struct ef_decoder *decoder, size_t end)
{
	if (decoder->at == end)
		return;
	ef_group(decoder, "padding", "%s", decoder->block);
	ef_raw_field(decoder, end - decoder->at, EDIDFLASH_TOPIC_UNUSED, "padding");
}

void ef_data_block(struct ef_decoder *decoder, const char *name, size_t length,
		   struct ef_names *names)
{
	struct ef_text content = { 0 };

	ef_text_add(&content, "%s (length %zu)", name, length);
	ef_group(decoder, content.chars, "block %zu, %s data", decoder->at / EF_BLOCK, name);
	ef_text_item(&names->text, "%s", name);
}

void ef_data_blocks_line(struct ef_decoder *decoder, const struct ef_names *names)
{
	const char *label = "data blocks";

	for (const char *rest = names->text.chars; *rest; label = "") {
		size_t length = strlen(rest);
		const char *comma = length > LINE_WIDTH ? memrchr(rest, ',', LINE_WIDTH) : NULL;

		if (comma)
			length = (size_t)(comma + 1 - rest);
		ef_line(decoder, names->start, EDIDFLASH_TOPIC_DISPLAY, label, "%.*s", (int)length,
			rest);
		rest += length + strspn(rest + length, " ");
	}
}
