/* What a kind of cell can draw, and what its drawings look like. */
#pragma once

#include "content/spelling.h"
#include "content/strip.h"

/* What a reader takes a letter for, whatever it was meant to be. */
enum look {
	LOOK_OTHER,
	LOOK_DIGIT,
	LOOK_JOINT, /* the digits on its two sides read as one number, as around a point */
};

enum style {
	STYLE_TEXT,
	STYLE_NUMBER,
	STYLE_TIME,
	STYLE_LABEL, /* it goes into fixed cells */
};

struct medium {
	int digit_width; /* the least, in cells, with the space after it */
	int gap;	 /* blank cells between a label and its value */
	int mark_width;	 /* the least in which a mark is still recognised */

	has_glyph *has_glyph;
	/* The one judge of what would read as another number. */
	enum look (*look)(const struct settings *settings, uint8_t letter);
	uint32_t (*blank)(const struct settings *settings);

	/* These add to a strip that has only its fixed cells. */
	void (*typeset)(struct strip *strip, const struct settings *settings,
			const uint8_t *letters, enum style style);
	void (*mark)(struct strip *strip, const struct settings *settings, enum mark mark);
	/* Returns false if the bar could not be told from a mark. */
	bool (*bar)(struct strip *strip, const struct settings *settings, double share);

	/* Adapts the cells that fall on one module to what it can light. */
	void (*finish)(const struct strip *strip, const struct settings *settings,
		       struct picture *picture);
};
