/* A waveform says how a frame goes out on GPIO lines, one move at a time. It touches no line. */
#pragma once

#include "config/config.h"

/* Sets of lines. */
enum {
	ENABLE = 1 << LINE_ENABLE,
	CLOCK = 1 << LINE_CLOCK,
	DATA = 1 << LINE_DATA,
};

enum expectation {
	EXPECT_NOTHING,
	EXPECT_IDLE, /* data is high, as nobody pulls it */
	EXPECT_ACK,  /* data is low, as the chip pulls it */
};

struct move {
	uint8_t levels;	 /* the lines that are high from now on */
	uint8_t hold_us; /* at least this long */
	uint8_t expects; /* an enum expectation, for the end of that time */
};

/* The moves of one frame. Its room grows as needed; the owner frees move. */
struct moves {
	struct move *move;
	int count, room;
	int ending; /* where to go on when an expectation fails, so that the lines come to rest */
};

struct waveform_ops {
	unsigned idle;	 /* the lines that are high between frames */
	bool open_drain; /* a line is pulled low or released, so the chip can answer */
	void (*compose)(const struct frame *frame, struct moves *moves);
};

extern const struct waveform_ops three_wire, two_wire;

static inline void moves_add(struct moves *moves, unsigned levels, int hold_us,
			     enum expectation expects)
{
	if (moves->count == moves->room) {
		moves->room = 2 * moves->room + 64;
		moves->move = xresize(moves->move, moves->room, sizeof(*moves->move));
	}
	moves->move[moves->count++] = (struct move){levels, hold_us, expects};
}
