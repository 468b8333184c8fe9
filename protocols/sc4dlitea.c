/*
 * Silicon Craft SC4DliteA: four digits, up to 254 modules on one serial line.
 *
 * A frame is the module's uid, a command letter and its operands. Nothing marks a frame's end
 * but the silence after it. Pictures use 'a' with a byte per digit, in the bit order
 * e d c g point f b a.
 */
#include "protocols/frame.h"

enum {
	DIGITS = 4,
	PROGRAM_UID = 0x1E
};
enum {
	OPTION_REVERSE
};

static uint8_t wire_segments(uint32_t cell)
{
	static const uint8_t bits[8] = {0x01, 0x02, 0x20, 0x40, 0x80, 0x04, 0x10, 0x08};
	uint8_t byte = 0;

	for (int segment = 0; segment < 8; segment++)
		if (cell >> segment & 1)
			byte |= bits[segment];
	return byte;
}

static void draw(const struct change *change, struct frames *frames)
{
	bool reverse = change->settings->options[OPTION_REVERSE].number;

	/* Points that were programmed to light at power-on may outlast a picture. */
	if (change->knowledge != MODULE_KNOWN)
		FRAME_PUT(frames_add(frames, change->address), change->address, 'c', 0);

	struct frame *frame = frames_add(frames, change->address);
	FRAME_PUT(frame, change->address, 'a');
	for (int i = 0; i < DIGITS; i++)
		FRAME_PUT(frame, wire_segments(change->next->cells[reverse ? DIGITS - 1 - i : i]));
}

static void encode_module(const struct change *change, struct frames *frames)
{
	if (change_redraws(change))
		draw(change, frames);
	if (change->last->dimming != change->next->dimming) {
		struct frame *frame = frames_add(frames, change->address);
		FRAME_PUT(frame, change->address, 'n');
		frame->dims = true;
		frame->dimming = change->next->dimming;
	}
}

static void encode(const struct change *changes, struct frames *frames)
{
	for (int i = 0; i < changes->settings->modules; i++)
		encode_module(&changes[i], frames);
}

static const char *encode_bare(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->address, command->type->opcode);
	return NULL;
}

static const char *encode_byte(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->address, command->type->opcode, command->arguments[0].number);
	return NULL;
}

static const char *encode_word(const struct command *command, struct frame *frame)
{
	uint16_t word = (uint16_t)command->arguments[0].number;

	FRAME_PUT(frame, command->address, command->type->opcode, word >> 8, word & 0xFF);
	return NULL;
}

static const char *encode_bcd(const struct command *command, struct frame *frame)
{
	int value = command->arguments[0].number;

	FRAME_PUT(frame, command->address, command->type->opcode,
		  value / 1000 << 4 | value / 100 % 10, value / 10 % 10 << 4 | value % 10);
	return NULL;
}

static const char *encode_ascii(const struct command *command, struct frame *frame)
{
	const struct value *text = &command->arguments[0];

	FRAME_PUT(frame, command->address, command->type->opcode);
	for (int i = 0; i < text->length; i++)
		FRAME_PUT(frame, text->bytes[i] == DEGREE_SIGN ? 'T' : text->bytes[i]);
	frame_pad(frame, 2 + DIGITS, ' ');
	return NULL;
}

static void program(const struct programming *programming, struct frame *frame)
{
	/* The code is a clock divisor: 36, 18 or 9. */
	FRAME_PUT(frame, PROGRAM_UID, PROGRAM_UID, 36 * 9600 / programming->baud,
		  programming->address);
	for (int i = 0; i < DIGITS; i++)
		FRAME_PUT(frame, programming->points >> i & 1 ? 8 : 0);
}

static const struct command_type commands[] = {
	{"ascii", "Show text in the module's own font", 'b', COMMAND_TAKES_OVER, encode_ascii,
	 PARAMETERS({"text", PARAMETER_TEXT, .help = "T is the degree sign", .max_length = DIGITS,
		     .alphabet = "0123456789AbCcdEFHhIJLnOoPrStUuy- T°"})},
	{"dots", "Light decimal points", 'c', COMMAND_TAKES_OVER, encode_byte,
	 PARAMETERS({"mask", PARAMETER_INTEGER, 0, 15, "Bit 0 is point 1"})},
	{"bcd", "Show four digits, with leading zeros", 'd', COMMAND_TAKES_OVER, encode_bcd,
	 PARAMETERS({"value", PARAMETER_INTEGER, 0, 9999, "The number"})},
	{"unsigned", "Show a whole number", 'f', COMMAND_TAKES_OVER, encode_word,
	 PARAMETERS({"value", PARAMETER_INTEGER, 0, 9999, "The number"})},
	{"signed", "Show a whole number that may be negative", 'g', COMMAND_TAKES_OVER, encode_word,
	 PARAMETERS({"value", PARAMETER_INTEGER, -999, 9999, "The number"})},
	{"save", "Write the picture to the module's flash", 's', COMMAND_SAVES_PICTURE, encode_byte,
	 PARAMETERS({"slot", PARAMETER_INTEGER, 0, 19, "Slot 0 shows at power-on"})},
	{"restore", "Show a saved picture", 'r', COMMAND_TAKES_OVER, encode_byte,
	 PARAMETERS({"slot", PARAMETER_INTEGER, 0, 19, "Where it was saved"})},
	{"toggle_dim", "Swap bright and dim, when they are the wrong way round", 'n',
	 COMMAND_UNSEEN, encode_bare},
	{0},
};

const struct model sc4dlitea = {
	.name = "sc4dlitea",
	.title = "SC4DliteA",
	.boards = ONE_BOARD(CELLS_SEVEN_SEGMENTS, DIGITS, .points = true),
	.dimming_levels = 1,
	.dims_blindly = true,
	.ports = PORTS_STREAM,
	.rates = (const struct rate[]){{9600, 10000}, {19200, 5000}, {38400, 3000}, {0}},
	.addressing = &(const struct addressing){"uid", PORTS_STREAM | PORT_BIT(PORT_VIRTUAL), 1,
						 255, PROGRAM_UID, 255},
	.options = PARAMETERS({"reverse", PARAMETER_BOOLEAN,
			       .help = "Send the rightmost digit first", .optional = true}),
	.commands = commands,
	.encode = encode,
	.program = program,
};
