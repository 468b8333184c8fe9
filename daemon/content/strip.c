#include "content/strip.h"

#include <string.h>

#include "base/memory.h"

enum {
	CELLS_STEP = 32,
	WARNING_MAX = 200
};

int face_width(const struct face *face)
{
	return face->modules * face->settings->model->width;
}

void strip_clear(struct strip *strip)
{
	free(strip->cells);
	free(strip->text);
	free(strip->warning);
	*strip = (struct strip){0};
}

void strip_push(struct strip *strip, uint32_t cell)
{
	if (strip->count % CELLS_STEP == 0)
		strip->cells = xresize(strip->cells, strip->count + CELLS_STEP, sizeof(cell));
	strip->cells[strip->count++] = cell;
}

void strip_warn(struct strip *strip, const char *warning)
{
	char *earlier = strip->warning;

	if (earlier && (strstr(earlier, warning) || strlen(earlier) > WARNING_MAX))
		return;
	strip->warning = earlier ? xformat("%s; %s", earlier, warning) : xstrdup(warning);
	free(earlier);
}

bool strip_fits(const struct strip *strip, const struct face *face)
{
	return strip_pass(strip, face, 1) == 0;
}

bool strip_scrolls_digits(const struct strip *strip, const struct face *face)
{
	return strip->text && strpbrk(strip->text, "0123456789") && !strip_fits(strip, face);
}

usec strip_pass(const struct strip *strip, const struct face *face, usec step)
{
	int width = face_width(face);

	if (strip->own_text[0])
		return own_font_pass_us(face->settings, strip->own_text);
	return strip->count > width ? (strip->count + width) * step : 0;
}

int strip_position(const struct strip *strip, const struct face *face, usec step, usec elapsed)
{
	int width = face_width(face);

	if (strip->count > width)
		return width - 1 - (int)(elapsed / step % (strip->count + width));
	return (width - strip->count) * (int)strip->align / ALIGN_RIGHT;
}
