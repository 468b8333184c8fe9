/*
 * Clock and data, both open-drain and high at rest. While the clock is high, data falls for a start
 * and rises for a stop. Bits go from the lowest and are taken as the clock rises. The chip
 * acknowledges each byte by pulling data low during a ninth clock.
 */
#include "bus/ports/waveform.h"

enum {
	/* Many boards have 10 nF on a line, which its 10 kilohm pull-up charges in 120 us. */
	RELEASED_US = 150,
	/* A pulled line is down at once, but such boards have failed with 50 us. */
	PULLED_US = 100,
	/* Lets the clock get down before data does, which would otherwise be a start. */
	FALL_US = 5,
};

/* One low and one high of the clock. was_low says whether data may have been low before. */
static void add_clock(struct moves *moves, unsigned data, bool was_low, enum expectation expects)
{
	unsigned before = moves->move[moves->count - 1].levels & DATA;

	/* A line rises slowly enough to be released right after the clock is pulled. */
	if (data != before)
		moves_add(moves, before, data ? 0 : FALL_US, EXPECT_NOTHING);
	moves_add(moves, data, data && was_low ? RELEASED_US : PULLED_US, EXPECT_NOTHING);
	moves_add(moves, data | CLOCK, RELEASED_US, expects);
}

static void add_byte(struct moves *moves, uint8_t byte)
{
	bool was_low = true; /* after a start or an ACK */

	for (int bit = 0; bit < 8; bit++) {
		unsigned data = byte >> bit & 1 ? DATA : 0;

		add_clock(moves, data, was_low, EXPECT_NOTHING);
		was_low = !data;
	}
	add_clock(moves, DATA, was_low, EXPECT_ACK);
}

static void compose(const struct frame *frame, struct moves *moves)
{
	/* A data line that is stuck low would pass for an ACK. */
	moves_add(moves, CLOCK | DATA, 0, EXPECT_IDLE);
	moves_add(moves, CLOCK, PULLED_US, EXPECT_NOTHING);
	for (int i = 0; i < frame->length; i++)
		add_byte(moves, frame->bytes[i]);
	/* The stop's clock also frees a chip that the last user left in the middle of an ACK. */
	moves->ending = moves->count;
	add_clock(moves, 0, true, EXPECT_NOTHING);
	moves_add(moves, CLOCK | DATA, RELEASED_US, EXPECT_NOTHING);
}

const struct waveform_ops two_wire = {.idle = CLOCK | DATA, .open_drain = true, .compose = compose};
