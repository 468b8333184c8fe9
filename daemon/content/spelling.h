/* Turns text into letters: the characters that a font has, in Latin-1. */
#pragma once

#include "content/strip.h"

typedef bool has_glyph(const struct settings *settings, uint32_t character);

uint32_t spelling_other_case(uint32_t character);
/* A character without a glyph is tried without its accent, then in the other case; then it is 0. */
uint8_t spelling_letter(uint32_t character, has_glyph *has, const struct settings *settings);
/*
 * Needs room for two letters a character. What has no glyph becomes _, or a space in a font
 * without that, and a warning. Returns whether all had one.
 */
bool spell(uint8_t *letters, const char *text, has_glyph *has, const struct settings *settings,
	   struct strip *warned);
/* Whether this letter stands where a separator of thousands would, as in 1,234. */
bool spelling_parts_thousands(const uint8_t *letters, const uint8_t *separator);
