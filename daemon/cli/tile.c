#include "cli/tile.h"

#include <string.h>

#include "content/layout.h"
#include "content/matrix.h"

#define RED "\033[1;31m"
#define DIM_RED "\033[2;31m"
#define PLAIN "\033[0m"

/* A cell of segments. A letter stands for a bit of the cell, with a for bit 0; h is the point. */
struct stencil {
	int lines;
	const char *bits[5];
	const char *strokes[CELL_CODE_SHIFT];
};

static const struct stencil stencils[] = {
	[CELLS_SEVEN_SEGMENTS] = {3,
				  {" a r", "fgbq", "edch"},
				  {"_", "|", "|", "_", "|", "|", "_", ".", [16] = ":", "'"}},
	[CELLS_FOURTEEN_SEGMENTS] = {5,
				     {" aaa r", "fjklb ", " g i q", "emnoc ", " ddd h"},
				     {"─", "│", "│", "─", "│", "│", "─", ".", "─", "\\", "│", "/",
				      "/", "│", "\\", [16] = ":", "'"}},
};

static const struct settings *settings_of(const struct display *display)
{
	return &display->panel->settings;
}

static int cell_columns(const struct geometry *geometry)
{
	return geometry->kind == CELLS_DOTS ? 1 : (int)strlen(stencils[geometry->kind].bits[0]);
}

static int picture_columns(const struct settings *settings)
{
	return settings_width(settings) * cell_columns(&settings->geometry);
}

static char *title_of(const struct display *display)
{
	return xformat("%s (%s)", display->config->name, settings_of(display)->model->title);
}

int tile_columns(const struct display *display)
{
	AUTO_FREE char *title = title_of(display);

	return MAX((int)strlen(title), picture_columns(settings_of(display)));
}

int tile_lines(const struct display *display)
{
	const struct geometry *geometry = &settings_of(display)->geometry;

	return 1 + (geometry->kind == CELLS_DOTS ? howmany(geometry->rows, 2)
						 : stencils[geometry->kind].lines);
}

static void put_cell(enum cell_kind kind, uint32_t cell, int line)
{
	/* Two rows of dots to a line. */
	static const char *const blocks[] = {" ", "▀", "▄", "█"};

	if (kind == CELLS_DOTS) {
		fputs(blocks[cell >> 2 * line & 3], stdout);
		return;
	}
	for (const char *name = stencils[kind].bits[line]; *name; name++) {
		int bit = *name - 'a';

		fputs(*name != ' ' && cell >> bit & 1 ? stencils[kind].strokes[bit] : " ", stdout);
	}
}

/* The module's own text is imitated, and scrolled as it would. */
static struct picture seen_on(const struct panel *panel, int module)
{
	const struct settings *settings = &panel->settings;
	const struct picture *sent = &panel->modules[module].sent;
	struct picture picture = sent->off ? (struct picture){0} : *sent;

	if (picture.text[0]) {
		usec step = settings->model->own_font->step_us(settings);
		struct strip strip = {0};

		matrix_imitate(&strip, settings->model, sent->text);
		layout_draw(&strip, settings, (clock_now() - panel->drawn_at) / step, 0, &picture);
		strip_clear(&strip);
	}
	return picture;
}

/* Returns how many columns it printed. */
static int put_pictures(const struct panel *panel, int line, bool coloured)
{
	const struct geometry *geometry = &panel->settings.geometry;

	for (int module = 0; module < panel->settings.modules; module++) {
		struct picture picture = seen_on(panel, module);

		if (coloured)
			fputs(picture.dimming ? DIM_RED : RED, stdout);
		for (int x = 0; x < geometry->width; x++)
			put_cell(geometry->kind, picture.cells[x], line);
		if (coloured)
			fputs(PLAIN, stdout);
	}
	return picture_columns(&panel->settings);
}

void tile_put_line(const struct display *display, int line, bool coloured)
{
	AUTO_FREE char *title = title_of(display);
	int printed = 0;

	if (line == 0)
		printed = printf("%s", title);
	else if (line < tile_lines(display))
		printed = put_pictures(display->panel, line - 1, coloured);
	printf("%*s", tile_columns(display) - printed, "");
}

usec tile_moves_at(const struct display *display)
{
	const struct panel *panel = display->panel;
	const struct settings *settings = &panel->settings;

	if (!own_font_pass_us(settings, panel->modules[0].sent.text))
		return NEVER;
	usec step = settings->model->own_font->step_us(settings), now = clock_now();

	return now + step - (now - panel->drawn_at) % step;
}
