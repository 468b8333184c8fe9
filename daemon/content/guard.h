/* Keeps text, units and labels from reading as a number that nobody sent. */
#pragma once

#include "content/medium.h"

/* Where letters are to be shown, and who is warned. */
struct guard {
	const struct medium *medium;
	const struct settings *settings;
	struct strip *warned;
};

/* Each of these spells its text, and needs room for four letters a character. */

/* Returns false if a character without a glyph would leave another number behind. */
bool guard_text(const struct guard *guard, uint8_t *letters, const char *text);
/* The unit is set apart from a number where it must be. Returns false if it cannot be drawn. */
bool guard_unit(const struct guard *guard, uint8_t *letters, const char *unit);

struct label_looks {
	bool starts_like_number, ends_like_number;
	bool has_letter; /* one that cannot be taken for part of a number */
	bool whole;	 /* all its characters have a glyph */
};

struct label_looks guard_label(const struct guard *guard, uint8_t *letters, const char *label);
