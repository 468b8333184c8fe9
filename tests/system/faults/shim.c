/*
 * Preloaded into the daemon, to play faults that would otherwise need root or a network. A fault
 * lasts while a file of its name is in the folder $FAULTS.
 */
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netdb.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

/* Counts each time that it strikes with a byte in the file. */
static bool strikes(const char *fault)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", getenv("FAULTS"), fault);
	int fd = openat(AT_FDCWD, path, O_WRONLY | O_APPEND | O_CLOEXEC);
	if (fd < 0)
		return false;
	bool counted = write(fd, ".", 1) == 1;
	close(fd);
	return counted;
}

static void hang_during(const char *fault)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", getenv("FAULTS"), fault);
	if (strikes(fault))
		while (access(path, F_OK) == 0)
			usleep(50000);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */

/* No name reaches a resolver. localhost is both ::1 and 127.0.0.1, whatever the machine says. */
int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
		struct addrinfo **found)
{
	if (strcmp(name, "127.0.0.1") == 0)
		return REAL(getaddrinfo)(name, service, hints, found);
	hang_during("lookup-hangs");
	if (strcmp(name, "localhost") != 0 || strikes("lookup-fails"))
		return EAI_NONAME;
	return REAL(getaddrinfo)(NULL, service ? service : "0", hints, found);
}

int open(const char *path, int flags, ...)
{
	va_list arguments;

	if (!(flags & O_CREAT))
		return openat(AT_FDCWD, path, flags);
	if (strikes("disk-read-only")) {
		errno = EROFS;
		return -1;
	}
	va_start(arguments, flags);
	int fd = openat(AT_FDCWD, path, flags, va_arg(arguments, mode_t));
	va_end(arguments);
	if (fd < 0 || !strikes("disk-full"))
		return fd;
	/* As on a full disk, the file is made or emptied, and then takes nothing. */
	close(fd);
	return openat(AT_FDCWD, "/dev/full", O_WRONLY | O_CLOEXEC);
}

int rename(const char *from, const char *to)
{
	if (!strikes("disk-read-only"))
		return renameat(AT_FDCWD, from, AT_FDCWD, to);
	errno = EROFS;
	return -1;
}

int fsync(int fd)
{
	hang_during("disk-hangs");
	return REAL(fsync)(fd);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
