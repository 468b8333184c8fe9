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

/* Starts zeroed, which is blank. Owns what it points to. */
struct strip {
	uint32_t *cells;
	int count;
	char own_text[VALUE_BYTES]; /* instead of cells, for the module's own font */
	enum align align;
	bool restless; /* it blinks or ticks, which would restart a scroll that the module runs */

	char *text;	     /* as a person would read it, or NULL */
	char *warning;	     /* or NULL */
	struct strip *label; /* shown alone before it, as both do not fit; or NULL */
};

enum mark {
	MARK_NO_VALUE,
	MARK_TOO_HIGH,
	MARK_TOO_LOW
};

/* What a strip is made of, and how it reaches a module: digits or a matrix. */
struct medium {
	/* Sets out text. figures says that it is a number or a time. */
	void (*typeset)(struct strip *strip, const struct settings *settings, const char *text,
			bool figures);
	void (*mark)(struct strip *strip, const struct settings *settings, enum mark mark);
	void (*bar)(struct strip *strip, const struct settings *settings, double share);
	/* Draws one module, with the strip's first cell at that position. */
	void (*draw)(const struct strip *strip, const struct settings *settings, int position,
		     struct picture *picture);
};

void strip_clear(struct strip *strip);
/* Leaves out the warning and the label. */
void strip_copy(struct strip *to, const struct strip *from);
void strip_push(struct strip *strip, uint32_t cell);
/* Adds a warning, unless it is there already. */
void strip_warn(struct strip *strip, const char *warning);
bool strip_fits(const struct strip *strip, const struct settings *settings);
/* Whether a part of it, seen alone, could be taken for another number. */
bool strip_has_digits(const struct strip *strip);
/* How many pictures the daemon draws for a pass; 0 unless it is the daemon that scrolls it. */
int strip_steps(const struct strip *strip, const struct settings *settings);
/* From entering at the right until it has left; 0 if the strip stands still. */
usec strip_pass(const struct strip *strip, const struct settings *settings, usec step);
/* Where its first cell is at that step of a scroll. */
int strip_position(const struct strip *strip, const struct settings *settings, int64_t step);
