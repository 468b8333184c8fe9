#include "content/digits.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "content/font.h"
#include "content/spelling.h"

static int glyph_cell(const struct glyph *glyph)
{
	return glyph->segments | glyph->code << CELL_CODE_SHIFT;
}

static int character_cell(const struct settings *settings, uint32_t character)
{
	if (!settings->glyph_count)
		return font_segments(character);
	for (int i = 0; i < settings->glyph_count; i++)
		if (settings->glyphs[i].character == character)
			return glyph_cell(&settings->glyphs[i]);
	return -1;
}

static uint32_t blank_cell(const struct settings *settings)
{
	return (uint32_t)character_cell(settings, ' ');
}

int digits_cell(const struct settings *settings, uint8_t segments)
{
	if (!settings->glyph_count)
		return segments;
	for (int i = 0; i < settings->glyph_count; i++)
		if (settings->glyphs[i].segments == (segments & CELL_SEGMENTS))
			return glyph_cell(&settings->glyphs[i]) | (segments & CELL_POINT);
	return -1;
}

/* What a character adds to the cell before it; 0 if it needs a cell of its own. */
static uint32_t rider(const struct geometry *geometry, uint32_t character)
{
	if (character == ':' && geometry->colon_after)
		return CELL_COLON;
	if (character == '.' || character == ',' || character == ':')
		return CELL_POINT;
	if (geometry->apostrophe_after && (character == '\'' || character == DEGREE_SIGN))
		return CELL_APOSTROPHE;
	return 0;
}

static bool has_cell(const struct settings *settings, uint32_t character)
{
	return rider(&settings->geometry, character) || character_cell(settings, character) >= 0;
}

static void add_rider(struct strip *strip, const struct settings *settings, uint32_t bit)
{
	uint32_t in_the_way = bit == CELL_APOSTROPHE ? bit : CELL_POINT | CELL_COLON;

	if (strip->count == 0 || (strip->cells[strip->count - 1] & in_the_way))
		strip_push(strip, blank_cell(settings));
	strip->cells[strip->count - 1] |= bit;
}

static void mark(struct strip *strip, const struct settings *settings, enum mark mark)
{
	static const uint8_t characters[] = {
		[MARK_NO_VALUE] = '-', [MARK_TOO_HIGH] = OVERLINE, [MARK_TOO_LOW] = '_'};
	int cell = character_cell(settings, characters[mark]);

	if (cell < 0 && mark != MARK_NO_VALUE) {
		strip_warn(strip, "the number does not fit, and there is no glyph to mark that");
		cell = character_cell(settings, '-');
	}
	for (int i = settings_width(settings); i > 0; i--)
		strip_push(strip, cell < 0 ? blank_cell(settings) | CELL_POINT : (uint32_t)cell);
}

bool digits_lose_sign(const struct settings *settings, const char *text)
{
	bool after_minus = false;

	if (has_cell(settings, '-'))
		return false;
	while (*text) {
		uint32_t character = text_plain(text_next(&text));

		if (after_minus && character < 0x80 && isdigit((int)character))
			return true;
		if (character != ' ' && character != '.' && character != ',' &&
		    !text_is_invisible(character))
			after_minus = character == '-';
	}
	return false;
}

static void typeset(struct strip *strip, const struct settings *settings, const char *text,
		    bool figures)
{

	AUTO_FREE uint8_t *letters = spell(text, has_cell, settings, strip);
	for (const uint8_t *letter = letters; *letter; letter++) {
		uint32_t bit = rider(&settings->geometry, *letter);

		if (bit)
			add_rider(strip, settings, bit);
		else
			strip_push(strip, (uint32_t)character_cell(settings, *letter));
	}
}

bool digits_continue_number(const struct settings *settings, const char *text)
{
	struct strip strip = {0};
	bool digit = false;

	typeset(&strip, settings, text, false);
	for (uint32_t character = '0'; strip.count && character <= '9'; character++)
		digit |= (int)(strip.cells[0] & CELL_SEGMENTS) == font_segments(character);
	strip_clear(&strip);
	return digit;
}

/* Level lines, because upright ones would read as 1111. Fixed glyphs allow one step a cell. */
static void bar(struct strip *strip, const struct settings *settings, double share)
{
	static const uint8_t levels[] = {0x00, 0x08, 0x48, 0x49};
	int steps = settings->glyph_count ? 1 : COUNT(levels) - 1;
	int left = (int)(share * steps * settings_width(settings) + 0.5);
	int ring = character_cell(settings, 'o');

	for (; left > 0; left -= steps) {
		if (!settings->glyph_count)
			strip_push(strip, levels[MIN(left, steps)]);
		else
			strip_push(strip,
				   ring < 0 ? blank_cell(settings) | CELL_POINT : (uint32_t)ring);
	}
}

static void draw(const struct strip *strip, const struct settings *settings, int position,
		 struct picture *picture)
{
	const struct geometry *geometry = &settings->geometry;
	uint32_t apostrophe = 0;

	for (int i = 0; i < geometry->width; i++) {
		int index = i - position;
		uint32_t cell = index >= 0 && index < strip->count ? strip->cells[index]
								   : blank_cell(settings);
		apostrophe |= cell & CELL_APOSTROPHE;
		if ((cell & CELL_COLON) && i + 1 != geometry->colon_after)
			cell = (cell & ~CELL_COLON) | CELL_POINT;
		picture->cells[i] = cell & ~CELL_APOSTROPHE;
	}
	if (apostrophe)
		picture->cells[geometry->apostrophe_after - 1] |= apostrophe;
}

const struct medium digits_medium = {typeset, mark, bar, draw};
