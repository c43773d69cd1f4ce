/* SPDX-License-Identifier: MIT */
/*
 * Two images are compared at the finest level on which their layouts agree: field by field, or
 * else a run of groups at a time, or else a block at a time.
 */
#include <edidflash/decode.h>
#include <edidflash/edit.h>

#include <stdlib.h>
#include <string.h>

#include "edid/block.h"
#include "edid/decoder.h"
#include "edid/descriptor.h"
#include "edid/image.h"

struct edidflash_diff {
	struct ef_list changes;
	struct ef_pool pool;
};

struct side {
	const struct edidflash_image *image;
	struct edidflash_decoded *decoded;
	/* The search for a field or group resumes here, since offsets only grow. */
	size_t field, group;
};

struct comparison {
	struct side before, after;
	/* The length of the shorter image. */
	size_t common;
	/* For each byte that an image can have. */
	bool *is_ignored;
	struct edidflash_diff *diff;
};

static const struct edidflash_field *field_at(struct side *side, size_t offset)
{
	const struct edidflash_field *fields = side->decoded->fields.items;

	while (fields[side->field].offset + fields[side->field].size <= offset)
		side->field++;
	return &fields[side->field];
}

static const struct ef_group *group_at(struct side *side, size_t offset)
{
	const struct ef_group *groups = side->decoded->groups.items;

	while (groups[side->group].offset + groups[side->group].size <= offset)
		side->group++;
	return &groups[side->group];
}

static const struct ef_group *block_at(const struct side *side, size_t offset)
{
	const struct ef_group *blocks = side->decoded->blocks.items;

	return &blocks[offset / EF_BLOCK];
}

/* Leaves out a range, and the checksum of its block. */
static void ignore(struct comparison *comparison, size_t start, size_t end)
{
	comparison->is_ignored[start - start % EF_BLOCK + EF_CHECKSUM] = true;
	while (start < end)
		comparison->is_ignored[start++] = true;
}

/* A serial text may stand where the @other image has one too, or has room for one. */
static void ignore_serial_texts(struct comparison *comparison, const struct edidflash_image *image,
				const struct edidflash_image *other)
{
	for (size_t offset = 0; (offset = ef_descriptor_next(image, offset));)
		if (offset + EF_DESCRIPTOR_SIZE <= other->size &&
		    ef_descriptor_has_tag(image->data + offset, EF_TAG_SERIAL_TEXT) &&
		    (ef_descriptor_has_tag(other->data + offset, EF_TAG_SERIAL_TEXT) ||
		     ef_descriptor_is_free(other->data + offset)))
			ignore(comparison, offset, offset + EF_DESCRIPTOR_SIZE);
}

static void ignore_fields(struct comparison *comparison, unsigned int fields)
{
	if (fields & EDIDFLASH_UNIT_SERIAL) {
		ignore(comparison, EF_SERIAL, EF_WEEK);
		ignore_serial_texts(comparison, comparison->before.image, comparison->after.image);
		ignore_serial_texts(comparison, comparison->after.image, comparison->before.image);
	}
	if (fields & EDIDFLASH_UNIT_DATE)
		ignore(comparison, EF_WEEK, EF_VERSION);
}

static bool differs(const struct comparison *comparison, size_t offset)
{
	return comparison->before.image->data[offset] != comparison->after.image->data[offset] &&
	       !comparison->is_ignored[offset];
}

/* Shrinks the range to its first and last differing byte. Returns false if there is none. */
static bool narrow(const struct comparison *comparison, struct edidflash_change *change)
{
	for (; change->size && !differs(comparison, change->offset); change->size--)
		change->offset++;
	while (change->size && !differs(comparison, change->offset + change->size - 1))
		change->size--;
	return change->size;
}

static void add(struct comparison *comparison, struct edidflash_change change)
{
	struct ef_pool *pool = &comparison->diff->pool;

	change.group = ef_pool_add(pool, change.group);
	change.before = ef_pool_add(pool, change.before);
	change.after = ef_pool_add(pool, change.after);
	change.unit = ef_pool_add(pool, change.unit ? change.unit : "");
	ef_list_append(&comparison->diff->changes, &change, sizeof(change), pool);
}

/* Adds each run of differing bytes in the range, in hex. */
static void add_bytes(struct comparison *comparison, struct edidflash_change change)
{
	enum {
		LONGEST_RUN = 16
	};
	size_t end = change.offset + change.size;

	for (; change.offset < end; change.offset += change.size) {
		struct ef_text before = { 0 }, after = { 0 };

		change.size = end - change.offset;
		if (!narrow(comparison, &change))
			return;
		change.size = MIN(change.size, LONGEST_RUN);
		narrow(comparison, &change);
		ef_text_hex(&before, comparison->before.image->data + change.offset, change.size);
		ef_text_hex(&after, comparison->after.image->data + change.offset, change.size);
		change.before = before.chars;
		change.after = after.chars;
		add(comparison, change);
	}
}

/* The unit of "76.30 MHz" or "34 x 19 cm", with its space; empty for other kinds of value. */
static const char *unit_of(const char *value)
{
	size_t length = strspn(value, "0123456789.+-x ");

	if (length >= 2 && value[length - 1] == ' ')
		return value + length - 1;
	return "";
}

static void add_values(struct comparison *comparison, struct edidflash_change change)
{
	struct ef_text before = { 0 }, after = { 0 };
	const char *unit = unit_of(change.before);

	if (*unit && !strcmp(unit, unit_of(change.after))) {
		ef_text_add(&before, "%.*s", (int)(unit - change.before), change.before);
		ef_text_add(&after, "%.*s", (int)(unit_of(change.after) - change.after),
			    change.after);
		change.before = before.chars;
		change.after = after.chars;
		change.unit = unit + 1;
	}
	add(comparison, change);
}

static void compare_fields(struct comparison *comparison, const struct edidflash_field *before,
			   const struct edidflash_field *after)
{
	struct edidflash_change change = {
		.offset = before->offset,
		.size = MIN(before->size, after->size),
		.group = before->group,
		.name = before->name,
		.before = before->value,
		.after = after->value,
	};
	struct edidflash_change differing = change;
	/* The value of a long field without a meaning shows only its first bytes. */
	bool is_abridged =
		before->size > EF_DESCRIPTOR_SIZE && before->topic != EDIDFLASH_TOPIC_TIMING;

	if (!narrow(comparison, &differing))
		return;
	if (is_abridged || before->size != after->size || !strcmp(change.before, change.after))
		add_bytes(comparison, differing);
	else
		add_values(comparison, change);
}

/* Whether the groups at @start have the same fields in the same places, as far as both reach. */
static bool have_same_layout(struct comparison comparison, size_t start, size_t end)
{
	for (size_t offset = start; offset < end;) {
		const struct edidflash_field *before = field_at(&comparison.before, offset);
		const struct edidflash_field *after = field_at(&comparison.after, offset);

		if (before->offset != after->offset || strcmp(before->name, after->name) != 0)
			return false;
		offset += MIN(before->size, after->size);
	}
	return true;
}

static size_t group_end(struct side *side, size_t offset, size_t limit)
{
	const struct ef_group *group = group_at(side, offset);

	return MIN(group->offset + group->size, limit);
}

/* Whether some group of @side in the range consists of the same @size bytes as @data. */
static bool has_group(struct side side, size_t start, size_t end, const uint8_t *data, size_t size)
{
	for (size_t offset = start, next; offset < end; offset = next) {
		next = group_end(&side, offset, end);
		if (next - offset == size && !memcmp(side.image->data + offset, data, size))
			return true;
	}
	return false;
}

/* Lists the groups of @side in the range, but for those that have merely moved in @other. */
static void list_groups(struct ef_text *text, struct side side, struct side other, size_t start,
			size_t end)
{
	for (size_t offset = start, next; offset < end; offset = next) {
		next = group_end(&side, offset, end);
		if (!has_group(other, start, end, side.image->data + offset, next - offset))
			ef_text_item(text, "%s", group_at(&side, offset)->content);
	}
}

/* The first offset after @start at which a group ends on both sides. */
static size_t common_end(struct comparison comparison, size_t start)
{
	size_t before = group_end(&comparison.before, start, comparison.common);
	size_t after = group_end(&comparison.after, start, comparison.common);

	while (before != after)
		if (before < after)
			before = group_end(&comparison.before, before, comparison.common);
		else
			after = group_end(&comparison.after, after, comparison.common);
	return before;
}

static void add_content(struct comparison *comparison, struct edidflash_change change)
{
	change.name = "content";
	if (!strcmp(change.before, change.after))
		add_bytes(comparison, change);
	else if (narrow(comparison, &change))
		add(comparison, change);
}

/* Compares the groups from @start to where they next end together, and returns that offset. */
static size_t compare_groups(struct comparison *comparison, size_t start)
{
	const struct ef_group *first = group_at(&comparison->before, start);
	size_t end = common_end(*comparison, start);
	struct ef_text before = { 0 }, after = { 0 };

	if (have_same_layout(*comparison, start, end)) {
		for (size_t offset = start; offset < end;) {
			const struct edidflash_field *field = field_at(&comparison->before, offset);

			compare_fields(comparison, field, field_at(&comparison->after, offset));
			offset += field->size;
		}
		return end;
	}
	list_groups(&before, comparison->before, comparison->after, start, end);
	list_groups(&after, comparison->after, comparison->before, start, end);
	add_content(comparison,
		    (struct edidflash_change){
			    .offset = start,
			    .size = end - start,
			    .group = start + first->size >= end
					     ? first->name
					     : block_at(&comparison->before, start)->name,
			    .before = before.length ? before.chars : "the same parts",
			    .after = after.length ? after.chars : "in another order",
		    });
	return end;
}

/* What the block at @offset is; for a base block, whose. */
static void describe_block(struct ef_text *text, const struct side *side, size_t offset)
{
	const struct edidflash_summary *summary = &side->decoded->summary;
	const struct ef_group *block = block_at(side, offset);
	const uint8_t *data = side->image->data + block->offset;

	if (block->offset == 0 && *summary->manufacturer)
		ef_text_add(text, "EDID of %s 0x%04x", summary->manufacturer,
			    summary->product_code);
	else if (ef_is_blank(data, block->size))
		ef_text_add(text, "blank (0x%02x)", data[0]);
	else
		ef_text_add(text, "%s", block->content);
}

static void compare_blocks(struct comparison *comparison, size_t start)
{
	size_t end = MIN(start + EF_BLOCK, comparison->common);
	struct ef_text group = { 0 }, before = { 0 }, after = { 0 };

	if (!strcmp(block_at(&comparison->before, start)->content,
		    block_at(&comparison->after, start)->content)) {
		while (start < end)
			start = compare_groups(comparison, start);
		return;
	}
	ef_text_add(&group, "block %zu", start / EF_BLOCK);
	describe_block(&before, &comparison->before, start);
	describe_block(&after, &comparison->after, start);
	add_content(comparison, (struct edidflash_change){
					.offset = start,
					.size = end - start,
					.group = group.chars,
					.before = before.chars,
					.after = after.chars,
				});
}

/* Adds the bytes from @start to the end of their block, which only the @longer side has. */
static size_t add_surplus(struct comparison *comparison, const struct side *longer, size_t start)
{
	const struct ef_group *block = block_at(longer, start);
	size_t end = block->offset + block->size;
	struct ef_text group = { 0 }, content = { 0 };

	ef_text_add(&group, "block %zu", start / EF_BLOCK);
	if (end - start == EF_BLOCK)
		describe_block(&content, longer, start);
	else
		ef_text_hex(&content, longer->image->data + start, end - start);
	add(comparison, (struct edidflash_change){
				.offset = start,
				.size = end - start,
				.group = group.chars,
				.name = "content",
				.before = longer == &comparison->before ? content.chars : "absent",
				.after = longer == &comparison->after ? content.chars : "absent",
			});
	return end;
}

static void compare(struct comparison *comparison)
{
	const struct side *longer = comparison->before.image->size > comparison->common
					    ? &comparison->before
					    : &comparison->after;

	for (size_t start = 0; start < comparison->common; start += EF_BLOCK)
		compare_blocks(comparison, start);
	for (size_t start = comparison->common; start < longer->image->size;)
		start = add_surplus(comparison, longer, start);
}

struct edidflash_diff *edidflash_diff_new(const struct edidflash_image *before,
					  const struct edidflash_image *after, unsigned int ignored)
{
	struct comparison comparison = {
		.before = { .image = before, .decoded = edidflash_decode(before) },
		.after = { .image = after, .decoded = edidflash_decode(after) },
		.common = MIN(before->size, after->size),
		.is_ignored = calloc(EDIDFLASH_MAX_SIZE, sizeof(bool)),
		.diff = calloc(1, sizeof(struct edidflash_diff)),
	};
	bool is_ready = comparison.before.decoded && comparison.after.decoded &&
			comparison.is_ignored && comparison.diff;

	if (is_ready) {
		ignore_fields(&comparison, ignored);
		compare(&comparison);
	}
	edidflash_decoded_free(comparison.before.decoded);
	edidflash_decoded_free(comparison.after.decoded);
	free(comparison.is_ignored);
	if (is_ready && !comparison.diff->pool.failed)
		return comparison.diff;
	edidflash_diff_free(comparison.diff);
	return NULL;
}

void edidflash_diff_free(struct edidflash_diff *diff)
{
	if (!diff)
		return;
	free(diff->changes.items);
	ef_pool_clear(&diff->pool);
	free(diff);
}

const struct edidflash_change *edidflash_diff_get(const struct edidflash_diff *diff, size_t index)
{
	const struct edidflash_change *changes = diff->changes.items;

	return index < diff->changes.count ? &changes[index] : NULL;
}
