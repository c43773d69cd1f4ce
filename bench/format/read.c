/* SPDX-License-Identifier: MIT */
/* Time and memory for reading the largest files, ordinary and awkward, and for a small one. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "support/support.h"

enum {
	BLOCK = EDIDFLASH_BLOCK_SIZE,
	/* Room for the EDID that ends each file, even in UTF-16. */
	FILLED = EDIDFLASH_MAX_INPUT_SIZE - 4096,
	FALSE_STARTS = 14,
	FALSE_START_WORDS = 4096,
	CELLS_SIZE = 1 << 19,
	LARGE_FILE_READS = 3,
	SMALL_FILE_SIZE = 3072,
	SMALL_FILE_READS = 20000,
};

static const double target_seconds = 1, target_megabytes = 64, target_small_microseconds = 25;

#define LOG_LINE                                                                              \
	"[ 4711.000815] usb 1-4: new high-speed USB device number 12 using xhci_hcd, buffer " \
	"0x3f\n"
#define HEADER "00 ff ff ff ff ff ff 00"

enum form {
	PLAIN,
	UTF16,
	/* The last EDID is a table on one line, which is looked for last of all. */
	CELLS,
};

/* A file is @filler over and over, or else different EDIDs, and then one more EDID. */
static const struct kind {
	const char *name, *filler;
	enum form form;
} kinds[] = {
	{ "kernel log", LOG_LINE, PLAIN },
	{ "kernel log in UTF-16", LOG_LINE, UTF16 },
	{ "Chinese in UTF-16", "\x97\x62\x7f\x67\x96\x62\x7e\x67\x95\x62", PLAIN },
	{ "one line of words", "the 12 of them, at 0x3f ", PLAIN },
	{ "one line of bytes", "5a ", PLAIN },
	{ "one word of hex", "5a17", PLAIN },
	{ "rows of hex", "02 03 12 40 43 90 04 03 23 09 07 07 65 03 0c 00\n", PLAIN },
	{ "a digit a line", "0\n", PLAIN },
	{ "blank lines", "\n", PLAIN },
	{ "short runs of numbers", "0: 0, 255 z\n", PLAIN },
	{ "headers alone", HEADER "\n", PLAIN },
	{ "headers and open comments", "# " HEADER " /*\n", PLAIN },
	{ "one line of open comments", "0x00, 0xff, /*", PLAIN },
	{ "repeated rows", "0000 " HEADER "\n*\n7ff0\n", PLAIN },
	{ "scattered records", ":010010005A95\n", PLAIN },
	{ "base64", "AP///////wBSdAn2ey8ZqwIUAQTXDWpMaXsAEBZyTyWwKffDg6HfKSrOqDc4N61J\n", PLAIN },
	{ "addresses and open comments", "0:0 /* never closed ", PLAIN },
	{ "ranges of addresses", "0:0 [1..6]:ff 7:0 [8..7fff]:1\n", PLAIN },
	{ "markup", "<td>&nbsp;\"\\n<b \\x00", PLAIN },
	{ "datasheet tables",
	  "0 00 00000000\n1 FF 11111111\n2 FF 11111111\n3 FF 11111111\n4 FF 11111111\n5 FF "
	  "11111111\n6 FF 11111111\n7 00 00000000\n8 06 00000110\n9 AF 10101111\n",
	  PLAIN },
	{ "a digit a line, then cells", "0\n", CELLS },
	{ "open tags, then cells", "<a 1 ff ", CELLS },
	{ "20,000 different EDIDs", NULL, PLAIN },
};

static void put_edid(FILE *out, uint64_t seed)
{
	uint8_t edid[2 * BLOCK];

	make_edid(edid, 2, seed);
	fputs("\nedid-decode (hex):\n\n", out);
	for (size_t i = 0; i < sizeof(edid); i++)
		fprintf(out, "%02x%c", edid[i], i % 16 == 15 ? '\n' : ' ');
}

/* False starts come first, nearly as many as are looked into. */
static void put_cells(FILE *out)
{
	uint8_t edid[2 * BLOCK];

	for (int i = 0; i < FALSE_STARTS; i++) {
		fputs("FF 255 FF 255 FF 255\n", out);
		for (int word = 0; word < FALSE_START_WORDS; word++)
			fprintf(out, "%d z\n", word % 40);
	}
	make_edid(edid, 2, 0);
	for (size_t i = 0; i < sizeof(edid); i++)
		fprintf(out, "%02zX Byte %02X %u ", i, edid[i], edid[i]);
}

static bool write_file(const struct kind *kind, const char *path)
{
	char *text = NULL;
	size_t size = 0, filled = kind->form == UTF16 ? FILLED / 2 : FILLED;
	FILE *memory = open_memstream(&text, &size), *out;
	bool is_wide = kind->filler && (kind->form == UTF16 || (uint8_t)kind->filler[0] >= 0x80);
	size_t narrow_from;

	if (!memory)
		return false;
	if (kind->form == CELLS)
		filled -= CELLS_SIZE;
	for (uint64_t seed = 1; (size_t)ftell(memory) < filled - 1024; seed++)
		if (kind->filler)
			fputs(kind->filler, memory);
		else
			put_edid(memory, seed);
	narrow_from = kind->form == UTF16 ? 0 : (size_t)ftell(memory);
	if (kind->form == CELLS)
		put_cells(memory);
	else
		put_edid(memory, 0);
	fclose(memory);
	out = fopen(path, "we");
	if (out && is_wide)
		fputs("\xff\xfe", out);
	for (size_t i = 0; out && i < size; i++) {
		fputc(text[i], out);
		if (is_wide && i >= narrow_from)
			fputc('\0', out);
	}
	free(text);
	return out && fclose(out) == 0;
}

static bool holds_last_edid(const char *path)
{
	const struct edidflash_source_entry *entry;
	struct edidflash_source *source;
	uint8_t edid[2 * BLOCK];
	bool found = false;

	make_edid(edid, 2, 0);
	if (edidflash_source_load(path, &source, NULL) != EDIDFLASH_OK)
		return false;
	for (size_t i = 0; (entry = edidflash_source_get(source, i)); i++)
		found |= edidflash_image_size(entry->image) == sizeof(edid) &&
			 !memcmp(edidflash_image_data(entry->image), edid, sizeof(edid));
	edidflash_source_free(source);
	return found;
}

/* Writes the file if @kind is given, and else reads it; in a child, for its own peak memory. */
static bool run_child(const struct kind *kind, const char *path, struct rusage *usage)
{
	pid_t child = fork();
	int status;

	if (child == 0)
		_exit(!(kind ? write_file(kind, path) : holds_last_edid(path)));
	return child > 0 && wait4(child, &status, 0, usage) == child && status == 0;
}

static double cpu_seconds(const struct rusage *usage)
{
	return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
	       (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6;
}

static int by_cpu_time(const void *a, const void *b)
{
	return (cpu_seconds(a) > cpu_seconds(b)) - (cpu_seconds(a) < cpu_seconds(b));
}

static bool measure_large(const struct kind *kind, const char *path)
{
	struct rusage runs[LARGE_FILE_READS] = { 0 }, *median = &runs[LARGE_FILE_READS / 2];
	bool found = run_child(kind, path, runs), met;
	double seconds, megabytes;

	for (size_t i = 0; found && i < LARGE_FILE_READS; i++)
		found = run_child(NULL, path, &runs[i]);
	if (!found) {
		printf("  %-28s EDID NOT FOUND\n", kind->name);
		return false;
	}
	qsort(runs, LARGE_FILE_READS, sizeof(*runs), by_cpu_time);
	seconds = cpu_seconds(median);
	megabytes = (double)median->ru_maxrss * 1024 / 1e6;
	met = seconds < target_seconds && megabytes < target_megabytes;
	printf("  %-28s %5.2f s %4.0f MB%s\n", kind->name, seconds, megabytes,
	       met ? "" : "  MISSED");
	return met;
}

/* As a file of the linuxhw collection: the bytes, then edid-decode's account of them. */
static bool measure_small(void)
{
	static const char account[] =
		"  Established Timings I & II:\n"
		"    DMT 0x09:   800x600    60.316541 Hz   4:3     37.879 kHz     40.000000 MHz\n"
		"    Supported color formats: RGB 4:4:4, YCrCb 4:4:4\n"
		"                 Hfront   48 Hsync  32 Hback   80 Hpol P\n"
		"    Red  : 0.6396, 0.3300\n";
	char *text = NULL;
	size_t size = 0;
	FILE *memory = open_memstream(&text, &size);
	bool parsed = true;
	double microseconds;
	clock_t start;

	if (!memory)
		return false;
	put_edid(memory, 0);
	while (ftell(memory) < SMALL_FILE_SIZE)
		fputs(account, memory);
	fclose(memory);
	start = clock();
	for (int i = 0; i < SMALL_FILE_READS; i++) {
		struct edidflash_source *source;

		parsed &= edidflash_source_parse(text, size, &source, NULL) == EDIDFLASH_OK;
		edidflash_source_free(source);
	}
	microseconds = (double)(clock() - start) * 1e6 / CLOCKS_PER_SEC / SMALL_FILE_READS;
	printf("%zu bytes of edid-decode output: %.1f us (target %.0f us)\n", size, microseconds,
	       target_small_microseconds);
	free(text);
	return parsed && microseconds < target_small_microseconds;
}

int main(void)
{
	char *directory = make_scratch(), path[PATH_MAX];
	bool met = measure_small();

	snprintf(path, sizeof(path), "%s/input", directory);
	printf("16 MiB files, CPU time and peak memory (targets %.0f s and %.0f MB):\n",
	       target_seconds, target_megabytes);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		fflush(stdout);
		met &= measure_large(&kinds[i], path);
	}
	remove_scratch(directory);
	return !met;
}
