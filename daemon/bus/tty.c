#include "bus/tty.h"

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

/* A pty has no wire, but socat and the like may pass its speed on. */
static bool configure_pty(int fd, int baud)
{
	struct termios settings;

	if (tcgetattr(fd, &settings) < 0)
		return false;
	cfmakeraw(&settings);
	settings.c_iflag &= ~(IXOFF | IXANY);
	settings.c_cflag &= ~(CSTOPB | CRTSCTS);
	settings.c_cflag |= CLOCAL | CREAD;
	return cfsetspeed(&settings, baud) == 0 && tcsetattr(fd, TCSANOW, &settings) == 0;
}

/* A port keeps whatever its last user left, so everything is set. */
static bool configure_hardware(struct sp_port *port, int baud)
{
	errno = EINVAL;
	return sp_set_baudrate(port, baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
	       sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
	       sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK;
}

static bool open_hardware(struct tty *tty, const char *path)
{
	if (sp_get_port_by_name(path, &tty->hardware) != SP_OK) {
		errno = ENOTTY;
		return false;
	}
	tty->usb = sp_get_port_transport(tty->hardware) == SP_TRANSPORT_USB;
	return sp_open(tty->hardware, SP_MODE_READ_WRITE) == SP_OK &&
	       sp_get_port_handle(tty->hardware, &tty->fd) == SP_OK &&
	       fcntl(tty->fd, F_SETFD, FD_CLOEXEC) == 0;
}

static bool open_and_configure(struct tty *tty, const char *path, int baud)
{
	struct stat status;

	if (stat(path, &status) < 0)
		return false;
	errno = ENOTTY;
	if (!S_ISCHR(status.st_mode))
		return false;
	/* libserialport cannot open a pty. */
	if (!is_hardware(&status))
		tty->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	else if (!open_hardware(tty, path))
		return false;
	/* TIOCEXCL would outlive the close on a pty. */
	if (tty->fd < 0 || flock(tty->fd, LOCK_EX | LOCK_NB) < 0)
		return false;
	return tty->hardware ? configure_hardware(tty->hardware, baud)
			     : configure_pty(tty->fd, baud);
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
	/* libserialport refuses links, and a link may have been pointed elsewhere since last time.
	 */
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
