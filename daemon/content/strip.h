/* Content laid out as one row of cells, which stands on a display or scrolls across it. */
#pragma once

#include "base/clock.h"
#include "protocols/model.h"

enum {
	TEXT_MAX = 255
};

enum align {
	ALIGN_LEFT,
	ALIGN_CENTER,
	ALIGN_RIGHT
};

/* The modules of one display, side by side. */
struct face {
	const struct settings *settings;
	int modules;
};

/* Starts zeroed, which is blank. Owns what it points to. */
struct strip {
	uint32_t *cells;
	int count;
	char own_text[VALUE_BYTES]; /* instead of cells, for the module's own font */
	enum align align;
	bool restless; /* it blinks or ticks, which would restart a scroll that the module runs */

	char *text;    /* as a person would read it, or NULL */
	char *warning; /* or NULL */
};

enum mark {
	MARK_NO_VALUE,
	MARK_TOO_HIGH,
	MARK_TOO_LOW
};

/* What a strip is made of, and how it reaches a module: digits or a matrix. */
struct medium {
	/* Sets out text. figures says that it is a number or a time. */
	void (*typeset)(struct strip *strip, const struct face *face, const char *text,
			bool figures);
	void (*mark)(struct strip *strip, const struct face *face, enum mark mark);
	void (*bar)(struct strip *strip, const struct face *face, double share);
	/* Draws one module, with the strip's first cell at that position. */
	void (*draw)(const struct strip *strip, const struct settings *settings, int position,
		     struct picture *picture);
};

int face_width(const struct face *face);

void strip_clear(struct strip *strip);
void strip_push(struct strip *strip, uint32_t cell);
/* Adds a warning, unless it is there already. */
void strip_warn(struct strip *strip, const char *warning);
bool strip_fits(const struct strip *strip, const struct face *face);
bool strip_scrolls_digits(const struct strip *strip, const struct face *face);
/* Of a scroll, from entering at the right until it has left; 0 if the strip stands still. */
usec strip_pass(const struct strip *strip, const struct face *face, usec step);
/* Where its first cell is, after scrolling for that long. */
int strip_position(const struct strip *strip, const struct face *face, usec step, usec elapsed);
