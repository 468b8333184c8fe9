#include "content/strip.h"

#include <string.h>

#include "base/memory.h"

enum {
	CELLS_STEP = 16,
	WARNING_MAX = 200
};

void strip_reset(struct strip *strip)
{
	free(strip->text);
	free(strip->warning);
	if (strip->label)
		strip_clear(strip->label);
	free(strip->label);
	*strip = (struct strip){.cells = strip->cells, .capacity = strip->capacity};
}

void strip_clear(struct strip *strip)
{
	strip_reset(strip);
	free(strip->cells);
	*strip = (struct strip){0};
}

void strip_rewind(struct strip *strip)
{
	strip->count = strip->fixed;
	strip->shift = 0;
	memset(strip->own_text, 0, sizeof(strip->own_text));
}

void strip_copy(struct strip *to, const struct strip *from)
{
	strip_clear(to);
	*to = *from;
	to->cells = NULL;
	to->count = to->capacity = 0;
	to->text = from->text ? xstrdup(from->text) : NULL;
	to->warning = NULL;
	to->label = NULL;
	for (int i = 0; i < from->count; i++)
		strip_push(to, from->cells[i]);
}

void strip_push(struct strip *strip, uint32_t cell)
{
	if (strip->count == strip->capacity) {
		strip->capacity += CELLS_STEP;
		strip->cells = xresize(strip->cells, strip->capacity, sizeof(cell));
	}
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

int strip_room(const struct strip *strip, const struct settings *settings)
{
	return settings_width(settings) - strip->fixed;
}

bool strip_fits(const struct strip *strip, const struct settings *settings)
{
	return strip_pass(strip, settings, 1) == 0;
}

bool strip_has_digits(const struct strip *strip)
{
	return strip->text && strpbrk(strip->text, "0123456789");
}

int strip_steps(const struct strip *strip, const struct settings *settings)
{
	int room = strip_room(strip, settings), length = strip->count - strip->fixed;

	return length > room ? length + room : 0;
}

usec strip_pass(const struct strip *strip, const struct settings *settings, usec step)
{
	return strip->own_text[0] ? own_font_pass_us(settings, strip->own_text)
				  : strip_steps(strip, settings) * step;
}

int strip_indent(const struct strip *strip, int spare)
{
	return strip->align == ALIGN_RIGHT ? spare : strip->align == ALIGN_CENTER ? spare / 2 : 0;
}

int strip_position(const struct strip *strip, const struct settings *settings, int64_t step)
{
	int width = settings_width(settings), steps = strip_steps(strip, settings);
	int spare = width - strip->count;

	if (steps)
		return width - 1 - (int)(step % steps);
	return strip->fixed + strip_indent(strip, spare) + strip->shift;
}

uint32_t strip_cell(const struct strip *strip, int position, int x, uint32_t blank)
{
	int index = x - position + strip->fixed;

	if (x < strip->fixed)
		return strip->cells[x];
	return index >= strip->fixed && index < strip->count ? strip->cells[index] : blank;
}
