/*
 * Silicon Craft SCDM168: a 16x8 matrix in two halves, alone on a serial line.
 *
 * A frame is a command byte from F7 to FE and its operands. A picture is two characters (FE),
 * a text that the module scrolls (FD), or a bitmap for each half (FC). In a bitmap a byte is a
 * row with its left dot in bit 7, a 0 is lit, and the lower four rows come first: only that
 * reading makes the datasheet's example an up arrow.
 */
#include <string.h>

#include "protocols/frame.h"

enum {
	SIDE = 8,
	HALVES = 2,
	SCROLL_MAX = 30,
	SAVED_GLYPHS = 10,
	FACTORY_SPEED = 2
};
enum {
	FIRST_CHARACTER = 0x20,
	LAST_CHARACTER = 0x7A
};
enum {
	CHARACTERS = 0xFE,
	SCROLL = 0xFD,
	BITMAP = 0xFC,
	SPEED = 0xFA
};
enum {
	OPTION_SPEED,
	OPTION_INVERT,
	OPTION_MIRROR,
	OPTION_TRANSPOSE,
	OPTION_ROW_ORDER,
	OPTION_SWAP_HALVES,
	OPTION_SWAP_CHARACTERS,
	OPTION_PAD_SCROLL,
	OPTION_COLUMN_MS,
};

static void put_speed(struct frame *frame, int level)
{
	FRAME_PUT(frame, SPEED, 0x39 - 8 * level);
}

static void put_characters(struct frame *frame, const struct value *options, const uint8_t *pair)
{
	int swap = options[OPTION_SWAP_CHARACTERS].number;

	FRAME_PUT(frame, CHARACTERS, pair[swap], pair[!swap]);
}

static void put_scroll(struct frame *frame, const struct value *options, const uint8_t *codes,
		       size_t length)
{
	FRAME_PUT(frame, SCROLL);
	frame_append(frame, codes, length);
	if (options[OPTION_PAD_SCROLL].number)
		frame_pad(frame, 1 + SCROLL_MAX, ' ');
}

static void put_rows(struct frame *frame, const struct value *options, const uint32_t *columns)
{
	const struct value *order = &options[OPTION_ROW_ORDER];

	for (int i = 0; i < SIDE; i++) {
		int line = order->given ? order->bytes[i] : (i + SIDE / 2) % SIDE;
		unsigned byte = 0;

		for (int bit = 0; bit < SIDE; bit++) {
			int x = options[OPTION_TRANSPOSE].number ? line : bit;
			int y = options[OPTION_TRANSPOSE].number ? bit : line;

			if (options[OPTION_MIRROR].number)
				x = SIDE - 1 - x;
			byte = byte << 1 | (columns[x] >> y & 1);
		}
		FRAME_PUT(frame, options[OPTION_INVERT].number ? byte : ~byte);
	}
}

static void draw_halves(const struct change *change, struct frames *frames)
{
	const struct value *options = change->settings->options;
	bool both = change->knowledge != MODULE_KNOWN || change->last->text[0];

	for (size_t half = 0; half < HALVES; half++) {
		const uint32_t *last = change->last->cells + half * SIDE;
		const uint32_t *next = change->next->cells + half * SIDE;

		if (!both && memcmp(last, next, SIDE * sizeof(*next)) == 0)
			continue;
		struct frame *frame = frames_add(frames, change->address);
		FRAME_PUT(frame, BITMAP, half ^ options[OPTION_SWAP_HALVES].number);
		put_rows(frame, options, next);
	}
}

static void encode(const struct change *change, struct frames *frames)
{
	const struct value *options = change->settings->options;
	const uint8_t *text = (const uint8_t *)change->next->text;
	size_t length = strlen(change->next->text);

	if (!change_redraws(change))
		return;
	/* The speed may live in flash, so a refresh does not repeat it. */
	if (change->knowledge == MODULE_OPENED && options[OPTION_SPEED].given)
		put_speed(frames_add(frames, change->address), options[OPTION_SPEED].number);

	if (length == 0)
		draw_halves(change, frames);
	else if (length == HALVES)
		put_characters(frames_add(frames, change->address), options, text);
	else
		put_scroll(frames_add(frames, change->address), options, text, length);
}

static int64_t step_us(const struct settings *settings)
{
	const struct value *column_ms = &settings->options[OPTION_COLUMN_MS];

	return column_ms->given ? column_ms->number * 1000
				: 1000000 >> settings->options[OPTION_SPEED].number;
}

static const char *check_codes(const struct value *codes)
{
	for (int i = 0; i < codes->length; i++)
		if (codes->bytes[i] >= SAVED_GLYPHS && codes->bytes[i] < FIRST_CHARACTER)
			return "codes must be 0 to 9 for saved glyphs, or 32 to 122";
	return NULL;
}

static const char *encode_characters(const struct command *command, struct frame *frame)
{
	put_characters(frame, command->settings->options, command->arguments[0].bytes);
	return check_codes(&command->arguments[0]);
}

static const char *encode_scroll(const struct command *command, struct frame *frame)
{
	const struct value *text = &command->arguments[0], *codes = &command->arguments[1];
	const struct value *given = text->given ? text : codes;

	if (text->given == codes->given)
		return "scroll takes either text or codes";
	put_scroll(frame, command->settings->options, given->bytes, given->length);
	return check_codes(given);
}

static const char *encode_save_glyph(const struct command *command, struct frame *frame)
{
	uint32_t columns[SIDE];

	for (int x = 0; x < SIDE; x++)
		columns[x] = command->arguments[1].bytes[x];
	FRAME_PUT(frame, command->type->opcode, command->arguments[0].number);
	put_rows(frame, command->settings->options, columns);
	return NULL;
}

static const char *encode_animation(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->type->opcode, command->arguments[0].number,
		  command->arguments[1].number);
	return NULL;
}

static const char *encode_speed(const struct command *command, struct frame *frame)
{
	put_speed(frame, command->arguments[0].number);
	return NULL;
}

static const char *encode_save_startup(const struct command *command, struct frame *frame)
{
	FRAME_PUT(frame, command->type->opcode, 0x1B);
	return NULL;
}

static const struct command_type commands[] = {
	{"characters", "Show two characters", CHARACTERS, COMMAND_TAKES_OVER, encode_characters,
	 PARAMETERS({"codes", PARAMETER_LIST, 0, LAST_CHARACTER,
		     "0 to 9 are saved glyphs, 32 to 122 are ASCII", .min_length = HALVES,
		     .max_length = HALVES})},
	{"scroll", "Let the module scroll text or codes", SCROLL, COMMAND_TAKES_OVER, encode_scroll,
	 PARAMETERS({"text", PARAMETER_TEXT, FIRST_CHARACTER, LAST_CHARACTER, "The text",
		     .optional = true, .min_length = 1, .max_length = SCROLL_MAX},
		    {"codes", PARAMETER_LIST, 0, LAST_CHARACTER,
		     "Instead of text; 0 to 9 are saved glyphs", .optional = true, .min_length = 1,
		     .max_length = SCROLL_MAX})},
	{"save_glyph", "Write a glyph to the module's flash", 0xF9, COMMAND_UNSEEN,
	 encode_save_glyph,
	 PARAMETERS({"slot", PARAMETER_INTEGER, 0, SAVED_GLYPHS - 1, "Its code from then on"},
		    {"bitmap", PARAMETER_BITMAP, .help = "Rows from the top", .min_length = SIDE,
		     .max_length = SIDE})},
	{"animation", "Show a moving arrow", 0xF8, COMMAND_TAKES_OVER, encode_animation,
	 PARAMETERS({"direction", PARAMETER_CHOICE, .help = "Where it points",
		     .choices = CHOICES("up", "down", "right", "left")},
		    {"location", PARAMETER_INTEGER, 0, 1, "Which half"})},
	{"speed", "Set the speed of the module's scrolling", SPEED, COMMAND_UNSEEN, encode_speed,
	 PARAMETERS({"level", PARAMETER_INTEGER, 0, 3, "0 is slowest"})},
	{"save_startup", "Write the screen to flash, to show at power-on", 0xF7,
	 COMMAND_SAVES_PICTURE, encode_save_startup},
	{0},
};

static const struct parameter options[] = {
	[OPTION_SPEED] = {"speed", PARAMETER_INTEGER, 0, 3,
			  "Of the module's scrolling; 0 is slowest", .optional = true,
			  .fallback = FACTORY_SPEED},
	[OPTION_INVERT] = {"invert", PARAMETER_BOOLEAN, .help = "A 1 bit is lit", .optional = true},
	[OPTION_MIRROR] = {"mirror", PARAMETER_BOOLEAN, .help = "Flip each half left to right",
			   .optional = true},
	[OPTION_TRANSPOSE] = {"transpose", PARAMETER_BOOLEAN, .help = "A byte is a column",
			      .optional = true},
	[OPTION_ROW_ORDER] = {"row_order", PARAMETER_ORDER, 0, SIDE - 1,
			      "The row that each byte holds", .optional = true, .min_length = SIDE,
			      .max_length = SIDE},
	[OPTION_SWAP_HALVES] = {"swap_halves", PARAMETER_BOOLEAN,
				.help = "Location 0 is on the right", .optional = true},
	[OPTION_SWAP_CHARACTERS] = {"swap_characters", PARAMETER_BOOLEAN,
				    .help = "The first character is on the right",
				    .optional = true},
	[OPTION_PAD_SCROLL] = {"pad_scroll", PARAMETER_BOOLEAN,
			       .help = "Fill scrolling text to 30 characters", .optional = true},
	[OPTION_COLUMN_MS] = {"column_ms", PARAMETER_INTEGER, 10, 10000,
			      "How long the module really takes to scroll one column",
			      .optional = true},
	{0},
};

const struct model scdm168 = {
	.name = "scdm168",
	.title = "SCDM168",
	.boards = ONE_BOARD(CELLS_DOTS, HALVES *SIDE, SIDE),
	.own_font = &(const struct own_font){FIRST_CHARACTER, LAST_CHARACTER, HALVES, SCROLL_MAX,
					     SIDE, step_us},
	.ports = PORTS_STREAM,
	.rates = (const struct rate[]){{9600, 50000}, {0}},
	.options = options,
	.commands = commands,
	.encode = encode,
};
