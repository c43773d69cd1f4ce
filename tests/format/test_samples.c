/* SPDX-License-Identifier: MIT */
/* The users' samples and the real EDIDs under $EDIDFLASH_TEST_DATA. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "format/reading.h"

static struct file load_sample(const char *name)
{
	char path[PATH_MAX], chunk[BUFSIZ];
	struct file file = { 0 };
	size_t size;
	FILE *in;

	snprintf(path, sizeof(path), "samples/%s", name);
	in = open_test_data(path);
	add(&file, "%s", "");
	while ((size = fread(chunk, 1, sizeof(chunk), in)))
		add_raw(&file, chunk, size);
	fclose(in);
	return file;
}

/* Returns what a command without --as-is would use, or NULL. */
static struct edidflash_image *take_strictly(const struct file *file, size_t pick)
{
	struct edidflash_image *image = take(file, pick, NULL);

	if (image && edidflash_image_edit(image, NULL, 0, EDIDFLASH_STRICT, NULL) == EDIDFLASH_OK)
		return image;
	edidflash_image_free(image);
	return NULL;
}

static void assert_gives(const struct file *file, size_t pick, const char *name)
{
	struct file wanted = load_sample(name);
	struct edidflash_image *sound = take_strictly(&wanted, 0);
	struct edidflash_image *image = sound ? take_strictly(file, pick) : take(file, pick, NULL);

	assert_non_null(image);
	assert_int_equal(edidflash_image_size(image), wanted.size);
	assert_memory_equal(edidflash_image_data(image), wanted.data, wanted.size);
	edidflash_image_free(image);
	edidflash_image_free(sound);
	discard(&wanted);
}

static void assert_result(const struct file *file, const char *result)
{
	char first[NAME_MAX + 1], second[NAME_MAX + 1];
	int count = sscanf(result, "%255s %255s", first, second);

	if (count == 2 || !strcmp(result, "refuse"))
		assert_null(take_strictly(file, 0));
	else
		assert_gives(file, 0, first);
	if (count == 2) {
		assert_gives(file, 1, first);
		assert_gives(file, 2, second);
	}
}

/* As UTF-16, with blank lines and old line ends, and in capitals unless it is base64. */
static struct file retype(const struct file *original)
{
	bool has_case = strstr(original->data, "AP///////w");
	struct file file = { 0 };

	add_raw(&file, "\xfe\xff", 2);
	for (size_t i = 0; i < original->size; i++) {
		uint8_t byte = (uint8_t)original->data[i];
		uint8_t unit[] = { 0, has_case ? byte : (uint8_t)toupper(byte) };

		if (byte == '\n')
			add_raw(&file, "\0\r\0 \0\r", 6);
		else if (byte < 0x80)
			add_raw(&file, unit, sizeof(unit));
	}
	return file;
}

static void each_sample_gives_its_result(void **state)
{
	FILE *list = open_test_data("samples/expected.tsv");
	char name[NAME_MAX + 1], result[NAME_MAX + 1];
	size_t count = 0;

	(void)state;
	while (fscanf(list, " %255[^\t]\t%255[^\t]%*[^\n]", name, result) == 2) {
		struct file file, retyped;

		if (count++ == 0)
			continue;
		print_message("%s\n", name);
		file = load_sample(name);
		assert_result(&file, result);
		if (strlen(file.data) == file.size) {
			retyped = retype(&file);
			assert_result(&retyped, result);
			discard(&retyped);
		}
		discard(&file);
	}
	assert_true(feof(list) && count > 1);
	fclose(list);
}

static void real_edids_read_back_from_every_format(void **state)
{
	static struct corpus_entry entry;
	FILE *corpus = open_test_data("corpus/edids.tsv");
	const char *format;

	(void)state;
	while (read_corpus_entry(corpus, &entry))
		for (size_t i = 0; (format = edidflash_format_name(i)); i++) {
			struct file file = { 0 };

			add_rendered(&file, entry.data, entry.size, format);
			assert_reads(&file, entry.data, entry.size);
		}
	fclose(corpus);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_sample_gives_its_result),
		cmocka_unit_test(real_edids_read_back_from_every_format),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
