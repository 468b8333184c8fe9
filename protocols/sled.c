/*
 * The SLED module: four digits that behave like a small terminal, alone on a serial line.
 *
 * Control characters are commands, and their operands are ASCII hex digits. A picture is 02 and
 * two hex digits for each cell from the left, with a to g in bits 0 to 6 and the point in bit 7.
 */
#include "protocols/frame.h"

enum {
	DIGITS = 4,
	NO_POINT = 4
};
enum {
	NOP = 0x00,
	BITMAP = 0x02,
	HIDE_CURSOR = 0x04,
	ERASE = 0x0C,
	POWER_ON = 0x0E,
	POWER_OFF = 0x0F,
	POSITION = 0x10,
	FLASH_ON = 0x12,
	FLASH_OFF = 0x13,
};

static void put_hex(struct frame *frame, uint32_t value, int digits)
{
	while (digits-- > 0)
		FRAME_PUT(frame, "0123456789ABCDEF"[value >> 4 * digits & 0xF]);
}

static void encode(const struct change *change, struct frames *frames)
{
	const struct picture *next = change->next;
	uint8_t power = next->off ? POWER_OFF : POWER_ON;

	if (change->knowledge != MODULE_KNOWN && !next->by_command)
		FRAME_PUT(frames_add(frames, change->address), NOP, FLASH_OFF, HIDE_CURSOR, power);
	else if (change->last->off != next->off)
		FRAME_PUT(frames_add(frames, change->address), power);

	if (change_redraws(change)) {
		struct frame *frame = frames_add(frames, change->address);
		FRAME_PUT(frame, BITMAP);
		for (int i = 0; i < DIGITS; i++)
			put_hex(frame, next->cells[i], 2);
	}
}

static const char *encode_bare(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->type->opcode);
	return NULL;
}

static const char *encode_ascii(const struct command *command, struct frame *frame)
{
	const struct value *text = &command->arguments[0], *at = &command->arguments[1];
	bool append = command->arguments[2].number;

	if (at->given && append)
		return "ascii takes at or append, not both";
	if (append && text->length == 0)
		return "there is no text to append";
	if (at->given)
		FRAME_PUT(frame, POSITION, '0' + at->number);
	else if (!append)
		FRAME_PUT(frame, ERASE);
	frame_append(frame, text->bytes, text->length);
	return NULL;
}

static const char *encode_number(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->type->opcode, '0' + command->arguments[1].number);
	put_hex(frame, (uint16_t)command->arguments[0].number, 4);
	return NULL;
}

static const char *encode_cursor(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, HIDE_CURSOR + command->arguments[0].number);
	return NULL;
}

static const char *encode_position(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, POSITION, '0' + command->arguments[0].number);
	return NULL;
}

static const char *encode_flash(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->arguments[0].number ? FLASH_ON : FLASH_OFF);
	return NULL;
}

static const struct command_type commands[] = {
	{"ascii", "Show text in the module's own font", ERASE, COMMAND_TAKES_OVER, encode_ascii,
	 PARAMETERS({"text", PARAMETER_TEXT, ' ', '~', "The text", .max_length = VALUE_BYTES},
		    {"at", PARAMETER_INTEGER, 0, 8, "Write here without erasing", .optional = true},
		    {"append", PARAMETER_BOOLEAN, .help = "Write at the cursor without erasing",
		     .optional = true})},
	{"number", "Show a whole number with a fixed point", 0x11, COMMAND_TAKES_OVER,
	 encode_number,
	 PARAMETERS({"value", PARAMETER_INTEGER, -32768, 32767, "Outside -999 to 9999 shows EEEE"},
		    {"point", PARAMETER_INTEGER, 0, NO_POINT, "0 is far right, 4 is none",
		     .optional = true, .fallback = NO_POINT})},
	{"cursor", "Choose how the cursor looks", HIDE_CURSOR, COMMAND_TAKES_OVER, encode_cursor,
	 PARAMETERS({"style", PARAMETER_CHOICE, .help = "Of the digit under it",
		     .choices = CHOICES("hidden", "flash", "invert")})},
	{"position", "Move the cursor", POSITION, COMMAND_UNSEEN, encode_position,
	 PARAMETERS({"at", PARAMETER_INTEGER, 0, 8, "0 is far left"})},
	{"flash", "Flash the whole display", FLASH_ON, COMMAND_TAKES_OVER, encode_flash,
	 PARAMETERS({"on", PARAMETER_BOOLEAN, .help = "Start or stop"})},
	{"nop", "Send a byte that does nothing", NOP, COMMAND_UNSEEN, encode_bare},
	{"home", "Move the cursor to the left", 0x01, COMMAND_UNSEEN, encode_bare},
	{"backspace", "Erase one character", 0x08, COMMAND_TAKES_OVER, encode_bare},
	{"erase", "Erase the display and move the cursor to the left", ERASE, COMMAND_TAKES_OVER,
	 encode_bare},
	{"return", "Move the cursor to the left, as a carriage return", 0x0D, COMMAND_UNSEEN,
	 encode_bare},
	{0},
};

const struct model sled = {
	.name = "sled",
	.title = "SLED",
	.boards = ONE_BOARD(CELLS_SEVEN_SEGMENTS, DIGITS, .points = true),
	.switches_off = true,
	.ports = PORTS_STREAM,
	.rates = (const struct rate[]){{9600, 3000}, {2400, 3000}, {0}},
	.commands = commands,
	.encode = encode,
};
