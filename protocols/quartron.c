/*
 * The four-digit display of the QUARTRON and JUWEL ranges, on three GPIO lines.
 *
 * A frame is 20 bits, high bit first: a nibble of points, then a glyph code for each digit,
 * both from the left. 12.34 is 0x41234.
 */
#include "protocols/frame.h"

enum {
	DIGITS = 4
};

static void put_telegram(struct frame *frame, int points, const uint8_t *codes)
{
	FRAME_PUT(frame, points, codes[0] << 4 | codes[1], codes[2] << 4 | codes[3]);
	frame->skip_bits = 4;
}

static void encode(const struct change *change, struct frames *frames)
{
	uint8_t codes[DIGITS];
	int points = 0;

	if (!change_redraws(change))
		return;
	for (int i = 0; i < DIGITS; i++) {
		codes[i] = cell_code(change->next->cells[i]);
		points = points << 1 | ((change->next->cells[i] & CELL_POINT) != 0);
	}
	put_telegram(frames_add(frames, change->address), points, codes);
}

static const char *encode_codes(const struct command *command, struct frame *frame)
{
	put_telegram(frame, command->arguments[1].number, command->arguments[0].bytes);
	return NULL;
}

/* The datasheet's table is lost. These are assumed, and the glyphs option corrects them. */
static const struct glyph glyphs[] = {
	{'0', 0, 0x3F}, {'1', 1, 0x06}, {'2', 2, 0x5B}, {'3', 3, 0x4F},
	{'4', 4, 0x66}, {'5', 5, 0x6D}, {'6', 6, 0x7D}, {'7', 7, 0x07},
	{'8', 8, 0x7F}, {'9', 9, 0x6F}, {' ', 15, 0},	{0},
};

static const struct command_type commands[] = {
	{"codes", "Show raw glyph codes, to find out what they look like", 0, COMMAND_TAKES_OVER,
	 encode_codes,
	 PARAMETERS(
		 {"codes", PARAMETER_LIST, 0, 15, "From the left", .min_length = DIGITS,
		  .max_length = DIGITS},
		 {"dots", PARAMETER_INTEGER, 0, 15, "8 is the leftmost point", .optional = true})},
	{0},
};

const struct model quartron = {
	.name = "quartron",
	.title = "QUARTRON",
	.boards = ONE_BOARD(CELLS_SEVEN_SEGMENTS, DIGITS, .points = true),
	.glyphs = glyphs,
	.ports = PORT_BIT(PORT_GPIO),
	.waveform = WAVEFORM_THREE_WIRE,
	/* No gap is stated. This one leaves enable high for long enough to pass a level shifter. */
	.rates = (const struct rate[]){{0, 1000}},
	.options = PARAMETERS({"glyphs", PARAMETER_GLYPHS, 0, 15, "Characters and their codes",
			       .optional = true, .max_length = 16}),
	.commands = commands,
	.encode = encode,
};
