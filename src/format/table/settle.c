/* SPDX-License-Identifier: MIT */
/* The last word on a table's bytes: the checksum of each block, and the user's answers. */
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/setting.h"
#include "format/table/doubts.h"
#include "format/table/table.h"

enum outcome {
	SETTLED,
	DOUBTS_REMAIN,
	/* Nothing is in doubt, and yet the checksum is wrong. */
	REFUTED,
};

/* Each member has an element for each byte of the block. */
struct block {
	const struct ef_table_byte *bytes;
	/* What the user sets, or EF_NO_NUMBER. */
	const int *given;
	uint8_t *data;
	enum ef_verdict *verdicts;
};

static void reset(const struct block *block)
{
	for (size_t i = 0; i < EF_BLOCK; i++) {
		const struct ef_value *value = &block->bytes[i].value;

		block->data[i] = value->candidates[0];
		block->verdicts[i] = value->certainty >= EF_PREVAILING ? EF_AS_READ : EF_IN_DOUBT;
	}
}

/* Takes what is given for the bytes that have @verdict. */
static void answer(const struct block *block, enum ef_verdict verdict)
{
	for (size_t i = 0; i < EF_BLOCK; i++) {
		if (block->verdicts[i] != verdict || block->given[i] == EF_NO_NUMBER)
			continue;
		block->data[i] = (uint8_t)block->given[i];
		block->verdicts[i] = EF_ANSWERED;
	}
}

static bool settle_by_checksum(const struct block *block, size_t at)
{
	const struct ef_value *value = &block->bytes[at].value;
	uint8_t needed = block->data[at] - ef_sum(block->data, EF_BLOCK);

	if (!memchr(value->candidates, needed, value->count))
		return false;
	block->data[at] = needed;
	block->verdicts[at] = EF_BY_CHECKSUM;
	return true;
}

/*
 * The checksum chooses for one byte at most. Bytes that are printed once and undisputed need no
 * choice: it only confirms them, as it does a table with a single column.
 */
static enum outcome judge(const struct block *block)
{
	bool sums = ef_sum(block->data, EF_BLOCK) == 0;
	size_t doubts = 0, unconfirmed = 0, last = 0;

	for (size_t i = 0; i < EF_BLOCK; i++) {
		if (block->verdicts[i] != EF_IN_DOUBT)
			continue;
		doubts++;
		unconfirmed += block->bytes[i].value.certainty == EF_UNCONFIRMED;
		last = i;
	}
	if (sums && doubts == unconfirmed) {
		for (size_t i = 0; i < EF_BLOCK; i++)
			if (block->verdicts[i] == EF_IN_DOUBT)
				block->verdicts[i] = EF_AS_READ;
		return SETTLED;
	}
	if (!doubts)
		return REFUTED;
	return doubts == 1 && settle_by_checksum(block, last) ? SETTLED : DOUBTS_REMAIN;
}

static void doubt_the_prevailing(const struct block *block)
{
	for (size_t i = 0; i < EF_BLOCK; i++)
		if (block->bytes[i].value.certainty == EF_PREVAILING)
			block->verdicts[i] = EF_IN_DOUBT;
}

/*
 * A setting is an answer only as far as the block needs one; the others are edits. REFUTED blames
 * the answers: a block that just has a wrong checksum is SETTLED, for validation to find.
 */
static enum outcome settle_block(const struct block *block)
{
	enum outcome outcome;

	reset(block);
	outcome = judge(block);
	if (outcome == REFUTED) {
		doubt_the_prevailing(block);
		outcome = judge(block);
	}
	if (outcome != DOUBTS_REMAIN)
		return SETTLED;
	answer(block, EF_IN_DOUBT);
	outcome = judge(block);
	if (outcome != REFUTED)
		return outcome;
	/* The user may have found a fault in a byte that seemed settled. */
	answer(block, EF_AS_READ);
	return block->verdicts[EF_CHECKSUM] == EF_ANSWERED ? SETTLED : judge(block);
}

static enum edidflash_status settle(const struct ef_table *table, const int *given,
				    enum ef_verdict *verdicts, struct edidflash_image *image,
				    struct edidflash_findings *findings)
{
	bool doubts = false;

	for (size_t at = 0; at < image->size; at += EF_BLOCK) {
		struct block block = { table->bytes + at, given + at, image->data + at,
				       verdicts + at };
		enum outcome outcome = settle_block(&block);

		if (outcome == REFUTED)
			return ef_report_wrong_answers(table, verdicts, at, findings);
		if (outcome == DOUBTS_REMAIN && at && verdicts[EF_EXTENSION_COUNT] != EF_IN_DOUBT &&
		    !image->data[EF_EXTENSION_COUNT]) {
			ef_report(findings, EDIDFLASH_NOTE, "table-surplus",
				  "The table declares no extension, so its damaged rows from "
				  "0x%zx on are left out.",
				  at);
			image->size = at;
			for (size_t i = 0; i < EF_BLOCK; i++)
				block.verdicts[i] = EF_AS_READ;
		} else if (outcome == DOUBTS_REMAIN) {
			doubts = true;
		} else if (ef_sum(block.data, EF_BLOCK)) {
			ef_report(findings, EDIDFLASH_WARNING, "table-checksum",
				  "The table's rows from 0x%02zx to 0x%02zx do not add up to their "
				  "checksum, and nothing shows which of them is wrong.",
				  at, at + EF_CHECKSUM);
			ef_advise(findings, "Compare them with the datasheet itself.");
		}
	}
	return doubts ? ef_report_doubts(table, verdicts, findings)
		      : ef_report_choices(table, verdicts, image, findings);
}

/* Fills @given, which has @size elements, from the settings of single bytes. */
static enum edidflash_status read_settings(const char *const *settings, size_t count, int *given,
					   size_t size, struct edidflash_findings *findings)
{
	for (size_t at = 0; at < size; at++)
		given[at] = EF_NO_NUMBER;
	for (size_t i = 0; i < count; i++) {
		struct ef_setting setting;
		enum edidflash_status status = ef_setting_parse(settings[i], &setting, findings);

		if (status != EDIDFLASH_OK)
			return status;
		if (setting.kind == EF_SET_BYTE && setting.offset < size)
			given[setting.offset] = setting.bytes[0];
	}
	return EDIDFLASH_OK;
}

/* Returns how many settings are left. */
static size_t drop_answers(const char **settings, size_t count, const enum ef_verdict *verdicts,
			   size_t size)
{
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		struct ef_setting setting;

		if (ef_setting_parse(settings[i], &setting, NULL) != EDIDFLASH_OK ||
		    setting.kind != EF_SET_BYTE || setting.offset >= size ||
		    verdicts[setting.offset] != EF_ANSWERED)
			settings[kept++] = settings[i];
	}
	return kept;
}

static enum edidflash_status settle_with(const struct ef_table *table, const char **settings,
					 size_t *count, struct edidflash_image *image,
					 struct edidflash_findings *findings)
{
	enum ef_verdict verdicts[EF_MAX_TABLE_SIZE] = { EF_AS_READ };
	int given[EF_MAX_TABLE_SIZE];
	enum edidflash_status status =
		read_settings(settings, *count, given, ARRAY_SIZE(given), findings);

	if (status == EDIDFLASH_OK)
		status = settle(table, given, verdicts, image, findings);
	if (status == EDIDFLASH_OK)
		*count = drop_answers(settings, *count, verdicts, image->size);
	return status;
}

enum edidflash_status ef_table_take(const struct ef_table *table, const char **settings,
				    size_t *count, struct edidflash_image **image,
				    struct edidflash_findings *findings)
{
	struct edidflash_image *taken =
		edidflash_image_new(table->preview->data, table->preview->size);
	enum edidflash_status status = EDIDFLASH_OK;
	size_t none = 0;

	if (!taken)
		return ef_no_memory(findings);
	if (table->bytes)
		status = settle_with(table, settings, settings && count ? count : &none, taken,
				     findings);
	if (status == EDIDFLASH_OK)
		*image = taken;
	else
		edidflash_image_free(taken);
	return status;
}
