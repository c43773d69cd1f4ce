/* SPDX-License-Identifier: MIT */
/* A repair that searches a tree as large as linuxhw/EDID, laid out and worded much like it. */
#include "support/support.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "edid/block.h"

enum {
	FILES = 140000,
	FILE_SIZE = 3072,
	UNITS_PER_MODEL = 7,
	MODELS_PER_MAKER = 100,
	DAMAGED_UNIT = FILES / 2,
	MOST_SECONDS = 10,
	MOST_MB = 50,
};

/* The units of a model differ in their serials; every other model has an extension. */
static size_t make_unit(uint8_t edid[static 2 * EF_BLOCK], unsigned int unit)
{
	unsigned int model = unit / UNITS_PER_MODEL;
	size_t size = (1 + model % 2) * EF_BLOCK;

	memset(edid, 0xff, 2 * EF_BLOCK);
	make_edid(edid, size / EF_BLOCK, model);
	edid[EF_SERIAL] = (uint8_t)unit;
	fix_checksums(edid, size);
	return size;
}

static void print_decoded(FILE *file, const uint8_t *edid)
{
	fprintf(file,
		"----------------\n\nBlock 0, Base EDID:\n"
		"  EDID Structure Version & Revision: 1.4\n  Vendor & Product Identification:\n"
		"    Manufacturer: TST\n    Model: %u\n    Made in: week %u of %u\n"
		"  Basic Display Parameters & Features:\n    Digital display\n"
		"    Maximum image size: 34 cm x 19 cm\n    Gamma: 2.20\n"
		"  Color Characteristics:\n    Red  : 0.5898, 0.3398\n    Green: 0.3300, 0.5498\n"
		"    Blue : 0.1503, 0.1396\n    White: 0.3134, 0.3291\n"
		"  Detailed Timing Descriptors:\n"
		"    Manufacturer-Specified Display Descriptor (0x0f): 00 0f 00 00 00 00 00 00 00 "
		"00 00 00 00 00 00 20 '............... '\n",
		edid[EF_PRODUCT], edid[EF_WEEK], EF_FIRST_YEAR + edid[EF_YEAR]);
	for (unsigned int i = 1; ftell(file) < FILE_SIZE - 100; i++)
		fprintf(file,
			"    DTD %u:  1366x768    60.%03u Hz 683:384  47.927 kHz  76.300 MHz (344 "
			"mm "
			"x 193 mm)\n                 Hfront   38 Hsync  22 Hback 166 Hpol N\n"
			"                 Vfront    3 Vsync   6 Vback  21 Vpol N\n",
			i, edid[EF_DESCRIPTORS + i]);
	fprintf(file, "Checksum: 0x%02x\n", edid[EF_CHECKSUM]);
}

static bool write_unit(const char *root, unsigned int unit)
{
	unsigned int model = unit / UNITS_PER_MODEL, maker = model / MODELS_PER_MAKER;
	uint8_t edid[2 * EF_BLOCK];
	size_t size = make_unit(edid, unit);
	char path[PATH_MAX];
	FILE *file;

	/* A directory that could not be made shows when the file is opened. */
	snprintf(path, sizeof(path), "%s/%u", root, maker);
	mkdir(path, 0700);
	snprintf(path, sizeof(path), "%s/%u/TST%04X", root, maker, model);
	mkdir(path, 0700);
	snprintf(path, sizeof(path), "%s/%u/TST%04X/%012X", root, maker, model, unit);
	file = fopen(path, "we");
	if (!file)
		return false;
	fputs("edid-decode (hex):\n\n", file);
	for (size_t i = 1; i <= size; i++)
		fprintf(file, "%02x%s", edid[i - 1], i % 16 ? " " : i % EF_BLOCK ? "\n" : "\n\n");
	print_decoded(file, edid);
	return fclose(file) == 0;
}

static bool repairs_rightly(const char *root)
{
	uint8_t original[2 * EF_BLOCK], chip[2 * EF_BLOCK];
	size_t size = make_unit(original, DAMAGED_UNIT);
	struct edidflash_findings *findings = edidflash_findings_new();
	struct edidflash_image *damaged, *repaired = NULL;
	struct edidflash_repair *repair;
	char all_read[64];
	const struct edidflash_finding *searched;
	bool right;

	memcpy(chip, original, sizeof(chip));
	chip[EF_DESCRIPTORS] ^= 0x10;
	damaged = edidflash_image_new(chip, sizeof(chip));
	repair = damaged && findings ? edidflash_repair_new(damaged) : NULL;
	snprintf(all_read, sizeof(all_read), "with an EDID: %d;", FILES);
	right = repair && edidflash_repair_search(repair, root, findings) == EDIDFLASH_OK &&
		(searched = find_code(findings, "library-searched")) &&
		strstr(searched->message, all_read) &&
		edidflash_repair_decide(repair, &repaired, findings) == EDIDFLASH_OK &&
		edidflash_image_size(repaired) == size &&
		!memcmp(edidflash_image_data(repaired), original, size);
	edidflash_image_free(repaired);
	edidflash_repair_free(repair);
	edidflash_image_free(damaged);
	edidflash_findings_free(findings);
	return right;
}

static double now_s(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time)
{
	return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* In a child, so that the time and the memory are the search's alone. */
static bool measure(const char *root)
{
	double start = now_s(), seconds, mb;
	pid_t child = fork();
	struct rusage usage;
	int status;

	if (child == 0)
		_exit(!repairs_rightly(root));
	if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
		fputs("The search did not read every file and give the original.\n", stderr);
		return false;
	}
	seconds = now_s() - start;
	mb = (double)usage.ru_maxrss * 1024 / 1e6;
	printf("repair --library, %d files of 3 KB, freshly written\n"
	       "  time    %5.2f s  (target %d s; %.2f s user, %.2f s system)\n"
	       "  memory  %5.1f MB (target %d MB)\n",
	       FILES, seconds, MOST_SECONDS, seconds_of(usage.ru_utime), seconds_of(usage.ru_stime),
	       mb, MOST_MB);
	return seconds < MOST_SECONDS && mb < MOST_MB;
}

int main(void)
{
	char *root = make_scratch();
	bool ok = true;

	for (unsigned int unit = 0; unit < FILES && ok; unit++)
		ok = write_unit(root, unit);
	if (!ok)
		perror("Cannot write the tree, which needs 700 MB in $TMPDIR");
	ok = ok && measure(root);
	remove_scratch(root);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
