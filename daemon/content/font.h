/* The daemon's own fonts. Each covers printable ASCII and the degree sign unless it says not. */
#pragma once

#include <stdint.h>

enum {
	FONT_COLUMNS_MAX = 5
};

/* Segments a to g in bits 0 to 6, or -1. */
int font_segments(uint32_t character);

/* These fill columns, top row in bit 0, and return how many; 0 if there is no glyph. */

/* From rows of # and . with a space between them, or NULL. */
int font_columns(const char *rows, uint32_t *columns);
int font_5x7(uint32_t character, uint32_t columns[FONT_COLUMNS_MAX]);
/* Digits, signs and the letters of units, 5 rows high and mostly 3 wide. */
int font_narrow(uint32_t character, uint32_t columns[FONT_COLUMNS_MAX]);
