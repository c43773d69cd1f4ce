/* SPDX-License-Identifier: MIT */
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/macros.h"

enum {
	I2C_DEV_MAJOR = 89,
	FIRST_CAPACITY = 4096,
	TEMPORARY_NAME_TRIES = 1000,
};

int ef_read_fd(int fd, size_t limit, char **data, size_t *size)
{
	size_t wanted = FIRST_CAPACITY, capacity = 0, used = 0;
	char *buffer = NULL;
	struct stat st;
	int error;

	if (fstat(fd, &st) == 0 && S_ISREG(st.st_mode)) {
		if ((unsigned long long)st.st_size > limit)
			return -EFBIG;
		wanted = MAX(wanted, (size_t)st.st_size + 1);
	}
	for (;;) {
		ssize_t got;

		if (used == capacity) {
			char *grown;

			capacity = MIN(MAX(wanted, 2 * capacity), limit + 1);
			grown = realloc(buffer, capacity);
			if (!grown) {
				error = -ENOMEM;
				break;
			}
			buffer = grown;
		}
		got = TEMP_FAILURE_RETRY(read(fd, buffer + used, capacity - used));
		if (got == 0) {
			buffer[used] = '\0';
			*data = buffer;
			*size = used;
			return 0;
		}
		if (got < 0 || (used += (size_t)got) > limit) {
			error = got < 0 ? -errno : -EFBIG;
			break;
		}
	}
	free(buffer);
	return error < 0 ? error : -EIO;
}

int ef_read_file(const char *path, size_t limit, char **data, size_t *size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	int result;

	if (fd < 0)
		return -errno;
	result = ef_read_fd(fd, limit, data, size);
	close(fd);
	return result;
}

int ef_write_all(int fd, const void *data, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t put = TEMP_FAILURE_RETRY(write(fd, (const char *)data + done, size - done));

		if (put < 0)
			return -errno;
		done += (size_t)put;
	}
	return 0;
}

int ef_i2c_node_number(const char *path)
{
	struct stat st;

	if (stat(path, &st) < 0 || !S_ISCHR(st.st_mode) || major(st.st_rdev) != I2C_DEV_MAJOR)
		return -1;
	return (int)minor(st.st_rdev);
}

int ef_sync(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	int result;

	if (fd < 0)
		return -errno;
	/* EINVAL: the file system has no such thing as a directory sync. */
	result = fsync(fd) == 0 || errno == EINVAL ? 0 : -errno;
	close(fd);
	return result;
}

static int write_stream(const char *path, const struct stat *st, const void *data, size_t size)
{
	int fd, result;

	if (S_ISBLK(st->st_mode) || ef_i2c_node_number(path) >= 0)
		return -ENOTSUP;
	fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
	if (fd < 0)
		return -errno;
	result = ef_write_all(fd, data, size);
	close(fd);
	return result;
}

/* Not mkstemp(): its mode 0600 ignores the umask, which a library cannot safely ask for. */
static int create_temporary(const char *directory, char path[static PATH_MAX])
{
	for (int i = 0; i < TEMPORARY_NAME_TRIES; i++) {
		int fd;

		if (snprintf(path, PATH_MAX, "%s/.edidflash-%d-%d", directory, getpid(), i) >=
		    PATH_MAX)
			return -ENAMETOOLONG;
		fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
		if (fd >= 0)
			return fd;
		if (errno != EEXIST)
			break;
	}
	return -errno;
}

static int fill(int fd, const struct stat *old, const void *data, size_t size)
{
	int result = ef_write_all(fd, data, size);

	if (result < 0)
		return result;
	/* FAT has no modes, and that is no reason to fail. */
	if (old)
		(void)fchmod(fd, old->st_mode & 0777);
	return fsync(fd) < 0 ? -errno : 0;
}

int ef_replace_file(const char *path, const void *data, size_t size)
{
	char target[PATH_MAX], parent[PATH_MAX], temporary[PATH_MAX];
	const char *directory;
	struct stat st;
	const struct stat *old = stat(path, &st) == 0 ? &st : NULL;
	int fd, result;

	if (old && !S_ISREG(old->st_mode))
		return write_stream(path, old, data, size);
	if (old && realpath(path, target))
		path = target;
	if (snprintf(parent, sizeof(parent), "%s", path) >= PATH_MAX)
		return -ENAMETOOLONG;
	directory = dirname(parent);

	fd = create_temporary(directory, temporary);
	if (fd < 0)
		return fd;
	result = fill(fd, old, data, size);
	if (close(fd) < 0 && result == 0)
		result = -errno;
	if (result == 0 && rename(temporary, path) < 0)
		result = -errno;
	if (result == 0)
		return ef_sync(directory);
	unlink(temporary);
	return result;
}
