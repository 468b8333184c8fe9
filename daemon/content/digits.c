#include "content/digits.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "content/font.h"
#include "content/spelling.h"

/* Marks ride on a cell until it is known where on a module that cell lands. */
enum {
	CELL_BITS = 0xFFFF,
	WITH_COLON = 1 << 16,
	WITH_APOSTROPHE = 1 << 17
};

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
static uint32_t rider(const struct model *model, uint32_t character)
{
	if (character == ':' && model->colon_after)
		return WITH_COLON;
	if (character == '.' || character == ',' || character == ':')
		return CELL_POINT;
	if (model->apostrophe && (character == '\'' || character == DEGREE_SIGN))
		return WITH_APOSTROPHE;
	return 0;
}

static bool has_cell(const struct settings *settings, uint32_t character)
{
	return rider(settings->model, character) || character_cell(settings, character) >= 0;
}

static void add_rider(struct strip *strip, const struct settings *settings, uint32_t bit)
{
	uint32_t in_the_way = bit == WITH_APOSTROPHE ? bit : CELL_POINT | WITH_COLON;

	if (strip->count == 0 || (strip->cells[strip->count - 1] & in_the_way))
		strip_push(strip, blank_cell(settings));
	strip->cells[strip->count - 1] |= bit;
}

static void mark(struct strip *strip, const struct face *face, enum mark mark)
{
	static const uint8_t characters[] = {
		[MARK_NO_VALUE] = '-', [MARK_TOO_HIGH] = OVERLINE, [MARK_TOO_LOW] = '_'};
	int cell = character_cell(face->settings, characters[mark]);

	if (cell < 0 && mark != MARK_NO_VALUE) {
		strip_warn(strip, "the number does not fit, and there is no glyph to mark that");
		cell = character_cell(face->settings, '-');
	}
	for (int i = face_width(face); i > 0; i--)
		strip_push(strip,
			   cell < 0 ? blank_cell(face->settings) | CELL_POINT : (uint32_t)cell);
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

static void typeset(struct strip *strip, const struct face *face, const char *text, bool figures)
{
	const struct settings *settings = face->settings;

	AUTO_FREE uint8_t *letters = spell(text, has_cell, settings, strip);
	for (const uint8_t *letter = letters; *letter; letter++) {
		uint32_t bit = rider(settings->model, *letter);

		if (bit)
			add_rider(strip, settings, bit);
		else
			strip_push(strip, (uint32_t)character_cell(settings, *letter));
	}
}

bool digits_continue_number(const struct face *face, const char *text)
{
	struct strip strip = {0};
	bool digit = false;

	typeset(&strip, face, text, false);
	for (uint32_t character = '0'; strip.count && character <= '9'; character++)
		digit |= (int)(strip.cells[0] & CELL_SEGMENTS) == font_segments(character);
	strip_clear(&strip);
	return digit;
}

/* Level lines, because upright ones would read as 1111. Fixed glyphs allow one step a cell. */
static void bar(struct strip *strip, const struct face *face, double share)
{
	static const uint8_t levels[] = {0x00, 0x08, 0x48, 0x49};
	const struct settings *settings = face->settings;
	int steps = settings->glyph_count ? 1 : COUNT(levels) - 1;
	int left = (int)(share * steps * face_width(face) + 0.5);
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
	const struct model *model = settings->model;

	for (int i = 0; i < model->width; i++) {
		int index = i - position;
		uint32_t cell = index >= 0 && index < strip->count ? strip->cells[index]
								   : blank_cell(settings);

		picture->cells[i] = cell & CELL_BITS;
		if (cell & WITH_APOSTROPHE)
			picture->marks |= MARK_APOSTROPHE;
		if ((cell & WITH_COLON) && i + 1 == model->colon_after)
			picture->marks |= MARK_COLON;
		else if (cell & WITH_COLON)
			picture->cells[i] |= CELL_POINT;
	}
}

const struct medium digits_medium = {typeset, mark, bar, draw};
