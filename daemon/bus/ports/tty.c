#include "bus/ports/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libserialport.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

enum {
	PTY_MAJOR_FIRST = 136,
	PTY_MAJOR_LAST = 143
};

static bool is_hardware(const struct stat *status)
{
	return S_ISCHR(status->st_mode) && (major(status->st_rdev) < PTY_MAJOR_FIRST ||
					    major(status->st_rdev) > PTY_MAJOR_LAST);
}

bool tty_is_hardware(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && is_hardware(&status);
}

/* A port keeps whatever its last user left, and libserialport cannot end RTS/CTS flow control. */
static bool make_raw(int fd, int baud)
{
	struct termios settings;

	if (tcgetattr(fd, &settings) < 0)
		return false;
	cfmakeraw(&settings);
	settings.c_iflag &= ~(IXOFF | IXANY);
	settings.c_cflag &= ~(CSTOPB | CRTSCTS);
	settings.c_cflag |= CLOCAL | CREAD;
	return (!baud || cfsetspeed(&settings, baud) == 0) &&
	       tcsetattr(fd, TCSANOW, &settings) == 0;
}

/* Changes no setting. It takes flock, as TIOCEXCL would outlive the close on a pty. */
static int open_locked(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	int code = fd < 0			      ? errno
		   : !isatty(fd)		      ? ENOTTY
		   : flock(fd, LOCK_EX | LOCK_NB) < 0 ? errno
						      : 0;

	if (code && fd >= 0)
		close(fd);
	errno = code == EBUSY ? EWOULDBLOCK : code;
	return code ? -1 : fd;
}

/* Asks sysfs by the device's number, as a container may give its node any name. */
static char *sysfs_path(const struct stat *status, const char *entry)
{
	AUTO_FREE char *link = xformat("/sys/dev/char/%u:%u/%s", major(status->st_rdev),
				       minor(status->st_rdev), entry);

	return realpath(link, NULL);
}

static bool open_with_library(struct tty *tty, const char *path, int baud)
{
	/* sp_open changes settings, which would upset a program that has the port. So ask first. */
	int probe = open_locked(path);
	if (probe < 0)
		return false;
	flock(probe, LOCK_UN);
	errno = EINVAL;
	bool opened = sp_open(tty->library, SP_MODE_READ_WRITE) == SP_OK &&
		      sp_get_port_handle(tty->library, &tty->fd) == SP_OK &&
		      fcntl(tty->fd, F_SETFD, FD_CLOEXEC) == 0 &&
		      flock(tty->fd, LOCK_EX | LOCK_NB) == 0 && make_raw(tty->fd, 0) &&
		      sp_set_baudrate(tty->library, baud) == SP_OK;
	int code = errno;
	close(probe);
	errno = code;
	return opened;
}

static bool open_and_configure(struct tty *tty, const char *path, int baud)
{
	struct stat status;

	if (stat(path, &status) < 0)
		return false;
	AUTO_FREE char *class = sysfs_path(&status, "subsystem");
	AUTO_FREE char *place = sysfs_path(&status, "");
	/* Opening is enough to set some devices off, such as a watchdog. */
	errno = ENOTTY;
	if (!S_ISCHR(status.st_mode) || (class && strcmp(class, "/sys/class/tty") != 0))
		return false;
	tty->hardware = is_hardware(&status);
	tty->usb = place && strstr(place, "/usb");
	if (tty->hardware && sp_get_port_by_name(path, &tty->library) == SP_OK)
		return open_with_library(tty, path, baud);
	/* It knows neither a renamed node nor a pty, whose speed socat may pass on. */
	tty->fd = open_locked(path);
	return tty->fd >= 0 && make_raw(tty->fd, baud);
}

static void release(struct tty *tty)
{
	if (tty->fd >= 0 && tty->library)
		sp_close(tty->library);
	else if (tty->fd >= 0)
		close(tty->fd);
	if (tty->library)
		sp_free_port(tty->library);
	*tty = (struct tty){.fd = -1};
}

/* The group tty is that of terminals. Joining it would not help, as it may only write. */
static bool is_a_login_terminal(const char *path)
{
	struct group entry, *group = NULL;
	struct stat status;
	char buffer[4096];

	getgrnam_r("tty", &entry, buffer, sizeof(buffer), &group);
	return group && stat(path, &status) == 0 && status.st_gid == group->gr_gid &&
	       !(status.st_mode & S_IRGRP);
}

static void explain(char *reason, const char *path, int code)
{
	if (code == ENOTTY)
		snprintf(reason, REASON_SIZE, "not a serial port");
	else if (code == EACCES && is_a_login_terminal(path))
		snprintf(reason, REASON_SIZE, "permission denied; %s",
			 tty_is_hardware(path)
				 ? "a login shell has this port: turn it off, on a Raspberry Pi in "
				   "raspi-config under Interface Options, Serial Port"
				 : "the pty belongs to another user");
	else
		port_explain(reason, path, code);
}

bool tty_open(struct tty *tty, const char *path, int baud, char reason[REASON_SIZE])
{
	/* libserialport refuses links, and a link may point elsewhere than last time. */
	AUTO_FREE char *real = realpath(path, NULL);

	*tty = (struct tty){.fd = -1};
	if (real && open_and_configure(tty, real, baud))
		return true;
	explain(reason, path, errno);
	release(tty);
	return false;
}

void tty_close(struct tty *tty)
{
	/* Otherwise closing a stuck port waits 30 s. On a pty it would rob the reader. */
	if (tty->hardware)
		tcflush(tty->fd, TCOFLUSH);
	release(tty);
}
