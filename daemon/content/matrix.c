#include "content/matrix.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "content/font.h"

enum {
	NARROW_ROWS = 5
};

typedef int font_glyph(uint32_t character, uint32_t columns[FONT_COLUMNS_MAX]);

static bool has_5x7(const struct settings *settings, uint32_t character)
{
	uint32_t columns[FONT_COLUMNS_MAX];

	return font_5x7(character, columns) > 0;
}

/* The fonts keep O from 0 by its dot, and I and l from 1 by its flag. */
static enum look look(const struct settings *settings, uint8_t letter)
{
	if (letter == '.' || letter == ',' || letter == ':')
		return LOOK_JOINT;
	return isdigit(letter) || letter == '|' ? LOOK_DIGIT : LOOK_OTHER;
}

static uint32_t blank(const struct settings *settings)
{
	return 0;
}

static bool set_own_text(struct strip *strip, const struct own_font *font, const uint8_t *letters,
			 int longest)
{
	int length = (int)strlen((const char *)letters);

	if (length > longest)
		return false;
	for (int i = 0; i < length; i++)
		if (letters[i] < font->first || letters[i] > font->last)
			return false;
	strip_rewind(strip);
	memset(strip->own_text, ' ', font->still);
	memcpy(strip->own_text + strip_indent(strip, MAX(font->still - length, 0)), letters,
	       length);
	return true;
}

/* Returns whether the font has the letter. */
static bool put_glyph(struct strip *strip, font_glyph *font, uint8_t letter, int top, bool space)
{
	uint32_t columns[FONT_COLUMNS_MAX];
	int width = font(letter, columns);

	if (space)
		strip_push(strip, 0);
	for (int i = 0; i < width; i++)
		strip_push(strip, columns[i] << top);
	return width > 0;
}

/* Returns whether the font has all the letters, and they fit. */
static bool set_in(struct strip *strip, const struct settings *settings, font_glyph *font,
		   const uint8_t *letters)
{
	strip_rewind(strip);
	for (const uint8_t *letter = letters; *letter; letter++)
		if (!put_glyph(strip, font, *letter, 0, letter > letters))
			return false;
	return strip_fits(strip, settings);
}

/*
 * Four digits and a separator are one column too many for 16. Tight setting gives the separator
 * the two columns between its neighbours, in the rows above and below them, where it cannot be
 * taken for part of a digit.
 */
static bool set_narrow(struct strip *strip, const struct settings *settings, const uint8_t *letters,
		       bool tight)
{
	int top = (settings->geometry.rows - NARROW_ROWS) / 2;
	bool space = false;

	strip_rewind(strip);
	for (const uint8_t *letter = letters; *letter; letter++) {
		/* This font's comma is a point. */
		if (*letter == ',' && spelling_parts_thousands(letters, letter))
			return false;
		if (tight && look(settings, *letter) == LOOK_JOINT) {
			uint32_t separator =
				1U << (top + NARROW_ROWS) | (*letter == ':' ? 1U << top >> 1 : 0);

			strip_push(strip, separator);
			strip_push(strip, separator);
			space = false;
		} else if (put_glyph(strip, font_narrow, *letter, top, space)) {
			space = true;
		} else {
			return false;
		}
	}
	return strip_fits(strip, settings);
}

/* Such as 12:34, 21.5°C, 45% or 1h40. */
static bool looks_like_figures(const char *letters)
{
	size_t number = strspn(letters, "0123456789+-.,: ");

	return strcspn(letters, "0123456789") < number;
}

/* Returns whether it stands still. */
static bool set_standing(struct strip *strip, const struct settings *settings,
			 const uint8_t *letters, enum style style)
{
	if (!settings->model->own_font &&
	    ((style == STYLE_TIME && set_in(strip, settings, font_bold, letters)) ||
	     set_in(strip, settings, font_5x7, letters)))
		return true;
	return (style != STYLE_TEXT || looks_like_figures((const char *)letters)) &&
	       (set_narrow(strip, settings, letters, false) ||
		set_narrow(strip, settings, letters, true));
}

static void typeset(struct strip *strip, const struct settings *settings, const uint8_t *letters,
		    enum style style)
{
	bool whole_module = settings->modules == 1 && !strip->fixed && style != STYLE_LABEL;
	const struct own_font *font = whole_module ? settings->model->own_font : NULL;

	if (font && set_own_text(strip, font, letters, font->still))
		return;
	if (style != STYLE_LABEL && set_standing(strip, settings, letters, style))
		return;
	if (font && !strip->restless && set_own_text(strip, font, letters, font->longest))
		return;
	set_in(strip, settings, font_5x7, letters);
}

static void fill(struct strip *strip, int count, uint32_t column)
{
	while (count-- > 0)
		strip_push(strip, column);
}

static void mark(struct strip *strip, const struct settings *settings, enum mark mark)
{
	int bottom = settings->geometry.rows - 1;

	if (mark == MARK_NO_VALUE)
		typeset(strip, settings, (const uint8_t *)"--", STYLE_NUMBER);
	else
		fill(strip, strip_room(strip, settings), mark == MARK_TOO_HIGH ? 1 : 1U << bottom);
}

static bool bar(struct strip *strip, const struct settings *settings, double share)
{
	fill(strip, (int)(share * strip_room(strip, settings) + 0.5),
	     UINT32_MAX >> (32 - settings->geometry.rows));
	return true;
}

static void finish(const struct strip *strip, const struct settings *settings,
		   struct picture *picture)
{
	const struct own_font *font = settings->model->own_font;

	if (strip->own_text[0])
		memcpy(picture->text, strip->own_text, sizeof(picture->text));
	else if (strip->count == 0 && font)
		/* Spaces are blank even if the polarity of bitmaps is set wrong. */
		memset(picture->text, ' ', font->still);
}

const struct medium dot_matrix = {
	.digit_width = 4,
	.gap = 3,
	.mark_width = 8,
	.has_glyph = has_5x7,
	.look = look,
	.blank = blank,
	.typeset = typeset,
	.mark = mark,
	.bar = bar,
	.finish = finish,
};

int matrix_read_bitmap(const cJSON *rows, int width, int height, uint32_t *columns,
		       struct error *error)
{
	const cJSON *row;
	int y = 0, widest = 0;

	if (!cJSON_IsArray(rows) || !rows->child || cJSON_GetArraySize(rows) > height) {
		refuse_value(error, rows, "%s must be a list of 1 to %d rows, such as \"..#.\"",
			     rows->string, height);
		return -1;
	}
	cJSON_ArrayForEach (row, rows) {
		const char *dots = cJSON_GetStringValue(row);
		int length = dots ? (int)strspn(dots, "#.") : 0;

		if (!dots || dots[length] || length > width) {
			refuse_value(error, row,
				     "row %d of %s must be up to %d of # and . in quotes", y + 1,
				     rows->string, width);
			return -1;
		}
		for (int x = 0; x < length; x++)
			columns[x] |= (uint32_t)(dots[x] == '#') << y;
		widest = MAX(widest, length);
		y++;
	}
	return widest;
}

void matrix_imitate(struct strip *strip, const struct model *model, const char *own_text)
{
	for (; *own_text; own_text++) {
		uint32_t columns[FONT_COLUMNS_MAX];
		int width = font_5x7((uint8_t)*own_text, columns);
		int spare = model->own_font->columns - width;

		fill(strip, spare / 2, 0);
		for (int i = 0; i < width; i++)
			strip_push(strip, columns[i]);
		fill(strip, spare - spare / 2, 0);
	}
}
