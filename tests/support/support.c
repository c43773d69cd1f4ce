/* SPDX-License-Identifier: MIT */
#include "support/support.h"

#include <ctype.h>
#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "edid/block.h"

/* SplitMix64. */
uint32_t random_below(uint64_t *seed, uint32_t bound)
{
	uint64_t z = *seed += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return (uint32_t)((z ^ z >> 31) % bound);
}

void random_fill(uint64_t *seed, uint8_t *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		data[i] = (uint8_t)random_below(seed, 256);
}

void fix_checksums(uint8_t *data, size_t size)
{
	for (size_t start = 0; start + EF_BLOCK <= size; start += EF_BLOCK)
		data[start + EF_CHECKSUM] = ef_checksum(data + start);
}

void make_edid(uint8_t *data, size_t blocks, uint64_t seed)
{
	static const uint8_t maker_tst[] = { 0x52, 0x74 };
	static const uint8_t cta_without_data_blocks[] = { EF_TAG_CTA, 3, 0, 0 };

	random_fill(&seed, data, blocks * EF_BLOCK);
	memcpy(data, ef_header, EF_HEADER_SIZE);
	memcpy(data + EF_MANUFACTURER, maker_tst, sizeof(maker_tst));
	data[EF_WEEK] = (uint8_t)(1 + random_below(&seed, 52));
	data[EF_YEAR] = (uint8_t)(16 + random_below(&seed, 20));
	data[EF_VERSION] = 1;
	data[EF_REVISION] = 4;
	data[EF_EXTENSION_COUNT] = (uint8_t)(blocks - 1);
	for (size_t block = 1; block < blocks; block++)
		memcpy(data + block * EF_BLOCK, cta_without_data_blocks,
		       sizeof(cta_without_data_blocks));
	fix_checksums(data, blocks * EF_BLOCK);
}

const struct edidflash_finding *find_code(const struct edidflash_findings *findings,
					  const char *code)
{
	const struct edidflash_finding *finding;

	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
		if (!strcmp(finding->code, code))
			break;
	return finding;
}

void assert_finding(const struct edidflash_findings *findings, const char *code, const char *text)
{
	const struct edidflash_finding *finding;

	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
		if (!strcmp(finding->code, code) &&
		    (strstr(finding->message, text) || strstr(finding->advice, text)))
			return;
	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
		print_error("%s: %s %s\n", finding->code, finding->message, finding->advice);
	fail_msg("no finding %s that says \"%s\"", code, text);
}

FILE *open_test_data(const char *name)
{
	const char *directory = getenv("EDIDFLASH_TEST_DATA");
	char path[PATH_MAX];
	FILE *file;

	if (!directory || !*directory)
		skip();
	snprintf(path, sizeof(path), "%s/%s", directory, name);
	file = fopen(path, "rbe");
	assert_non_null(file);
	return file;
}

bool read_corpus_entry(FILE *corpus, struct corpus_entry *entry)
{
	char *line = NULL;
	size_t capacity = 0;
	bool found = false;

	while (!found && getline(&line, &capacity, corpus) > 0) {
		int start = 0;

		assert_int_equal(
			sscanf(line, "%255[^\t]\t%63[^\t]\t%n", entry->source, entry->kind, &start),
			2);
		entry->size = 0;
		for (const char *hex = line + start; isxdigit((unsigned char)*hex); hex += 2) {
			char pair[] = { hex[0], hex[1], '\0' };

			assert_true(entry->size < sizeof(entry->data));
			entry->data[entry->size++] = (uint8_t)strtoul(pair, NULL, 16);
		}
		found = entry->size > 0;
	}
	free(line);
	return found;
}

char *make_scratch(void)
{
	const char *parent = getenv("TMPDIR");
	char *directory;

	assert_true(asprintf(&directory, "%s/edidflash-test-XXXXXX", parent ? parent : "/tmp") > 0);
	assert_non_null(mkdtemp(directory));
	return directory;
}

static int remove_entry(const char *path, const struct stat *st, int type, struct FTW *walk)
{
	(void)st, (void)type, (void)walk;
	return remove(path);
}

void remove_scratch(char *directory)
{
	assert_int_equal(nftw(directory, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
	free(directory);
}
