#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

int file_read(const char *path, size_t limit, char **bytes, size_t *length)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	size_t capacity = 0, size = 0;
	char *buffer = NULL;
	ssize_t got = 1;

	if (fd < 0)
		return errno;
	while (got > 0 && size <= limit) {
		if (size == capacity) {
			capacity = MAX(2 * capacity, 4096);
			buffer = xresize(buffer, capacity + 1, 1);
		}
		got = read(fd, buffer + size, capacity - size);
		size += MAX(got, 0);
	}
	int code = got < 0 ? errno : size > limit ? EFBIG : 0;
	close(fd);
	if (code) {
		free(buffer);
		return code;
	}
	buffer[size] = 0;
	*bytes = buffer;
	*length = size;
	return 0;
}

bool file_is_special(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

static int write_all(int fd, const char *text)
{
	for (size_t left = strlen(text); left;) {
		ssize_t written = write(fd, text, left);
		if (written < 0)
			return errno;
		text += written;
		left -= written;
	}
	return 0;
}

int file_append(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, 0600);

	if (fd < 0)
		return errno;

	int code = write_all(fd, text);
	close(fd);
	return code;
}

static int write_synced(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0600);

	if (fd < 0)
		return errno;

	int code = write_all(fd, text);
	if (!code && fsync(fd) < 0)
		code = errno;
	if (close(fd) < 0 && !code)
		code = errno;
	return code;
}

static int sync_folder_of(const char *path)
{
	AUTO_FREE char *copy = xstrdup(path);
	int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd < 0)
		return errno;
	/* Some file systems cannot sync a folder. */
	int code = fsync(fd) < 0 && errno != EINVAL ? errno : 0;
	close(fd);
	return code;
}

int file_replace(const char *path, const char *text)
{
	AUTO_FREE char *draft = xformat("%s.new", path);
	int code = write_synced(draft, text);

	if (!code && rename(draft, path) < 0)
		code = errno;
	if (!code)
		return sync_folder_of(path);
	unlink(draft);
	return code;
}
