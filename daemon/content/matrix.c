#include "content/matrix.h"

#include <string.h>

#include "base/memory.h"
#include "content/font.h"
#include "content/spelling.h"

enum {
	NARROW_ROWS = 5
};

static bool has_5x7(const struct settings *settings, uint32_t character)
{
	uint32_t columns[FONT_COLUMNS_MAX];

	return font_5x7(character, columns) > 0;
}

static bool set_own_text(struct strip *strip, const struct settings *settings,
			 const uint8_t *letters, int longest)
{
	const struct own_font *font = settings->model->own_font;
	int length = (int)strlen((const char *)letters);

	if (length > longest)
		return false;
	for (int i = 0; i < length; i++)
		if (letters[i] < font->first || letters[i] > font->last)
			return false;
	int spare = MAX(font->still - length, 0);
	memset(strip->own_text, ' ', font->still);
	memcpy(strip->own_text + spare * (int)strip->align / ALIGN_RIGHT, letters, length);
	return true;
}

static bool is_separator(uint8_t letter)
{
	return letter == '.' || letter == ',' || letter == ':';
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

	for (; *letters; letters++) {
		uint32_t columns[FONT_COLUMNS_MAX];
		int width = font_narrow(*letters, columns);

		if (!width)
			break;
		if (tight && is_separator(*letters)) {
			uint32_t dots =
				1U << (top + NARROW_ROWS) | (*letters == ':' ? 1U << top >> 1 : 0);

			strip_push(strip, dots);
			strip_push(strip, dots);
			space = false;
			continue;
		}
		if (space)
			strip_push(strip, 0);
		for (int i = 0; i < width; i++)
			strip_push(strip, columns[i] << top);
		space = true;
	}
	if (!*letters && strip->count <= settings_width(settings))
		return true;
	strip->count = 0;
	return false;
}

static void set_5x7(struct strip *strip, const uint8_t *letters)
{
	for (; *letters; letters++) {
		uint32_t columns[FONT_COLUMNS_MAX];
		int width = font_5x7(*letters, columns);

		if (strip->count)
			strip_push(strip, 0);
		for (int i = 0; i < width; i++)
			strip_push(strip, columns[i]);
	}
}

/* Such as 12:34, 21.5°C, 45% or 1h40. */
static bool looks_like_figures(const char *letters)
{
	size_t number = strspn(letters, "0123456789+-.,: ");

	return strcspn(letters, "0123456789") < number;
}

static void typeset(struct strip *strip, const struct settings *settings, const char *text,
		    bool figures)
{
	AUTO_FREE uint8_t *letters = spell(text, has_5x7, settings, strip);
	const struct own_font *font = settings->modules == 1 ? settings->model->own_font : NULL;

	if (font && set_own_text(strip, settings, letters, font->still))
		return;
	if ((figures || looks_like_figures((const char *)letters)) &&
	    (set_narrow(strip, settings, letters, false) ||
	     set_narrow(strip, settings, letters, true)))
		return;
	if (font && !strip->restless && set_own_text(strip, settings, letters, font->longest))
		return;
	set_5x7(strip, letters);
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
		typeset(strip, settings, "--", false);
	else
		fill(strip, settings_width(settings), mark == MARK_TOO_HIGH ? 1 : 1U << bottom);
}

static void bar(struct strip *strip, const struct settings *settings, double share)
{
	fill(strip, (int)(share * settings_width(settings) + 0.5),
	     UINT32_MAX >> (32 - settings->geometry.rows));
}

static void draw(const struct strip *strip, const struct settings *settings, int position,
		 struct picture *picture)
{
	const struct model *model = settings->model;

	if (strip->own_text[0])
		memcpy(picture->text, strip->own_text, sizeof(picture->text));
	else if (strip->count == 0 && model->own_font)
		/* Spaces are blank even if the polarity of bitmaps is set wrong. */
		memset(picture->text, ' ', model->own_font->still);
	for (int i = MAX(position, 0); i < settings->geometry.width && i - position < strip->count;
	     i++)
		picture->cells[i] = strip->cells[i - position];
}

const struct medium matrix_medium = {typeset, mark, bar, draw};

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
