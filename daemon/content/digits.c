#include "content/digits.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "content/font.h"

enum {
	SEGMENT_A = 0x01,
	SEGMENT_C = 0x04,
	SEGMENT_D = 0x08,
	SEGMENT_F = 0x20,
	SEGMENT_G = 0x40,
	SEGMENT_G_RIGHT = 0x100,
};

static int glyph_cell(const struct glyph *glyph)
{
	return glyph->segments | glyph->code << CELL_CODE_SHIFT;
}

static int character_cell(const struct settings *settings, uint32_t character)
{
	if (settings->geometry.kind == CELLS_FOURTEEN_SEGMENTS)
		return font_fourteen(character);
	if (!settings->glyph_count)
		return font_segments(character);
	for (int i = 0; i < settings->glyph_count; i++)
		if (settings->glyphs[i].character == character)
			return glyph_cell(&settings->glyphs[i]);
	return -1;
}

static uint32_t blank(const struct settings *settings)
{
	return (uint32_t)character_cell(settings, ' ');
}

int digits_cell(const struct settings *settings, uint8_t segments)
{
	if (settings->geometry.kind == CELLS_FOURTEEN_SEGMENTS && (segments & SEGMENT_G))
		return segments | SEGMENT_G_RIGHT;
	if (!settings->glyph_count)
		return segments;
	for (int i = 0; i < settings->glyph_count; i++)
		if (settings->glyphs[i].segments == (segments & CELL_SEGMENTS))
			return glyph_cell(&settings->glyphs[i]) | (segments & CELL_POINT);
	return -1;
}

/* Such a character rides on the cell before it, where the module has the light for that. */
static bool is_rider(const struct settings *settings, uint32_t character)
{
	return character == '.' || character == ',' || character == ':' ||
	       (settings->geometry.apostrophe_after &&
		(character == '\'' || character == DEGREE_SIGN));
}

static bool has_cell(const struct settings *settings, uint32_t character)
{
	return is_rider(settings, character) || character_cell(settings, character) >= 0;
}

static enum look look_among(const struct settings *settings, uint8_t letter,
			    const char *like_digits)
{
	if (is_rider(settings, letter) || (letter == '_' && !settings->geometry.points))
		return LOOK_JOINT;
	return isdigit(letter) || (letter && strchr(like_digits, letter)) ? LOOK_DIGIT : LOOK_OTHER;
}

/* q is a 9 without its tail, and | a 1 on the other side. */
static enum look look_on_seven(const struct settings *settings, uint8_t letter)
{
	return look_among(settings, letter, "IOSZqsz|");
}

static enum look look_on_fourteen(const struct settings *settings, uint8_t letter)
{
	return look_among(settings, letter, "OSl|");
}

/*
 * What a rider adds to the cell before it, or 0 if it needs a cell of its own. Unless placed, it
 * may miss the real colon or apostrophe, and then be drawn as a point or not at all.
 */
static uint32_t rider_bit(const struct geometry *geometry, const uint8_t *letters,
			  const uint8_t *rider, bool placed)
{
	if (*rider == ':' && geometry->colon_after && (placed || geometry->points))
		return CELL_COLON;
	if (*rider == ',' && spelling_parts_thousands(letters, rider))
		return 0;
	if (*rider == '.' || *rider == ',' || *rider == ':')
		return geometry->points ? CELL_POINT : 0;

	/* 1'234 is the same number without its apostrophe, but 5'11 is not. */
	bool needed = rider > letters && isdigit(rider[-1]) && isdigit(rider[1]) &&
		      !(*rider == '\'' && spelling_parts_thousands(letters, rider));
	return placed || !needed ? CELL_APOSTROPHE : 0;
}

static uint32_t own_cell(const struct settings *settings, const uint8_t *letters,
			 const uint8_t *rider)
{
	uint8_t shape = SEGMENT_F;

	if (*rider == ':')
		shape = SEGMENT_A | SEGMENT_D;
	else if (*rider == ',' && spelling_parts_thousands(letters, rider))
		shape = SEGMENT_C;
	else if (*rider == ',' || *rider == '.')
		shape = SEGMENT_D;
	int cell = digits_cell(settings, shape);

	return cell < 0 ? blank(settings) : (uint32_t)cell;
}

static void add_rider(struct strip *strip, const struct settings *settings, uint32_t bit)
{
	uint32_t in_the_way = bit == CELL_APOSTROPHE ? bit : CELL_POINT | CELL_COLON;

	if (strip->count == strip->fixed || (strip->cells[strip->count - 1] & in_the_way))
		strip_push(strip, blank(settings));
	strip->cells[strip->count - 1] |= bit;
}

/* Returns the riders that it used. */
static uint32_t set_cells(struct strip *strip, const struct settings *settings,
			  const uint8_t *letters, bool placed)
{
	uint32_t riders = 0;

	strip_rewind(strip);
	for (const uint8_t *letter = letters; *letter; letter++) {
		bool rides = is_rider(settings, *letter);
		uint32_t bit = rides ? rider_bit(&settings->geometry, letters, letter, placed) : 0;

		if (bit)
			add_rider(strip, settings, bit);
		else
			strip_push(strip, rides ? own_cell(settings, letters, letter)
						: (uint32_t)character_cell(settings, *letter));
		riders |= bit;
	}
	return riders;
}

/* Those of a colon and an apostrophe that a module lacks after this cell. */
static uint32_t lacking_after(const struct geometry *geometry, int x)
{
	int cells = x % geometry->width + 1;

	return (cells == geometry->colon_after ? 0 : CELL_COLON) |
	       (cells == geometry->apostrophe_after ? 0 : CELL_APOSTROPHE);
}

static bool riders_land(const struct strip *strip, const struct settings *settings, int position,
			uint32_t riders)
{
	if (position < strip->fixed ||
	    position + strip->count - strip->fixed > settings_width(settings))
		return false;
	for (int i = strip->fixed; i < strip->count; i++)
		if (strip->cells[i] & riders & lacking_after(&settings->geometry, position++))
			return false;
	return true;
}

/* Shifts the strip, by as little as will do, so that these riders land on the real ones. */
static bool place(struct strip *strip, const struct settings *settings, uint32_t riders)
{
	int aligned = strip_position(strip, settings, 0);

	for (int distance = 0; distance < settings->geometry.width; distance++)
		for (int sign = -1; sign <= 1; sign += 2)
			if (riders_land(strip, settings, aligned + sign * distance, riders)) {
				strip->shift = sign * distance;
				return true;
			}
	return false;
}

static void typeset(struct strip *strip, const struct settings *settings, const uint8_t *letters,
		    enum style style)
{
	bool placed = style != STYLE_LABEL;
	uint32_t riders = set_cells(strip, settings, letters, placed) & ~CELL_POINT;

	if (placed && riders && !place(strip, settings, riders) &&
	    (set_cells(strip, settings, letters, false) & CELL_COLON))
		place(strip, settings, CELL_COLON);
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
	for (int i = strip_room(strip, settings); i > 0; i--)
		strip_push(strip, cell < 0 ? blank(settings) | CELL_POINT : (uint32_t)cell);
}

/* Level lines, because upright ones would read as 1111. Fixed glyphs allow one level a cell. */
static bool bar(struct strip *strip, const struct settings *settings, double share)
{
	static const uint8_t levels[] = {0, SEGMENT_D, SEGMENT_D | SEGMENT_G,
					 SEGMENT_D | SEGMENT_G | SEGMENT_A};
	int room = strip_room(strip, settings),
	    most = settings->glyph_count ? 1 : COUNT(levels) - 1;
	int left = (int)(share * most * room + 0.5);
	int ring = character_cell(settings, 'o');

	if (ring < 0 && left == room && !has_cell(settings, '-'))
		return false;
	for (; left > 0; left -= most) {
		if (!settings->glyph_count)
			strip_push(strip, (uint32_t)digits_cell(settings, levels[MIN(left, most)]));
		else
			strip_push(strip, ring < 0 ? blank(settings) | CELL_POINT : (uint32_t)ring);
	}
	return true;
}

static void finish(const struct strip *strip, const struct settings *settings,
		   struct picture *picture)
{
	const struct geometry *geometry = &settings->geometry;

	for (int x = 0; x < geometry->width; x++) {
		uint32_t missed = picture->cells[x] & lacking_after(geometry, x);

		picture->cells[x] &= ~missed;
		if (missed & CELL_COLON)
			picture->cells[x] |= CELL_POINT;
	}
}

#define SEGMENTS(judge)         \
	{.digit_width = 1,      \
	 .gap = 1,              \
	 .mark_width = 4,       \
	 .has_glyph = has_cell, \
	 .look = (judge),       \
	 .blank = blank,        \
	 .typeset = typeset,    \
	 .mark = mark,          \
	 .bar = bar,            \
	 .finish = finish}

const struct medium seven_segments = SEGMENTS(look_on_seven);
const struct medium fourteen_segments = SEGMENTS(look_on_fourteen);
