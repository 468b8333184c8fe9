/* Opens a serial line as 8N1, raw, without flow control, and locks it. */
#pragma once

#include "bus/ports/port.h"

struct tty {
	int fd;			 /* does not block */
	struct sp_port *library; /* NULL where libserialport does not know the port */
	bool hardware;		 /* not a pty */
	bool usb;
};

/* Whether opening and closing the path may block. */
bool tty_is_hardware(const char *path);
bool tty_open(struct tty *tty, const char *path, int baud, char reason[REASON_SIZE]);
/* Drops whatever has not left yet. */
void tty_close(struct tty *tty);
