/* Cells of seven or fourteen segments, whether these are free or their glyphs fixed. */
#pragma once

#include "content/medium.h"

extern const struct medium seven_segments, fourteen_segments;

/* The cell that shows these of the segments a to g and the point, or -1 if no glyph does. */
int digits_cell(const struct settings *settings, uint8_t segments);
