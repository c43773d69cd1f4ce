/* SPDX-License-Identifier: MIT */
/* What every cmocka test needs. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

#include <edidflash/edidflash.h>

#include "base/macros.h"

/* Returns a number below @bound and advances @seed. */
uint32_t random_below(uint64_t *seed, uint32_t bound);
void random_fill(uint64_t *seed, uint8_t *data, size_t size);

/* Fills @data with a sound EDID of @blocks blocks, a different one for each @seed. */
void make_edid(uint8_t *data, size_t blocks, uint64_t seed);
void fix_checksums(uint8_t *data, size_t size);

const struct edidflash_finding *find_code(const struct edidflash_findings *findings,
					  const char *code);

/* Fails unless a finding has @code and @text in its message or advice. */
void assert_finding(const struct edidflash_findings *findings, const char *code, const char *text);

/* Opens @name under $EDIDFLASH_TEST_DATA, or skips the test. */
FILE *open_test_data(const char *name);

struct corpus_entry {
	char source[256];
	char kind[64];
	uint8_t data[EDIDFLASH_MAX_SIZE];
	size_t size;
};

/* Reads the next row of open_test_data("corpus/edids.tsv"). */
bool read_corpus_entry(FILE *corpus, struct corpus_entry *entry);

/* Returns a new directory; remove_scratch() deletes it with its content and frees the name. */
char *make_scratch(void);
void remove_scratch(char *directory);

#endif
