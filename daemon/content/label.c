#include "content/label.h"

#include <string.h>

#include "base/text.h"

enum {
	ICON_LEAST_WIDTH = 24,
	LABEL_SIZE = 4 * LABEL_MAX + 2, /* with a sign and the end */
};

struct label {
	uint8_t letters[LABEL_SIZE];
	size_t length;
	struct label_looks looks;
	uint8_t sign; /* that no number ends with, or 0 if the display has none */
};

void label_set_icon(struct draft *draft, const struct icon *icon)
{
	struct strip *strip = draft->strip;

	if (!icon->width || draft->settings->geometry.kind != CELLS_DOTS ||
	    settings_width(draft->settings) < ICON_LEAST_WIDTH)
		return;
	for (int x = 0; x < icon->width; x++)
		strip_push(strip, icon->columns[x]);
	strip_push(strip, 0);
	strip->fixed = strip->count;
}

/* Sets the label after the draft's icon. Returns whether it fits. */
static bool set_letters(const struct draft *draft, struct strip *strip, struct label *label,
			bool with_sign, enum style style)
{
	strip_reset(strip);
	for (int i = 0; i < draft->strip->fixed; i++)
		strip_push(strip, draft->strip->cells[i]);
	strip->fixed = strip->count;
	label->letters[label->length] = with_sign ? label->sign : 0;
	label->letters[label->length + 1] = 0;
	draft->medium->typeset(strip, draft->settings, label->letters, style);
	return strip_fits(strip, draft->settings);
}

static bool set_beside(struct draft *draft, struct strip *both, struct label *label)
{
	struct strip *strip = draft->strip;

	if (!strip_fits(strip, draft->settings) || (label->looks.ends_like_number && !label->sign))
		return false;
	set_letters(draft, both, label, label->looks.ends_like_number, STYLE_LABEL);
	for (int i = 0; i < draft->medium->gap; i++)
		strip_push(both, draft->medium->blank(draft->settings));
	both->fixed = both->count;
	both->align = strip->align;
	if (strip_room(both, draft->settings) <= 0 || !draft_repeat(draft, both))
		return false;

	strip->count = 0;
	for (int i = 0; i < both->fixed; i++)
		strip_push(strip, both->cells[i]);
	strip->fixed = both->fixed;
	return draft_repeat(draft, strip);
}

/* Returns false if it would read as a number. */
static bool set_alone(const struct draft *draft, struct strip *alone, struct label *label)
{
	if (label->looks.starts_like_number && label->sign &&
	    set_letters(draft, alone, label, true, STYLE_TEXT))
		return true;
	set_letters(draft, alone, label, false, STYLE_TEXT);
	return label->looks.has_letter;
}

void label_set(struct draft *draft, const char *text)
{
	AUTO_FREE char *trimmed = text_trim(text);
	has_glyph *has = draft->medium->has_glyph;
	struct strip *strip = draft->strip, trial = {0};
	struct label label;

	if (!text_length(trimmed))
		return;
	label.looks = guard_label(&draft->guard, label.letters, trimmed);
	label.length = strlen((char *)label.letters);
	label.sign = has(draft->settings, '=') ? '=' : has(draft->settings, '_') ? '_' : 0;

	bool legible = label.looks.whole || label.looks.has_letter;
	if (legible && set_beside(draft, &trial, &label)) {
		strip_clear(&trial);
	} else if (legible && set_alone(draft, &trial, &label)) {
		trial.text = xstrdup(trimmed);
		strip->label = xmalloc(sizeof(trial));
		*strip->label = trial;
	} else {
		strip_clear(&trial);
		strip_warn(strip,
			   "the label is left out, as it would be blank or read as a number");
	}
}
