#include "sights.h"

#include <string.h>

static const struct {
	const char *segments, *reads;
} shapes[] = {
	{"", " "},	 {"abcdef", "0"}, {"bc", "1"},	   {"abdeg", "2"}, {"abcdg", "3"},
	{"bcfg", "4"},	 {"acdfg", "5"},  {"acdefg", "6"}, {"abc", "7"},   {"abcdefg", "8"},
	{"abcdfg", "9"}, {"g", "-"},	  {"d", "_"},	   {"a", "¯"},	   {"dg", "="},
	{"ad", "⁚"},	 {"c", ","},	  {"f", "`"},	   {"abfg", "°"},  {"adef", "C"},
	{"bcdeg", "d"},	 {"cefg", "h"},	  {"e", "i"},	   {"acefg", "k"}, {"aceg", "M"},
	{"acdef", "G"},	 {"ceg", "n"},	  {"cdeg", "o"},   {"bdfg", "W"},  {"defg", "t"},
	{"cde", "u"},	 {"def", "L"},	  {"bcefg", "H"},
};

void sight_run(const char *keys)
{
	AUTO_FREE char *yaml =
		xformat("buses: {b: {type: virtual}}\ndisplays: {d: {bus: b, model: %s}}", keys);

	rig_stop();
	rig_run(yaml);
	fake_clock_advance(SECOND);
}

void sight_set(const char *payload)
{
	fake_clock_advance(200 * MILLISECOND);
	rig_remove("main");
	fake_clock_advance(200 * MILLISECOND);
	rig_set("main", payload);
	fake_clock_advance(20 * MILLISECOND);
}

uint32_t sight_cell(int x)
{
	const struct panel *panel = rig_display()->view.panel;
	int width = panel->settings.geometry.width;

	return panel->modules[x / width].sent.cells[x % width];
}

static int width(void)
{
	return settings_width(&rig_display()->view.panel->settings);
}

static const char *read_shape(uint32_t cell)
{
	bool fourteen =
		rig_display()->view.panel->settings.geometry.kind == CELLS_FOURTEEN_SEGMENTS;
	char lit[8] = "";

	/* Of fourteen, only a whole middle bar and no inner stroke makes a shape of seven. */
	if (fourteen && (cell & 0x7F00) != (cell & 0x40) << 2)
		return "?";
	for (int bit = 0; bit < 7; bit++)
		if (cell >> bit & 1)
			text_append(lit, sizeof(lit), "%c", 'a' + bit);
	for (size_t i = 0; i < COUNT(shapes); i++)
		if (strcmp(shapes[i].segments, lit) == 0)
			return shapes[i].reads;
	return "?";
}

const char *sight_text(void)
{
	static char text[128];

	text[0] = 0;
	for (int x = 0; x < width(); x++) {
		uint32_t cell = sight_cell(x);

		text_append(text, sizeof(text), "%s%s%s%s", read_shape(cell),
			    cell & CELL_POINT ? "." : "", cell & CELL_COLON ? ":" : "",
			    cell & CELL_APOSTROPHE ? "'" : "");
	}
	return text;
}

const char *sight_dots(void)
{
	static char text[1024];

	text[0] = 0;
	for (int y = 0; y < 8; y++)
		for (int x = 0; x < width(); x++)
			text_append(text, sizeof(text), "%c%s", sight_cell(x) >> y & 1 ? '#' : '.',
				    x + 1 == width() ? "\n" : "");
	return text;
}

const char *sight_warning(void)
{
	const char *warning = rig_display()->deck.current->strip.warning;

	return warning ? warning : "";
}
