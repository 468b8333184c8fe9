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
	ALIGN_RIGHT,
	ALIGN_COUNT
};

/* Starts zeroed, which is blank. Owns what it points to. */
struct strip {
	uint32_t *cells;
	int count, capacity;
	int fixed;		    /* leading cells that stand at the left: an icon or a label */
	char own_text[VALUE_BYTES]; /* instead of cells, for the module's own font */
	enum align align;
	int shift;     /* from where align puts it, to bring a colon onto the real one */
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

void strip_clear(struct strip *strip);
/* The same, but keeps its memory for cells. */
void strip_reset(struct strip *strip);
/* Takes back all but the fixed cells. */
void strip_rewind(struct strip *strip);
/* Leaves out the warning and the label. */
void strip_copy(struct strip *to, const struct strip *from);
void strip_push(struct strip *strip, uint32_t cell);
/* Adds a warning, unless it is there already. */
void strip_warn(struct strip *strip, const char *warning);
/* How many cells the display has beside the fixed ones. */
int strip_room(const struct strip *strip, const struct settings *settings);
bool strip_fits(const struct strip *strip, const struct settings *settings);
/* Whether a part of it, seen alone, could be taken for another number. */
bool strip_has_digits(const struct strip *strip);
/* How many pictures the daemon draws for a pass; 0 unless it is the daemon that scrolls it. */
int strip_steps(const struct strip *strip, const struct settings *settings);
/* From entering at the right until it has left; 0 if the strip stands still. */
usec strip_pass(const struct strip *strip, const struct settings *settings, usec step);
/* How much of the spare room its alignment puts before it. */
int strip_indent(const struct strip *strip, int spare);
/* Where the first cell after the fixed ones is at that step of a scroll. */
int strip_position(const struct strip *strip, const struct settings *settings, int64_t step);
/* The cell that is seen at x when the strip is at that position, or else the blank. */
uint32_t strip_cell(const struct strip *strip, int position, int x, uint32_t blank);
