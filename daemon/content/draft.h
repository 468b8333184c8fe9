/* A strip while it is laid out. It remembers its letters, so that they can be set again. */
#pragma once

#include "content/guard.h"

enum {
	LETTERS_SIZE = 4 * TEXT_MAX + 1
};

enum draft_holds {
	DRAFT_CELLS, /* as they were given, or a bar */
	DRAFT_LETTERS,
	DRAFT_MARK
};

struct draft {
	struct strip *strip;
	const struct settings *settings;
	const struct medium *medium;
	struct guard guard;

	enum draft_holds holds;
	enum mark mark;
	enum style style;
	uint8_t letters[LETTERS_SIZE];
};

const struct medium *medium_of(const struct settings *settings);

/* Empties the strip. */
void draft_begin(struct draft *draft, struct strip *strip, const struct settings *settings);
/* Sets what the state will call the strip's text. */
void draft_name(struct draft *draft, const char *text);

/* These replace all but the fixed cells, and return whether the strip then stands still. */

/* Sets the draft's letters. */
bool draft_set_letters(struct draft *draft, enum style style);
bool draft_set_text(struct draft *draft, const char *text, enum style style);
void draft_set_mark(struct draft *draft, enum mark mark);
/* The no-value mark, in place of a number that cannot be drawn. The strip keeps its text. */
void draft_withhold(struct draft *draft, const char *warning);
/* Sets the same letters or mark into another strip. */
bool draft_repeat(const struct draft *draft, struct strip *strip);
