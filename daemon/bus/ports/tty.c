#include "bus/ports/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <stdio.h>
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
static bool make_raw(int fd, int pty_baud)
{
	struct termios settings;

	if (tcgetattr(fd, &settings) < 0)
		return false;
	cfmakeraw(&settings);
	settings.c_iflag &= ~(IXOFF | IXANY);
	settings.c_cflag &= ~(CSTOPB | CRTSCTS);
	settings.c_cflag |= CLOCAL | CREAD;
	return (!pty_baud || cfsetspeed(&settings, pty_baud) == 0) &&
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

static bool open_hardware(struct tty *tty, const char *path, int baud)
{
	if (sp_get_port_by_name(path, &tty->hardware) != SP_OK) {
		errno = ENOTTY;
		return false;
	}
	tty->usb = sp_get_port_transport(tty->hardware) == SP_TRANSPORT_USB;

	/* sp_open changes settings, which would upset a program that has the port. So ask first. */
	int probe = open_locked(path);
	if (probe < 0)
		return false;
	flock(probe, LOCK_UN);
	errno = EINVAL;
	bool opened = sp_open(tty->hardware, SP_MODE_READ_WRITE) == SP_OK &&
		      sp_get_port_handle(tty->hardware, &tty->fd) == SP_OK &&
		      fcntl(tty->fd, F_SETFD, FD_CLOEXEC) == 0 &&
		      flock(tty->fd, LOCK_EX | LOCK_NB) == 0 && make_raw(tty->fd, 0) &&
		      sp_set_baudrate(tty->hardware, baud) == SP_OK;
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
	errno = ENOTTY;
	if (!S_ISCHR(status.st_mode))
		return false;
	if (is_hardware(&status))
		return open_hardware(tty, path, baud);
	/* libserialport cannot open a pty. It has no wire, but socat may pass its speed on. */
	tty->fd = open_locked(path);
	return tty->fd >= 0 && make_raw(tty->fd, baud);
}

static void release(struct tty *tty)
{
	if (tty->fd >= 0 && tty->hardware)
		sp_close(tty->hardware);
	else if (tty->fd >= 0)
		close(tty->fd);
	if (tty->hardware)
		sp_free_port(tty->hardware);
	*tty = (struct tty){.fd = -1};
}

bool tty_open(struct tty *tty, const char *path, int baud, char reason[REASON_SIZE])
{
	/* libserialport refuses links, and a link may point elsewhere than last time. */
	AUTO_FREE char *real = realpath(path, NULL);

	*tty = (struct tty){.fd = -1};
	if (real && open_and_configure(tty, real, baud))
		return true;
	if (errno == ENOTTY)
		snprintf(reason, REASON_SIZE, "not a serial port");
	else
		port_explain(reason, path, errno);
	release(tty);
	return false;
}

void tty_close(struct tty *tty)
{
	/* Otherwise closing a stuck port waits 30 s. On a pty it would rob the reader. */
	if (tty->hardware)
		sp_flush(tty->hardware, SP_BUF_OUTPUT);
	release(tty);
}
