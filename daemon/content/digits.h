/* Seven-segment digits, whether their segments are free or their glyphs fixed. */
#pragma once

#include "content/strip.h"

extern const struct medium digits_medium;

/* The cell that shows these segments and point, or -1 if no glyph does. */
int digits_cell(const struct settings *settings, uint8_t segments);
/* Whether the text begins with something that would be read as one more digit. */
bool digits_continue_number(const struct settings *settings, const char *text);
/* Whether the text holds a negative number, and there is no glyph for its minus. */
bool digits_lose_sign(const struct settings *settings, const char *text);
