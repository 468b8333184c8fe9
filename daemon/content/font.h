/* The daemon's own fonts. Each covers printable ASCII and the degree sign unless it says not. */
#pragma once

#include <stdint.h>

enum {
	FONT_COLUMNS_MAX = 6
};

/* These give segments, as protocols/model.h numbers them; -1 if there is no glyph. */

/* From the letters of segments, with a for bit 0; or NULL. */
int font_shape(const char *names);
int font_segments(uint32_t character);
int font_fourteen(uint32_t character);

/* These fill columns, top row in bit 0, and return how many; 0 if there is no glyph. */

/* From rows of # and . with a space between them, or NULL. */
int font_columns(const char *rows, uint32_t *columns);
int font_5x7(uint32_t character, uint32_t columns[FONT_COLUMNS_MAX]);
/* Digits, signs and the letters of units, 5 rows high and mostly 3 wide. */
int font_narrow(uint32_t character, uint32_t columns[FONT_COLUMNS_MAX]);
/* Digits and the colon, 8 rows high. Four digits and a colon fill 32 columns. */
int font_bold(uint32_t character, uint32_t columns[FONT_COLUMNS_MAX]);
