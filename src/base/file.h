/* SPDX-License-Identifier: MIT */
/* Whole files. A function returns 0 or a negative errno unless it says otherwise. */
#ifndef EF_BASE_FILE_H
#define EF_BASE_FILE_H

#include <stddef.h>

/*
 * Reads to the end into @data, which the caller frees and which has a NUL after its @size bytes.
 * More than @limit bytes is -EFBIG, for a regular file before anything is read.
 */
int ef_read_fd(int fd, size_t limit, char **data, size_t *size);
int ef_read_file(const char *path, size_t limit, char **data, size_t *size);

int ef_write_all(int fd, const void *data, size_t size);

/* Returns N if @path is, or links to, the node of /dev/i2c-N; else -1. */
int ef_i2c_node_number(const char *path);

/* Makes a file's content, or a directory's entries, durable. */
int ef_sync(const char *path);

/*
 * Replaces the file that @path names or links to, atomically and durably, keeping its mode. A
 * pipe or a terminal is written to; an I2C device or a disk is -ENOTSUP.
 */
int ef_replace_file(const char *path, const void *data, size_t size);

#endif
