/* The three chips, and how each board wires them to its lights. */
#include <string.h>

#include "module.h"

enum heard tm1637_hear(struct module *module, const uint8_t *bytes, int length)
{
	if (bytes[0] >= 0xC0 && bytes[0] - 0xC0 + length - 1 <= 6)
		memcpy(module->memory + bytes[0] - 0xC0, bytes + 1, length - 1);
	else if (length == 1 && (bytes[0] & 0xF0) == 0x80)
		module->off = module->asleep = !(bytes[0] & 8);
	else if (length != 1 || bytes[0] != 0x40)
		return HEARD_NONSENSE;
	return HEARD_PICTURE;
}

/* The wiring lists the addresses from the left. */
void tm1637_look(const struct board *board, const struct module *module, uint32_t *cells)
{
	for (int i = 0; i < board->width; i++)
		cells[i] = module_cell(module->memory[board->wiring[i] - '0'] &
				       (board->lacks_points ? 0x7F : 0xFF));
	if (board->lacks_points && module->memory[1] & 0x80)
		cells[1] |= LIT_COLON;
}

enum heard max7219_hear(struct module *module, const uint8_t *bytes, int length)
{
	uint8_t number = bytes[0] & 15, value = bytes[1];

	module->memory[number] = value;
	if (number == 0x0C)
		module->off = module->asleep = !(value & 1);
	/* Decoding, a short scan or the display test would each show something else. */
	bool is_raw = !module->memory[0x09] && module->memory[0x0B] == 7 && !module->memory[0x0F];
	return is_raw || module->off ? HEARD_PICTURE : HEARD_NONSENSE;
}

/* x or y, or a capital for 7 minus that. */
static int along(char axis, int x, int y)
{
	return axis == 'x' ? x : axis == 'X' ? 7 - x : axis == 'y' ? y : 7 - y;
}

/* A matrix's wiring names the axis of its lines, and then that of a line's bits. */
void max7219_look(const struct board *board, const struct module *module, uint32_t *cells)
{
	const uint8_t *lines = module->memory + 1;

	for (int x = 0; x < 8; x++) {
		uint8_t usual = lines[7 - x] & 0x80;

		for (int i = 0; i < 7; i++)
			usual |= (lines[7 - x] >> (6 - i) & 1) << i;
		cells[x] = board->is_matrix ? 0 : module_cell(usual);
		for (int y = 0; board->is_matrix && y < 8; y++)
			if (lines[along(board->wiring[0], x, y)] >> along(board->wiring[1], x, y) &
			    1)
				cells[x] |= 1U << y;
	}
}

enum heard ht16k33_hear(struct module *module, const uint8_t *bytes, int length)
{
	if (length == 1 && (bytes[0] & 0xF0) == 0x20)
		module->asleep = !(bytes[0] & 1);
	else if (module->asleep)
		return HEARD_PICTURE;
	else if (bytes[0] < 0x10)
		for (int i = 1; i < length; i++)
			module->memory[(bytes[0] + i - 1) % 16] = bytes[i];
	else if (length == 1 && (bytes[0] & 0xFE) == 0x80)
		module->off = !(bytes[0] & 1);
	else if (length != 1 || (bytes[0] != 0xA0 && (bytes[0] & 0xF0) != 0xE0))
		return HEARD_NONSENSE;
	return HEARD_PICTURE;
}

static bool ht16k33_dot(const char *board, const uint8_t *memory, int x, int y)
{
	bool is_wing = strcmp(board, "16x8_wing") == 0;
	int byte = 2 * (is_wing ? x % 8 : y) + x / 8;
	int bit = is_wing ? 7 - y : strcmp(board, "8x8") == 0 ? (x + 7) % 8 : x % 8;

	return memory[byte] >> bit & 1;
}

void ht16k33_look(const struct board *board, const struct module *module, uint32_t *cells)
{
	static const int digits[] = {0, 2, 6, 8};
	const uint8_t *memory = module->memory;

	if (board->is_matrix) {
		for (int x = 0; x < board->width; x++) {
			cells[x] = 0;
			for (int y = 0; y < 8; y++)
				cells[x] |= (uint32_t)ht16k33_dot(board->name, memory, x, y) << y;
		}
	} else if (strcmp(board->name, "alphanumeric") == 0) {
		for (int i = 0; i < 4; i++, memory += 2)
			cells[i] = memory[0] | (memory[1] & 0x7F) << 8;
	} else {
		for (int i = 0; i < 4; i++)
			cells[i] = module_cell(memory[digits[i]] &
					       (board->lacks_points ? 0x7F : 0xFF));
		cells[1] |= memory[4] & 0x02 ? LIT_COLON : 0;
	}
}
