/* The five modules that have a controller of their own. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "module.h"

uint32_t module_cell(uint8_t byte)
{
	return (byte & 0x3F) | (byte & 0x40 ? LIT_MIDDLE : 0) | (byte & 0x80 ? LIT_POINT : 0);
}

static void show_text(struct module *module, const char *text, int length)
{
	for (int i = 0; i < 4; i++)
		module->cells[i] = i < length ? sight_shape(text[i]) : 0;
}

static void show_integer(struct module *module, int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%4d", value);
	show_text(module, text, 4);
}

static uint32_t sc4dlitea_cell(uint8_t byte)
{
	static const char *const from_the_top_bit[] = {"e", "d", "c", "g", "", "f", "b", "a"};
	uint32_t cell = byte & 0x08 ? LIT_POINT : 0;

	for (int i = 0; i < 8; i++)
		if (byte & 0x80 >> i)
			cell |= sight_segments(from_the_top_bit[i]);
	return cell;
}

/* The bytes start after the uid. */
enum heard sc4dlitea_hear(struct module *module, const uint8_t *bytes, int length)
{
	if (strchr("abfg", bytes[0]))
		module->by_itself = bytes[0] != 'a';
	if (bytes[0] == 'a' && length == 5) {
		for (int i = 0; i < 4; i++)
			module->cells[i] = sc4dlitea_cell(bytes[1 + i]);
	} else if (bytes[0] == 'b' && length == 5) {
		show_text(module, (const char *)bytes + 1, 4);
	} else if (bytes[0] == 'c' && length == 2) {
		module->edited = bytes[1];
		return bytes[1] ? HEARD_FREEZE : HEARD_PICTURE;
	} else if ((bytes[0] == 'f' || bytes[0] == 'g') && length == 3) {
		show_integer(module, (int16_t)(bytes[1] << 8 | bytes[2]));
	} else if (bytes[0] == 's' && length == 2) {
		return HEARD_FREEZE;
	} else if (bytes[0] != 'n' || length != 1) {
		return HEARD_NONSENSE;
	}
	return HEARD_PICTURE;
}

static void scdm168_draw_half(struct module *module, uint32_t *half, const uint8_t *rows)
{
	/* Nothing says what becomes of the other half of a text. */
	for (int x = 0; module->own_text[0] && x < 16; x++)
		module->cells[x] = 0xFF;
	module->own_text[0] = 0;
	module->own_scroll_began = 0;
	for (int x = 0; x < 8; x++) {
		half[x] = 0;
		for (int i = 0; i < 8; i++)
			if (!(rows[i] & 0x80 >> x))
				half[x] |= 1U << (i ^ 4);
	}
}

enum heard scdm168_hear(struct module *module, const uint8_t *bytes, int length)
{
	if ((bytes[0] == 0xFE && length == 3) || (bytes[0] == 0xFD && length <= 31)) {
		memset(module->own_text, 0, sizeof(module->own_text));
		memcpy(module->own_text, bytes + 1, length - 1);
		module->own_scroll_began = bytes[0] == 0xFD ? story.now : 0;
	} else if (bytes[0] == 0xFC && length == 10 && bytes[1] <= 1) {
		scdm168_draw_half(module, &module->cells[bytes[1] ? 8 : 0], bytes + 2);
	} else if (bytes[0] == 0xF7 && length == 2) {
		return HEARD_FREEZE;
	} else if (bytes[0] != 0xFA || length != 2) {
		return HEARD_NONSENSE;
	}
	return HEARD_PICTURE;
}

/* The 20 bits are the last of three bytes. */
enum heard quartron_hear(struct module *module, const uint8_t *bytes, int length)
{
	if (length != 3)
		return HEARD_NONSENSE;
	for (int i = 0; i < 4; i++) {
		int code = bytes[1 + i / 2] >> (i % 2 ? 0 : 4) & 15;

		module->cells[i] =
			sight_shape("0123456789????? "[code]) | (bytes[0] & 8 >> i ? LIT_POINT : 0);
	}
	return HEARD_PICTURE;
}

static uint32_t read_hex(const uint8_t *bytes, int count)
{
	char digits[9] = "";

	memcpy(digits, bytes, count);
	return strtoul(digits, NULL, 16);
}

enum heard sled_hear(struct module *module, const uint8_t *bytes, int length)
{
	for (const uint8_t *end = bytes + length; bytes < end;) {
		uint8_t command = *bytes++;

		if (command == 0x02 && end - bytes >= 8) {
			for (int i = 0; i < 4; i++, bytes += 2)
				module->cells[i] = module_cell(read_hex(bytes, 2));
		} else if (command == 0x11 && end - bytes >= 5 && *bytes == '4') {
			show_integer(module, (int16_t)read_hex(bytes + 1, 4));
			bytes += 5;
		} else if (command == 0x0C) {
			show_text(module, (const char *)bytes, (int)(end - bytes));
			break;
		} else if (command == 0x0E || command == 0x0F) {
			module->off = command == 0x0F;
		} else if (command == 0x12) {
			module->edited = true;
			return HEARD_FREEZE;
		} else if (command == 0x13) {
			module->edited = false;
		} else if (command != 0x00 && command != 0x04) {
			return HEARD_NONSENSE;
		}
	}
	return HEARD_PICTURE;
}

enum heard mr400_hear(struct module *module, const uint8_t *bytes, int length)
{
	static const char *const letters[] = {
		"abcdeg", "cdefg", "adef",  "bcdeg", "adefg", "aefg", /* codes 10 to 15 */
		"bcefg",  "def",   "abefg", "acdfg", "bcdef", "cefg", "deg", "cdeg",
		"",	  "g",	   "d",	    "a",     "b",     "c",    "e",   "f"};
	uint8_t *codes = module->memory, *marks = &module->memory[4];

	for (int i = 0; i < length; i++) {
		if (bytes[i] >= 0xC0)
			return HEARD_NONSENSE;
		if (bytes[i] >= 0x80)
			*marks = bytes[i] & 0x3F;
		else /* one more than the code, so that 0 is a digit that was never set */
			codes[3 - (bytes[i] >> 4 & 3)] = 1 + (bytes[i] & 15) + (bytes[i] >> 6) * 16;
	}
	for (int i = 0; i < 4; i++)
		module->cells[i] = (!codes[i]	     ? 0
				    : codes[i] <= 10 ? sight_shape((char)('0' + codes[i] - 1))
						     : sight_segments(letters[codes[i] - 11])) |
				   (*marks >> i & 1 ? LIT_POINT : 0);
	module->cells[1] |= *marks & 0x10 ? LIT_COLON : 0;
	module->cells[2] |= *marks & 0x20 ? LIT_APOSTROPHE : 0;
	/* No content lights every mark. */
	module->edited = *marks == 0x3F;
	return module->edited ? HEARD_FREEZE : HEARD_PICTURE;
}
