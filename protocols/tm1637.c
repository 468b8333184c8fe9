/*
 * Titan Micro TM1637: up to six digits, on a clock and a data line of its own.
 *
 * A frame is one transaction, and a picture takes three: 40 says that addresses rise, C0 is
 * followed by a byte for each address (a to g in bits 0 to 6, the point or colon in bit 7), and
 * 88 plus a level switches on, or 80 off. There is no other set-up, so each picture is a whole one.
 */
#include "protocols/turning.h"

enum {
	WRITE_RISING = 0x40,
	FIRST_ADDRESS = 0xC0,
	LIGHT_OFF = 0x80,
	LIGHT_ON = 0x88,
	BRIGHTEST = 7
};

enum {
	IN_ORDER,
	THREES_REVERSED /* from the left: 2 1 0 5 4 3 */
};

static void draw(const struct change *change, struct frames *frames)
{
	const struct settings *settings = change->settings;
	struct turned cells = turn_module(change, 0);

	FRAME_PUT(frames_add(frames, 0), WRITE_RISING);

	struct frame *frame = frames_add(frames, 0);
	FRAME_PUT(frame, FIRST_ADDRESS);
	for (int address = 0; address < settings->geometry.width; address++) {
		int place = settings->board->wiring == IN_ORDER ? address
								: address + 2 - 2 * (address % 3);
		uint32_t cell = cells.next[place];
		FRAME_PUT(frame, (uint8_t)cell | (cell & CELL_COLON ? CELL_POINT : 0));
	}
}

static void encode(const struct change *change, struct frames *frames)
{
	const struct picture *next = change->next;

	if (change_redraws(change))
		draw(change, frames);
	if (change_redraws(change) || change_relights(change))
		FRAME_PUT(frames_add(frames, 0),
			  next->off ? LIGHT_OFF : LIGHT_ON + BRIGHTEST - next->dimming);
}

static const struct board boards[] = {
	{"clock", {CELLS_SEVEN_SEGMENTS, 4, .colon_after = 2}, IN_ORDER},
	{"points", {CELLS_SEVEN_SEGMENTS, 4, .points = true}, IN_ORDER},
	{"six", {CELLS_SEVEN_SEGMENTS, 6, .points = true}, THREES_REVERSED},
	{"six_in_order", {CELLS_SEVEN_SEGMENTS, 6, .points = true}, IN_ORDER},
	{0},
};

const struct model tm1637 = {
	.name = "tm1637",
	.title = "TM1637",
	.boards = boards,
	.dimming_levels = BRIGHTEST,
	.switches_off = true,
	.ports = PORT_BIT(PORT_GPIO),
	.waveform = WAVEFORM_TWO_WIRE,
	.rates = NO_GAP,
	.options = PARAMETERS(UPSIDE_DOWN_OPTION),
	.encode = encode,
};
