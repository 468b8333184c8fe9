/* What the display d was last sent, read with tables that share nothing with the fonts. */
#pragma once

#include "rig.h"

/* Starts afresh with the display d on a virtual bus. keys are its model and options. */
void sight_run(const char *keys);
/* Sets the main page, and lets its first picture out. */
void sight_set(const char *payload);
/*
 * A character for each cell, and one more for each point, colon and apostrophe. A shape that a
 * digit has reads as that digit, whatever was meant; an unknown one reads as ?.
 */
const char *sight_text(void);
uint32_t sight_cell(int x);
/* Rows of # and . from the top, each ending with a newline. */
const char *sight_dots(void);
/* The current page's, or "". */
const char *sight_warning(void);
