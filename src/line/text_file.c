/* SPDX-License-Identifier: MIT */
#include "line/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef __clang__
/* gcc takes the -1 of a failed iconv_open() for memory that is to be freed. */
#pragma GCC diagnostic ignored "-Wanalyzer-malloc-leak"
#endif

enum {
	MAX_FILE_SIZE = 256 * 1024,
};

static const char *wide_encoding(const char *data, size_t size)
{
	if (size >= 4 &&
	    (memcmp(data, "\xff\xfe\0\0", 4) == 0 || memcmp(data, "\0\0\xfe\xff", 4) == 0))
		return "UTF-32";
	if (size >= 2 && (memcmp(data, "\xff\xfe", 2) == 0 || memcmp(data, "\xfe\xff", 2) == 0))
		return "UTF-16";
	return NULL;
}

/* @text has room for twice @size, which no conversion passes. Returns its length, or -1. */
static ssize_t to_utf8(char *data, size_t size, char *text)
{
	const char *encoding = wide_encoding(data, size);
	size_t room = 2 * size, converted;
	iconv_t converter;
	char *end = text;

	if (!encoding)
		return (char *)mempcpy(text, data, size) - text;
	converter = iconv_open("UTF-8", encoding);
	if ((intptr_t)converter == -1)
		return -1;
	converted = iconv(converter, &data, &size, &end, &room);
	iconv_close(converter);
	return converted == (size_t)-1 ? -1 : end - text;
}

static void tidy(char *text)
{
	const char *next = text + (strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);

	while (*next) {
		char character = *next++;

		if (character == '\xc2' && *next == '\xa0') {
			*text++ = ' ';
			next++;
		} else if (character != '\r') {
			*text++ = character;
		} else if (*next != '\n') {
			*text++ = '\n';
		}
	}
	*text = '\0';
}

static const char *read_into(const char *path, char *data, char *text)
{
	FILE *file = fopen(path, "re");
	ssize_t length;
	size_t size;
	int error;

	if (!file)
		return strerror(errno);
	size = fread(data, 1, MAX_FILE_SIZE + 1, file);
	error = ferror(file) ? errno : 0;
	fclose(file);
	if (error)
		return strerror(error);
	if (size > MAX_FILE_SIZE)
		return "it is longer than 256 KiB";
	length = to_utf8(data, size, text);
	if (length < 0 || strlen(text) != (size_t)length)
		return "it is not text; save it as UTF-8";
	tidy(text);
	return NULL;
}

char *read_text_file(const char *path, struct verdict *verdict)
{
	char *data = malloc(MAX_FILE_SIZE + 1), *text = calloc(MAX_FILE_SIZE + 1, 2);
	const char *problem = data && text ? read_into(path, data, text) : strerror(ENOMEM);

	free(data);
	if (!problem)
		return text;
	fail(verdict, EDIDFLASH_BAD_ARGUMENT, "bad-job", "%s cannot be read: %s.", path, problem);
	free(text);
	return NULL;
}
