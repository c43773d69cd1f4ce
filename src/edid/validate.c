/* SPDX-License-Identifier: MIT */
#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"
#include "edid/text.h"

#define OR_AS_IS "--as-is takes the bytes unchecked."

struct check {
	const uint8_t *data;
	size_t size;
	struct edidflash_findings *findings;
	/* The same list, or NULL where advice on getting the image accepted is out of place. */
	struct edidflash_findings *advice;
};

static bool header_is_right(const struct check *check)
{
	struct ef_text wrong = { 0 }, settings = { 0 };

	for (size_t i = 0; i < MIN(check->size, EF_HEADER_SIZE); i++) {
		if (check->data[i] == ef_header[i])
			continue;
		ef_text_item(&wrong, "byte 0x%02zx is 0x%02x and should be 0x%02x", i,
			     check->data[i], ef_header[i]);
		ef_text_add(&settings, " --set 0x%02zx=0x%02x", i, ef_header[i]);
	}
	if (!wrong.length)
		return true;
	ef_report(check->findings, EDIDFLASH_ERROR, "bad-header", "Bad header: %s.", wrong.chars);
	if (check->size >= EF_BLOCK && ef_sums_with_mended_header(check->data))
		ef_advise(check->advice, "The checksum fits the right header. Restore it with%s.",
			  settings.chars);
	else
		ef_advise(check->advice, "Make sure that this is an EDID; " OR_AS_IS);
	return false;
}

static bool checksum_is_right(const struct check *check, size_t start)
{
	const uint8_t *block = check->data + start;

	/* A damaged header that accounts for the whole error is one fault, not two. */
	if (ef_sum(block, EF_BLOCK) == 0 || (start == 0 && ef_sums_with_mended_header(block)))
		return true;
	ef_report(check->findings, EDIDFLASH_ERROR, "bad-checksum",
		  "Bad checksum in block %zu: byte 0x%02zx is 0x%02x and should be 0x%02x.",
		  start / EF_BLOCK, start + EF_CHECKSUM, block[EF_CHECKSUM], ef_checksum(block));
	if (start == 0)
		ef_advise(check->advice,
			  "Any byte of the block may be damaged. If it was edited on "
			  "purpose, add --fix-checksum; " OR_AS_IS);
	else
		ef_advise(check->advice,
			  "Any byte of the block may be damaged. If it was edited on purpose, add "
			  "--fix-checksum; --set extensions=%zu drops it; " OR_AS_IS,
			  start / EF_BLOCK - 1);
	return false;
}

static bool is_complete(const struct check *check, size_t declared)
{
	if (check->size >= declared)
		return true;
	ef_report(check->findings, EDIDFLASH_ERROR, "missing-blocks",
		  "Truncated: the EDID declares %zu bytes, but only %zu %s there.", declared,
		  check->size, check->size == 1 ? "is" : "are");
	if (check->size + 1 == declared)
		ef_advise(check->advice, "If only the checksum is missing, add --fix-checksum.");
	else if (check->size >= EF_BLOCK)
		ef_advise(check->advice,
			  "Get a complete copy, or do without the missing blocks with --set "
			  "extensions=%zu; " OR_AS_IS,
			  check->size / EF_BLOCK - 1);
	else
		ef_advise(check->advice, "Get a complete copy; " OR_AS_IS);
	return false;
}

/*
 * A 128-byte chip repeats itself when read further. The header gives the copy away, also after
 * block 0 was edited. Later blocks are let pass, since real displays have such copies there.
 */
static bool has_real_extension(const struct check *check)
{
	if (ef_declared_size(check->data, check->size) < 2 * EF_BLOCK ||
	    ef_header_score(check->data + EF_BLOCK) < EF_HEADER_SIZE)
		return true;
	ef_report(check->findings, EDIDFLASH_ERROR, "missing-blocks",
		  "The EDID declares an extension, but block 1 is a base block again.");
	ef_advise(check->advice,
		  "Get a complete copy, or do without it with --set extensions=0; " OR_AS_IS);
	return false;
}

static bool is_sound(const struct check *check)
{
	size_t declared = ef_declared_size(check->data, check->size);
	bool sound;

	if (check->size >= EF_BLOCK && ef_is_blank(check->data, check->size)) {
		ef_report(check->findings, EDIDFLASH_ERROR, "blank", "Blank: every byte is 0x%02x.",
			  check->data[0]);
		ef_advise(check->advice, "There is no EDID in it; " OR_AS_IS);
		return false;
	}
	sound = header_is_right(check);
	for (size_t start = 0; start + EF_BLOCK <= MIN(declared, check->size); start += EF_BLOCK)
		sound &= checksum_is_right(check, start);
	return is_complete(check, declared) && has_real_extension(check) && sound;
}

enum edidflash_status edidflash_image_validate(const struct edidflash_image *image,
					       struct edidflash_findings *findings)
{
	struct check check = { image->data, image->size, findings, NULL };

	return is_sound(&check) ? EDIDFLASH_OK : EDIDFLASH_FAULTY;
}

bool ef_image_is_usable(const struct edidflash_image *image, struct edidflash_findings *findings)
{
	struct check check = { image->data, image->size, findings, findings };

	return is_sound(&check);
}
