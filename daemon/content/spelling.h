/* Turns text into the characters that a font has. */
#pragma once

#include "content/strip.h"

typedef bool has_glyph(const struct settings *settings, uint32_t character);

/*
 * Gives Latin-1, which the caller frees. A character without a glyph is tried without its accent,
 * then in the other case; then it becomes _, or a space in a font without that, and a warning.
 */
uint8_t *spell(const char *text, has_glyph *has, const struct settings *settings,
	       struct strip *warned);
