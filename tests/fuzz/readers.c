/* SPDX-License-Identifier: MIT */
/* Any file is read or refused with a cause, and a sound EDID from it survives each format. */
#include "require.h"

enum {
	MOST_PICKS = 3,
};

static void require_round_trip(const struct edidflash_image *image, size_t choice)
{
	struct edidflash_source *source;
	struct edidflash_image *copy;
	size_t formats = 1, size;
	char *data;

	while (edidflash_format_name(formats))
		formats++;
	require(edidflash_image_render(image, edidflash_format_name(choice % formats), &data, &size,
				       NULL) == EDIDFLASH_OK);
	require(edidflash_source_parse(data, size, &source, NULL) == EDIDFLASH_OK);
	require(edidflash_source_take(source, 1, NULL, NULL, &copy, NULL) == EDIDFLASH_OK);
	/* An extension that is itself a base block counts as a further EDID. */
	require(same_bytes(image, copy) || edidflash_source_get(source, 1));
	edidflash_image_free(copy);
	edidflash_source_free(source);
	free(data);
}

static void take(const struct edidflash_source *source, size_t pick, size_t choice)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	const char *settings[] = { "0x74=0x36", "week=3" };
	struct edidflash_image *image;
	size_t count = 2;

	if (edidflash_source_take(source, pick, settings, &count, &image, findings) != EDIDFLASH_OK)
		require(edidflash_findings_error(findings));
	else if (edidflash_image_edit(image, NULL, 0, EDIDFLASH_FIX_CHECKSUMS, NULL) ==
		 EDIDFLASH_OK)
		require_round_trip(image, choice);
	edidflash_image_free(image);
	edidflash_findings_free(findings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct edidflash_findings *findings = edidflash_findings_new();
	struct edidflash_source *source;

	if (edidflash_source_parse(data, size, &source, findings) == EDIDFLASH_OK) {
		require(edidflash_source_get(source, 0));
		take(source, 0, size);
		for (size_t pick = 2; pick <= MOST_PICKS; pick++)
			take(source, pick, size);
	} else {
		require(!source && edidflash_findings_error(findings));
	}
	edidflash_source_free(source);
	edidflash_findings_free(findings);
	return 0;
}
