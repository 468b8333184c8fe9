/* One display as lines of characters: its title, and below that what it was last sent. */
#pragma once

#include "display/display.h"

int tile_columns(const struct display *display);
int tile_lines(const struct display *display);
/* Prints one line, tile_columns() wide. Those beyond tile_lines() are blank. */
void tile_put_line(const struct display *display, int line, bool coloured);
/* When a text that the module scrolls by itself next moves, or NEVER. */
usec tile_moves_at(const struct display *display);
