/*
 * Maxim MAX7219: eight digits or an 8x8 matrix to a chip, and a chain of chips on SPI.
 *
 * A frame is one pulse of LOAD. It holds a word for each chip, the farthest first: a register and
 * its value, or 00 00 for a chip that has nothing to do. Registers 1 to 8 are the picture's lines.
 */
#include "protocols/turning.h"

enum {
	LINES = 8,
	CHIPS_MAX = 32,
	BRIGHTEST = 15
};

enum {
	NO_OPERATION = 0x00,
	FIRST_LINE = 0x01,
	DECODE_MODE = 0x09,
	INTENSITY = 0x0A,
	SCAN_LIMIT = 0x0B,
	SWITCHED_ON = 0x0C,
	DISPLAY_TEST = 0x0F,
	REGISTERS
};

enum {
	OPTION_CHIPS = TURNING_OPTIONS,
	OPTION_REVERSE
};

/* A matrix's wiring. Without these, line 1 is the top row and bit 0 the left dot. */
enum {
	LINES_ARE_COLUMNS = 1,
	LINES_REVERSED = 2,
	BITS_REVERSED = 4
};

/* The rightmost digit is line 1, with the point in bit 7 and a to g in bits 6 to 0. */
static uint8_t digit_line(const uint32_t *cells, int line)
{
	uint32_t cell = cells[LINES - 1 - line];
	uint8_t byte = cell & CELL_POINT;

	for (int segment = 0; segment < 7; segment++)
		byte |= (cell >> segment & 1) << (6 - segment);
	return byte;
}

static uint8_t matrix_line(const uint32_t *cells, int line, int wiring)
{
	int along = wiring & LINES_REVERSED ? LINES - 1 - line : line;
	uint8_t byte = 0;

	for (int i = 0; i < LINES; i++) {
		uint32_t dots = wiring & LINES_ARE_COLUMNS ? cells[along] >> i : cells[i] >> along;
		byte |= (dots & 1) << (wiring & BITS_REVERSED ? LINES - 1 - i : i);
	}
	return byte;
}

static void fill_registers(uint8_t *registers, const struct settings *settings,
			   const struct picture *picture, const uint32_t *cells)
{
	for (int line = 0; line < LINES; line++)
		registers[FIRST_LINE + line] =
			settings->geometry.kind == CELLS_DOTS
				? matrix_line(cells, line, settings->board->wiring)
				: digit_line(cells, line);
	registers[DECODE_MODE] = registers[DISPLAY_TEST] = 0;
	registers[SCAN_LIMIT] = LINES - 1;
	registers[INTENSITY] = BRIGHTEST - picture->dimming;
	registers[SWITCHED_ON] = !picture->off;
}

struct chip {
	bool known;
	uint8_t last[REGISTERS], next[REGISTERS];
};

static bool needs(const struct chip *chip, uint8_t number)
{
	return !chip->known || chip->last[number] != chip->next[number];
}

static void send_register(const struct chip *chips, int count, uint8_t number,
			  struct frames *frames)
{
	bool needed = false;

	for (int i = 0; i < count; i++)
		needed |= needs(&chips[i], number);
	if (!needed)
		return;

	struct frame *frame = frames_add(frames, 0);
	for (int i = 0; i < count; i++)
		if (needs(&chips[i], number))
			FRAME_PUT(frame, number, chips[i].next[number]);
		else
			FRAME_PUT(frame, NO_OPERATION, 0);
}

/*
 * These chips garble or go dark after hours, so a refresh sends every register again. Each gets
 * the value that it should already have, which cannot flicker.
 */
static void encode(const struct change *changes, struct frames *frames)
{
	static const uint8_t sequence[] = {
		DISPLAY_TEST, SCAN_LIMIT, DECODE_MODE, INTENSITY, 1, 2, 3, 4, 5, 6, 7, 8,
		SWITCHED_ON};
	const struct settings *settings = changes->settings;
	int count = settings->modules;
	bool reversed = settings->options[OPTION_REVERSE].number !=
			settings->options[OPTION_UPSIDE_DOWN].number;
	struct chip chips[CHIPS_MAX];

	for (int i = 0; i < count; i++) {
		struct chip *chip = &chips[reversed ? count - 1 - i : i];
		struct turned cells = turn_module(changes, i);
		chip->known = changes[i].knowledge == MODULE_KNOWN;
		fill_registers(chip->last, settings, changes[i].last, cells.last);
		fill_registers(chip->next, settings, changes[i].next, cells.next);
	}
	for (size_t i = 0; i < sizeof(sequence); i++)
		send_register(chips, count, sequence[i], frames);
}

static const char *configure(struct settings *settings)
{
	settings->modules = settings->options[OPTION_CHIPS].number;
	return turning_check(settings);
}

static const struct board boards[] = {
	{"digits", {CELLS_SEVEN_SEGMENTS, LINES, .points = true}},
	{"fc16", {CELLS_DOTS, LINES, LINES}, BITS_REVERSED, MATRIX_STEP_MS},
	{"icstation", {CELLS_DOTS, LINES, LINES}, LINES_REVERSED, MATRIX_STEP_MS},
	{"parola", {CELLS_DOTS, LINES, LINES}, 0, MATRIX_STEP_MS},
	{"generic",
	 {CELLS_DOTS, LINES, LINES},
	 LINES_ARE_COLUMNS | LINES_REVERSED | BITS_REVERSED,
	 MATRIX_STEP_MS},
	{0},
};

static const struct parameter options[] = {
	UPSIDE_DOWN_OPTION,
	MATRIX_OPTIONS,
	[OPTION_CHIPS] = {"chips", PARAMETER_INTEGER, 1, CHIPS_MAX, "How many are chained",
			  .optional = true, .fallback = 1},
	[OPTION_REVERSE] = {"reverse", PARAMETER_BOOLEAN,
			    .help = "The farthest chip is on the right", .optional = true},
	{0},
};

const struct model max7219 = {
	.name = "max7219",
	.title = "MAX7219",
	.boards = boards,
	.dimming_levels = BRIGHTEST,
	.switches_off = true,
	.ports = PORT_BIT(PORT_SPI),
	.rates = NO_GAP,
	.options = options,
	.configure = configure,
	.encode = encode,
};
