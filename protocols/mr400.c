/*
 * Microbot MR400-012.1: four digits of fixed glyphs with a colon and an apostrophe, on a serial
 * line or I2C.
 *
 * Each byte stands alone: two bits of set (0 hex, 1 special, 2 marks), two of position counted
 * from the right, and four of code. In the marks byte the points count from the left instead.
 */
#include "protocols/frame.h"

enum {
	DIGITS = 4,
	APOSTROPHE_AFTER = 3, /* assumed: the datasheet does not say */
	GAP_US = 3000
};
enum {
	SPECIAL = 0x40,
	MARKS = 0x80,
	COLON = 0x10,
	APOSTROPHE = 0x20,
	POSITION_SHIFT = 4
};

static uint8_t marks_byte(const struct picture *picture)
{
	uint8_t byte = MARKS;

	for (int i = 0; i < DIGITS; i++) {
		if (picture->cells[i] & CELL_POINT)
			byte |= 1 << i;
		if (picture->cells[i] & CELL_COLON)
			byte |= COLON;
		if (picture->cells[i] & CELL_APOSTROPHE)
			byte |= APOSTROPHE;
	}
	return byte;
}

static void encode_module(const struct change *change, struct frames *frames)
{
	const struct picture *last = change->last, *next = change->next;
	bool all = change->knowledge != MODULE_KNOWN;

	if (!change_redraws(change))
		return;
	struct frame *frame = frames_add(frames, change->address);
	frame->bytewise = true;
	for (int i = 0; i < DIGITS; i++) {
		uint8_t code = cell_code(next->cells[i]);

		if (all || code != cell_code(last->cells[i]))
			FRAME_PUT(frame, code | (DIGITS - 1 - i) << POSITION_SHIFT);
	}
	if (all || marks_byte(next) != marks_byte(last))
		FRAME_PUT(frame, marks_byte(next));
	/* Two characters may share a code. */
	if (frame->length == 0)
		frames->count--;
}

static void encode(const struct change *changes, struct frames *frames)
{
	for (int i = 0; i < changes->settings->modules; i++)
		encode_module(&changes[i], frames);
}

static const char *encode_digit(const struct command *command, struct frame *frame)
{
	const struct value *arguments = command->arguments;

	FRAME_PUT(frame, arguments[0].number << POSITION_SHIFT | arguments[1].number * SPECIAL |
				 arguments[2].number);
	return NULL;
}

static const char *encode_marks(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, MARKS | command->arguments[0].number);
	return NULL;
}

static const char *configure(struct settings *settings)
{
	settings->geometry.apostrophe_after = settings->options[0].number;
	return NULL;
}

/* A code here includes its set. O and I borrow the digits. */
static const struct glyph glyphs[] = {
	{'0', 0x00, 0x3F},
	{'1', 0x01, 0x06},
	{'2', 0x02, 0x5B},
	{'3', 0x03, 0x4F},
	{'4', 0x04, 0x66},
	{'5', 0x05, 0x6D},
	{'6', 0x06, 0x7D},
	{'7', 0x07, 0x07},
	{'8', 0x08, 0x7F},
	{'9', 0x09, 0x6F},
	{'a', 0x0A, 0x5F},
	{'b', 0x0B, 0x7C},
	{'C', 0x0C, 0x39},
	{'d', 0x0D, 0x5E},
	{'E', 0x0E, 0x79},
	{'F', 0x0F, 0x71},
	{'H', 0x40, 0x76},
	{'L', 0x41, 0x38},
	{'P', 0x42, 0x73},
	{'S', 0x43, 0x6D},
	{'U', 0x44, 0x3E},
	{'h', 0x45, 0x74},
	{'c', 0x46, 0x58},
	{'o', 0x47, 0x5C},
	{' ', 0x48, 0x00},
	{'-', 0x49, 0x40},
	{'_', 0x4A, 0x08},
	{OVERLINE, 0x4B, 0x01},
	{0, 0x4C, 0x02},
	{0, 0x4D, 0x04},
	{0, 0x4E, 0x10},
	{0, 0x4F, 0x20},
	{'O', 0x00, 0x3F},
	{'I', 0x01, 0x06},
	{0},
};

static const struct command_type commands[] = {
	{"digit", "Set one digit to a raw code", 0, COMMAND_TAKES_OVER, encode_digit,
	 PARAMETERS({"position", PARAMETER_INTEGER, 0, DIGITS - 1, "0 is far right"},
		    {"set", PARAMETER_CHOICE, .help = "The table of glyphs",
		     .choices = CHOICES("hex", "special")},
		    {"code", PARAMETER_INTEGER, 0, 15, "The glyph"})},
	{"marks", "Light points, colon and apostrophe", MARKS, COMMAND_TAKES_OVER, encode_marks,
	 PARAMETERS({"mask", PARAMETER_INTEGER, 0, 63,
		     "1 to 8 are the points from the left, 16 the colon, 32 the apostrophe"})},
	{0},
};

/* The datasheet names no rate, so any usual one is taken. */
static const struct rate rates[] = {
	{9600, GAP_US},	 {1200, GAP_US},   {2400, GAP_US},
	{4800, GAP_US},	 {19200, GAP_US},  {38400, GAP_US},
	{57600, GAP_US}, {115200, GAP_US}, {0},
};

const struct model mr400 = {
	.name = "mr400",
	.title = "MR400",
	.boards = ONE_BOARD(CELLS_SEVEN_SEGMENTS, DIGITS, .points = true, .colon_after = 2,
			    .apostrophe_after = APOSTROPHE_AFTER),
	.glyphs = glyphs,
	.ports = PORTS_STREAM | PORT_BIT(PORT_I2C),
	.rates = rates,
	.addressing =
		&(const struct addressing){"address", PORT_BIT(PORT_I2C), 0x03, 0x77, 0, 0x0C},
	.options = PARAMETERS({"apostrophe_after", PARAMETER_INTEGER, 0, DIGITS,
			       "Digits to the left of the apostrophe; 0 leaves it dark",
			       .optional = true, .fallback = APOSTROPHE_AFTER}),
	.commands = commands,
	.configure = configure,
	.encode = encode,
};
