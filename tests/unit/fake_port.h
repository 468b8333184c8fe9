/*
 * Stands in for the real ports, as a line with SC4DliteA modules on it. It works out for itself
 * when each frame's last stop bit leaves, and aborts on a frame that comes too soon after.
 */
#pragma once

#include "bus/ports/port.h"

enum {
	WIRES = 8
};

struct logged_frame {
	uint8_t bytes[MODULE_BYTES];
	int length;
	uint8_t address;
	usec at;
};

struct fake_module {
	char text[9]; /* digits, minus and points; ? for other shapes */
	bool dim;
	long pictures;
	usec drawn_at;
};

struct wire {
	/* For the test to set. */
	bool unplugged;
	bool usb;
	usec write_cost;
	usec (*gap_after)(const struct frame *frame); /* for other modules than the SC4DliteA */
	uint8_t missing;			      /* an I2C address that does not answer */
	usec lag; /* the kernel keeps the next frame for this much longer */

	bool open;
	int opens;
	long frames, unanswered;
	struct logged_frame log[512]; /* frame n is at n % 512 */
	usec started_at, ends_at, gap;
	struct fake_module modules[ADDRESS_COUNT];
	struct port *port;
};

/* A serial bus whose device is /wire/N uses wires[N]. */
extern struct wire wires[WIRES];

/* As when the adapter is pulled out. */
void wire_unplug(struct wire *wire);
