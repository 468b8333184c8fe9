/*
 * Holtek HT16K33: 16 bytes of LEDs on I2C, wired as digits, 14 segments or a matrix.
 *
 * A frame is one write. 21 starts the oscillator and A0 has the last row pin drive LEDs; 00 is
 * followed by the whole memory; E0 plus a level dims; 81 switches on and 80 off. Memory starts
 * random, so switching on comes last.
 */
#include "protocols/turning.h"

#include <string.h>

enum {
	MEMORY_BYTES = 16,
	DIGITS = 4,
	BRIGHTEST = 15
};

enum {
	MEMORY = 0x00,
	OSCILLATOR_ON = 0x21,
	LIGHT_OFF = 0x80,
	LIGHT_ON = 0x81,
	ROWS_DRIVE_LEDS = 0xA0,
	DIMMING = 0xE0
};

/* A matrix's wiring. */
enum {
	PLAIN,
	SHIFTED, /* the first column is on bit 7 */
	SIDEWAYS /* a byte is a column */
};

/* The colon has the middle one of five pairs of bytes. */
static void place_digits(uint8_t *memory, const uint32_t *cells)
{
	static const uint8_t places[DIGITS] = {0, 2, 6, 8};

	for (int i = 0; i < DIGITS; i++) {
		memory[places[i]] = (uint8_t)cells[i];
		memory[4] |= cells[i] & CELL_COLON ? 0x02 : 0;
	}
}

/* The board has the segments in a cell's order, but the point after them all. */
static void place_fourteen(uint8_t *memory, const uint32_t *cells)
{
	for (size_t i = 0; i < DIGITS; i++) {
		uint32_t segments = cells[i] & CELL_SEGMENTS;
		uint32_t word = (segments & 0x7F) | segments >> 8 << 7 |
				(cells[i] & CELL_POINT ? 1 << 14 : 0);
		memory[2 * i] = (uint8_t)word;
		memory[2 * i + 1] = (uint8_t)(word >> 8);
	}
}

static void place_dot(uint8_t *memory, int wiring, int x, int y)
{
	int block = x / BLOCK_SIDE, across = x % BLOCK_SIDE;

	if (wiring == SIDEWAYS)
		memory[2 * across + block] |= 0x80 >> y;
	else
		memory[2 * y + block] |=
			1 << (wiring == SHIFTED ? (across + 7) % BLOCK_SIDE : across);
}

static void place(uint8_t *memory, const struct board *board, const uint32_t *cells)
{
	switch (board->geometry.kind) {
	case CELLS_SEVEN_SEGMENTS:
		place_digits(memory, cells);
		break;
	case CELLS_FOURTEEN_SEGMENTS:
		place_fourteen(memory, cells);
		break;
	case CELLS_DOTS:
		for (int x = 0; x < board->geometry.width; x++)
			for (int y = 0; y < BLOCK_SIDE; y++)
				if (cells[x] >> y & 1)
					place_dot(memory, board->wiring, x, y);
		break;
	}
}

/* A chip that lost power answers as before but stays dark, until a refresh sets it up again. */
static void encode_module(const struct change *change, const struct turned *cells,
			  struct frames *frames)
{
	const struct picture *last = change->last, *next = change->next;
	uint8_t memory[MEMORY_BYTES] = {0}, address = change->address;
	bool all = change->knowledge != MODULE_KNOWN;

	if (all) {
		FRAME_PUT(frames_add(frames, address), OSCILLATOR_ON);
		FRAME_PUT(frames_add(frames, address), ROWS_DRIVE_LEDS);
	}
	if (all || memcmp(cells->last, cells->next, sizeof(cells->next)) != 0) {
		struct frame *frame = frames_add(frames, address);
		place(memory, change->settings->board, cells->next);
		FRAME_PUT(frame, MEMORY);
		frame_append(frame, memory, sizeof(memory));
	}
	if (all || last->dimming != next->dimming)
		FRAME_PUT(frames_add(frames, address), DIMMING + BRIGHTEST - next->dimming);
	if (all || last->off != next->off)
		FRAME_PUT(frames_add(frames, address), next->off ? LIGHT_OFF : LIGHT_ON);
}

static void encode(const struct change *changes, struct frames *frames)
{
	for (int i = 0; i < changes->settings->modules; i++) {
		struct turned cells = turn_module(changes, i);
		encode_module(&changes[i], &cells, frames);
	}
}

static const char *configure(struct settings *settings)
{
	return turning_check(settings);
}

static const struct board boards[] = {
	{"digits", {CELLS_SEVEN_SEGMENTS, DIGITS, .points = true, .colon_after = 2}},
	{"digits_large", {CELLS_SEVEN_SEGMENTS, DIGITS, .colon_after = 2}},
	{"alphanumeric", {CELLS_FOURTEEN_SEGMENTS, DIGITS, .points = true}},
	{"8x8", {CELLS_DOTS, BLOCK_SIDE, BLOCK_SIDE}, SHIFTED, MATRIX_STEP_MS},
	{"8x8_plain", {CELLS_DOTS, BLOCK_SIDE, BLOCK_SIDE}, PLAIN, MATRIX_STEP_MS},
	{"16x8", {CELLS_DOTS, 2 * BLOCK_SIDE, BLOCK_SIDE}, PLAIN, MATRIX_STEP_MS},
	{"16x8_wing", {CELLS_DOTS, 2 * BLOCK_SIDE, BLOCK_SIDE}, SIDEWAYS, MATRIX_STEP_MS},
	{0},
};

const struct model ht16k33 = {
	.name = "ht16k33",
	.title = "HT16K33",
	.boards = boards,
	.dimming_levels = BRIGHTEST,
	.switches_off = true,
	.ports = PORT_BIT(PORT_I2C),
	.rates = NO_GAP,
	.addressing =
		&(const struct addressing){"address", PORT_BIT(PORT_I2C) | PORT_BIT(PORT_VIRTUAL),
					   0x70, 0x77, 0, 0x70},
	.options = PARAMETERS(UPSIDE_DOWN_OPTION, MATRIX_OPTIONS),
	.configure = configure,
	.encode = encode,
};
