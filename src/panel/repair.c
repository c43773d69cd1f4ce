/* SPDX-License-Identifier: MIT */
/* Gathers the repairs that candidates justify, and takes one only if it stands alone. */
#include "panel/repair.h"

#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/text.h"
#include "panel/weigh.h"

enum {
	MOST_PROPOSALS = 16,
	/* A rejected candidate that differs in more is mentioned only if block 0 is the same. */
	NEAR_MISS_BYTES = 32,
};

enum condition {
	SOUND,
	BLANK,
	/* Sound as far as it goes. */
	INCOMPLETE,
	ONLY_HEADER_DAMAGED,
	DAMAGED,
};

struct proposal {
	struct edidflash_image *result;
	/* The candidate that made the best case for it. */
	char *origin;
	struct ef_weight weight;
	size_t supporters;
};

struct edidflash_repair {
	struct edidflash_image *found;
	/* The same with a right header, which needs no candidate. */
	struct edidflash_image *unit;
	enum condition condition;

	size_t weighed;
	/* Each with another result. */
	struct proposal proposals[MOST_PROPOSALS];
	size_t proposal_count;
	bool has_more_proposals;
	struct proposal near_miss;
	uint8_t result[EDIDFLASH_MAX_SIZE];
};

static bool is_cut_short(const struct edidflash_image *unit)
{
	for (size_t at = 0; at + EF_BLOCK <= unit->size; at += EF_BLOCK)
		if (ef_sum(unit->data + at, EF_BLOCK) != 0)
			return false;
	return unit->size < ef_declared_size(unit->data, unit->size) ||
	       (unit->size >= 2 * EF_BLOCK && !memcmp(unit->data, unit->data + EF_BLOCK, EF_BLOCK));
}

static enum condition assess(const struct edidflash_image *found,
			     const struct edidflash_image *unit)
{
	if (ef_is_blank(found->data, MIN(found->size, EF_BLOCK)))
		return BLANK;
	if (edidflash_image_validate(found, NULL) == EDIDFLASH_OK)
		return SOUND;
	/* Any bytes pass the checksum one time in 256, so they must look like an EDID too. */
	if (edidflash_image_validate(unit, NULL) == EDIDFLASH_OK && unit->data[EF_VERSION] == 1)
		return ONLY_HEADER_DAMAGED;
	return is_cut_short(unit) ? INCOMPLETE : DAMAGED;
}

struct edidflash_repair *edidflash_repair_new(const struct edidflash_image *damaged)
{
	struct edidflash_repair *repair = calloc(1, sizeof(*repair));

	if (!repair)
		return NULL;
	repair->found = edidflash_image_new(damaged->data, damaged->size);
	repair->unit = edidflash_image_new(damaged->data, damaged->size);
	if (!repair->found || !repair->unit) {
		edidflash_repair_free(repair);
		return NULL;
	}
	memcpy(repair->unit->data, ef_header, MIN(damaged->size, EF_HEADER_SIZE));
	repair->condition = assess(repair->found, repair->unit);
	return repair;
}

static void clear(struct proposal *proposal)
{
	edidflash_image_free(proposal->result);
	free(proposal->origin);
}

void edidflash_repair_free(struct edidflash_repair *repair)
{
	if (!repair)
		return;
	for (size_t i = 0; i < repair->proposal_count; i++)
		clear(&repair->proposals[i]);
	clear(&repair->near_miss);
	edidflash_image_free(repair->found);
	edidflash_image_free(repair->unit);
	free(repair);
}

bool ef_repair_needs_candidates(const struct edidflash_repair *repair)
{
	return repair->condition == DAMAGED;
}

static bool record(struct proposal *proposal, const struct edidflash_image *result,
		   const char *origin, struct ef_weight weight)
{
	struct proposal made = {
		.result = edidflash_image_new(result->data, result->size),
		.origin = strdup(origin),
		.weight = weight,
		.supporters = proposal->supporters,
	};

	if (!made.result || !made.origin) {
		clear(&made);
		return false;
	}
	clear(proposal);
	*proposal = made;
	return true;
}

/* Names settle a tie, so that the report does not depend on the order of the offers. */
static bool goes_before(int order, const char *origin, const struct proposal *other)
{
	return order < 0 || (order == 0 && strcmp(origin, other->origin) < 0);
}

static bool propose(struct edidflash_repair *repair, const struct edidflash_image *result,
		    const char *origin, struct ef_weight weight)
{
	struct proposal *proposal = repair->proposals, *end = proposal + repair->proposal_count;

	while (proposal < end && !ef_image_equal(proposal->result, result))
		proposal++;
	if (proposal == repair->proposals + MOST_PROPOSALS) {
		repair->has_more_proposals = true;
		return true;
	}
	if ((proposal == end ||
	     goes_before((int)weight.verdict - (int)proposal->weight.verdict, origin, proposal)) &&
	    !record(proposal, result, origin, weight))
		return false;
	repair->proposal_count += proposal == end;
	proposal->supporters++;
	return true;
}

enum edidflash_status edidflash_repair_offer(struct edidflash_repair *repair,
					     const struct edidflash_image *candidate,
					     const char *origin,
					     struct edidflash_findings *findings)
{
	size_t size = ef_declared_size(candidate->data, candidate->size);
	const struct edidflash_image declared = { candidate->data, size };
	const struct edidflash_image result = { repair->result, size };
	struct proposal *miss = &repair->near_miss;
	struct ef_weight weight;
	bool kept = true;

	if (!ef_repair_needs_candidates(repair) ||
	    edidflash_image_validate(candidate, NULL) != EDIDFLASH_OK)
		return EDIDFLASH_OK;
	repair->weighed++;
	if (size > repair->unit->size)
		return EDIDFLASH_OK;
	weight = ef_weigh(repair->unit, &declared, repair->result);
	if (ef_justifies(weight.verdict))
		kept = propose(repair, &result, origin, weight);
	else if ((weight.changes <= NEAR_MISS_BYTES ||
		  !memcmp(candidate->data, repair->unit->data, EF_BLOCK)) &&
		 (!miss->result ||
		  goes_before((int)weight.changes - (int)miss->weight.changes, origin, miss)))
		kept = record(miss, &result, origin, weight);
	return kept ? EDIDFLASH_OK : ef_no_memory(findings);
}

static struct ef_text list_changes(const struct edidflash_image *found,
				   const struct edidflash_image *result)
{
	struct ef_text list = { 0 };

	for (size_t i = 0; i < result->size; i++)
		if (found->data[i] != result->data[i])
			ef_text_item(&list, "byte 0x%02zx from 0x%02x to 0x%02x", i, found->data[i],
				     result->data[i]);
	return list;
}

static const char *const reasons[] = {
	[EF_SAME_UNIT] = "its serial and date are this unit's own",
	[EF_SAME_UNIT_BUT_TEXT] = "its serial number and date are this unit's own, and its serial "
				  "text makes the stored checksum come right",
	[EF_SISTER_FITS_CHECKSUM] =
		"the stored checksum comes right once this unit's serial and date are put into it",
	[EF_SISTER_MISSES_CHECKSUM] =
		"it has another serial or date, and this unit's own do not make the stored "
		"checksum come right: the damage may lie in them",
	[EF_CHANGES_SOUND_BLOCK] = "it would change a block whose checksum is right",
	[EF_ANOTHER_PRODUCT] = "it has another product code, for which the checksum does not vouch",
	[EF_DROPS_SOUND_BLOCK] = "it would drop an extension block whose checksum is right",
	[EF_TOO_DIFFERENT] = "that is too many to tell damage from another version of this EDID",
};

static void report_proposal(const struct edidflash_repair *repair, const struct proposal *proposal,
			    const char *code, struct edidflash_findings *findings)
{
	size_t others = proposal->supporters - 1;
	struct ef_text support = { 0 };

	if (others)
		ef_text_add(&support, " %zu more %s the same repair.", others,
			    others == 1 ? "gives" : "give");
	ef_report(findings, EDIDFLASH_NOTE, code, "%s counts: %s. It changes %s.%s",
		  proposal->origin, reasons[proposal->weight.verdict],
		  list_changes(repair->found, proposal->result).chars, support.chars);
}

static enum edidflash_status refuse_disagreement(const struct edidflash_repair *repair,
						 struct edidflash_findings *findings)
{
	for (size_t i = 0; i < repair->proposal_count; i++)
		report_proposal(repair, &repair->proposals[i], "candidate", findings);
	ef_report(
		findings, EDIDFLASH_ERROR, "candidates-disagree",
		"The candidates disagree: they give %s%zu different repairs. Nothing was written.",
		repair->has_more_proposals ? "more than " : "", repair->proposal_count);
	ef_advise(findings, "If you know which is right, write it with 'edidflash write BUS FILE "
			    "--keep serial,date --fix-checksum'.");
	return EDIDFLASH_REFUSED;
}

static enum edidflash_status refuse_unjustified(const struct edidflash_repair *repair,
						struct edidflash_findings *findings)
{
	const struct proposal *miss = &repair->near_miss;

	if (miss->result) {
		ef_report(findings, EDIDFLASH_NOTE, "near-miss",
			  "%s differs in %zu byte%s and does not count: %s.", miss->origin,
			  miss->weight.changes, PLURAL(miss->weight.changes),
			  reasons[miss->weight.verdict]);
		ef_advise(findings, "If you know it to be this unit's EDID, write it with "
				    "'edidflash write BUS FILE'.");
	}
	ef_report(findings, EDIDFLASH_ERROR, "no-evidence",
		  "The EDID is damaged, and nothing among %zu known EDID%s shows what it was. "
		  "Nothing was written.",
		  repair->weighed, PLURAL(repair->weighed));
	ef_advise(findings,
		  "Offer more EDIDs with --library DIR, or look for a backup with 'edidflash "
		  "restore BUS'. To keep the damage and only make the checksum pass, on purpose: "
		  "'edidflash write BUS --fix-checksum'.");
	return EDIDFLASH_REFUSED;
}

static enum edidflash_status refuse_blank(struct edidflash_findings *findings)
{
	ef_report(findings, EDIDFLASH_ERROR, "blank",
		  "The chip is blank, so nothing shows what it held. Nothing was written.");
	ef_advise(findings, "Use 'edidflash restore BUS', or 'edidflash write BUS IMAGE' with "
			    "a file or panel:NAME.");
	return EDIDFLASH_REFUSED;
}

static enum edidflash_status refuse_incomplete(const struct edidflash_image *found,
					       struct edidflash_findings *findings)
{
	ef_report(findings, EDIDFLASH_ERROR, "missing-blocks",
		  "The EDID declares %zu bytes, not all of which could be read, and no checksum "
		  "among the rest is wrong. Nothing was written.",
		  ef_declared_size(found->data, found->size));
	ef_advise(findings,
		  "The adapter may be unable to reach the rest; try 'edidflash diagnose BUS'.");
	return EDIDFLASH_REFUSED;
}

static enum edidflash_status deliver(const struct edidflash_image *image,
				     struct edidflash_image **repaired,
				     struct edidflash_findings *findings)
{
	*repaired = edidflash_image_new(image->data, ef_declared_size(image->data, image->size));
	return *repaired ? EDIDFLASH_OK : ef_no_memory(findings);
}

enum edidflash_status edidflash_repair_decide(const struct edidflash_repair *repair,
					      struct edidflash_image **repaired,
					      struct edidflash_findings *findings)
{
	*repaired = NULL;
	switch (repair->condition) {
	case SOUND:
		ef_report(findings, EDIDFLASH_NOTE, "already-sound",
			  "The EDID is sound, so it is left alone.");
		return deliver(repair->found, repaired, findings);
	case BLANK:
		return refuse_blank(findings);
	case INCOMPLETE:
		return refuse_incomplete(repair->found, findings);
	case ONLY_HEADER_DAMAGED:
		ef_report(findings, EDIDFLASH_NOTE, "evidence",
			  "The header is damaged, and the stored checksum comes right once it is "
			  "restored. That changes %s.",
			  list_changes(repair->found, repair->unit).chars);
		return deliver(repair->unit, repaired, findings);
	case DAMAGED:
		break;
	}
	if (repair->proposal_count == 0)
		return refuse_unjustified(repair, findings);
	if (repair->proposal_count > 1)
		return refuse_disagreement(repair, findings);
	report_proposal(repair, &repair->proposals[0], "evidence", findings);
	return deliver(repair->proposals[0].result, repaired, findings);
}
