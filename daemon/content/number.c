#include "content/number.h"

#include <string.h>

#include "base/text.h"
#include "content/decimal.h"

enum {
	UNIT_SIZE = 4 * UNIT_MAX + 3, /* with a prefix, a space and the end */
	FIGURE_SIZE = TEXT_MAX + 3,
};

struct unit {
	uint8_t letters[UNIT_SIZE];
	char text[UNIT_SIZE]; /* for the state, which names it even where it cannot be drawn */
};

/* One number being fitted. */
struct fitting {
	struct draft *draft;
	const struct unit *unit;
	char figure[FIGURE_SIZE]; /* as last tried */
};

static const struct unit no_unit;

static void prepare_unit(struct unit *unit, const struct draft *draft, const char *text)
{
	bool whole = guard_unit(&draft->guard, unit->letters, text);
	const char *rest = text;
	uint8_t first =
		spelling_letter(text_next(&rest), draft->medium->has_glyph, draft->settings);
	bool set_apart = unit->letters[0] == ' ' && first && first != ' ';

	stpcpy(stpcpy(unit->text, set_apart ? " " : ""), text);
	if (!whole) {
		strip_warn(draft->strip, "the unit is left out");
		unit->letters[0] = 0;
	}
}

static bool is_too_long(const struct fitting *fitting)
{
	return strlen(fitting->figure) + text_length(fitting->unit->text) > TEXT_MAX;
}

/* Returns whether it fits. */
static bool set_figure(const struct fitting *fitting)
{
	struct draft *draft = fitting->draft;

	stpcpy(stpcpy((char *)draft->letters, fitting->figure),
	       (const char *)fitting->unit->letters);
	return draft_set_letters(draft, STYLE_NUMBER);
}

static bool round_figure(struct fitting *fitting, const char *value, int places)
{
	return decimal_round(fitting->figure, sizeof(fitting->figure), value, places) &&
	       !is_too_long(fitting);
}

static bool has_points(const struct draft *draft)
{
	const struct geometry *geometry = &draft->settings->geometry;

	return geometry->kind == CELLS_DOTS || geometry->points;
}

/* Sheds places until the value fits. It starts with no more than the room could ever hold. */
static bool fit(struct fitting *fitting, const char *value, int places)
{
	const struct draft *draft = fitting->draft;
	int digits = howmany(strip_room(draft->strip, draft->settings), draft->medium->digit_width);
	int whole = (int)strcspn(value, ".") - (*value == '-');

	for (places = MIN(has_points(draft) ? places : 0, digits - whole); places >= 0; places--)
		if (round_figure(fitting, value, places) && set_figure(fitting))
			return true;
	return false;
}

/* 0.4 g is not 0g: the unit gives way before the last significant digit does. */
static bool fit_significant(struct fitting *fitting, const char *value, int places)
{
	const struct unit *unit = fitting->unit;

	if (!fit(fitting, value, places))
		return false;
	if (!unit->letters[0] || !decimal_is_zero(fitting->figure) || decimal_is_zero(value))
		return true;
	fitting->unit = &no_unit;
	if (fit(fitting, value, places) && !decimal_is_zero(fitting->figure))
		return true;
	fitting->unit = unit;
	return fit(fitting, value, places);
}

/* Leaves the prefix that it used at the start of the unit. */
static bool fit_compact(struct fitting *fitting, struct unit *unit, const char *value)
{
	static const struct {
		char letter;
		const char *scale;
	} prefixes[] = {{'k', "1e-3"}, {'M', "1e-6"}, {'G', "1e-9"}};
	const struct draft *draft = fitting->draft;

	memmove(unit->letters + 1, unit->letters, UNIT_SIZE - 1);
	memmove(unit->text + 1, unit->text, UNIT_SIZE - 1);
	for (size_t i = 0; i < COUNT(prefixes); i++) {
		AUTO_FREE char *scaled = decimal_compute(value, prefixes[i].scale, NULL);

		unit->letters[0] = unit->text[0] = prefixes[i].letter;
		if (draft->medium->has_glyph(draft->settings, unit->letters[0]) &&
		    fit(fitting, scaled, decimal_places(scaled)) &&
		    !decimal_is_zero(fitting->figure))
			return true;
	}
	return false;
}

static bool fit_as_typed(struct fitting *fitting, const char *typed)
{
	if (!typed || strlen(typed) > TEXT_MAX ||
	    (!has_points(fitting->draft) && strchr(typed, '.')))
		return false;
	stpcpy(fitting->figure, typed);
	return set_figure(fitting);
}

static bool set_scrolling(struct fitting *fitting, const char *value, int places)
{
	if (!round_figure(fitting, value, has_points(fitting->draft) ? places : 0))
		return false;
	set_figure(fitting);
	return true;
}

static void warn_of_hidden_fraction(const struct draft *draft, const struct content *content)
{
	char figure[FIGURE_SIZE];

	if (!has_points(draft) && content->number.decimals > 0 &&
	    decimal_round(figure, sizeof(figure), content->text, content->number.decimals) &&
	    !decimal_is_zero(strchr(figure, '.')))
		strip_warn(draft->strip,
			   "the board has no points, so the number is rounded to a whole one");
}

void number_set(struct draft *draft, const struct content *content)
{
	const struct number_style *style = &content->number;
	const char *value = content->text;
	int places = style->decimals < 0 ? decimal_places(value) : style->decimals;
	struct unit unit = {0};
	struct fitting fitting = {.draft = draft, .unit = &unit};
	char text[FIGURE_SIZE + UNIT_SIZE];

	prepare_unit(&unit, draft, style->unit);
	warn_of_hidden_fraction(draft, content);
	if (!fit_as_typed(&fitting, content->typed) && !fit_significant(&fitting, value, places) &&
	    !(style->overflow == OVERFLOW_COMPACT && fit_compact(&fitting, &unit, value)) &&
	    !(style->overflow == OVERFLOW_SCROLL && set_scrolling(&fitting, value, places))) {
		draft_set_mark(draft, *value == '-' ? MARK_TOO_LOW : MARK_TOO_HIGH);
		return;
	}
	stpcpy(stpcpy(text, fitting.figure), fitting.unit->text);
	draft_name(draft, text);
	if (*text == '-' && !draft->medium->has_glyph(draft->settings, '-'))
		draft_withhold(
			draft,
			"no glyph for \"-\" (U+002D); a negative number shows as the no-value mark");
}

void number_pad(struct draft *draft)
{
	struct strip *strip = draft->strip;

	if (draft->holds != DRAFT_LETTERS || !strip_fits(strip, draft->settings))
		return;
	int sign = draft->letters[0] == '-', zeros = 0;
	int most = TEXT_MAX - (int)text_length(strip->text);
	char *first = (char *)draft->letters + sign;

	for (; zeros < most; zeros++) {
		int before = strip->count;

		memmove(first + 1, first, strlen(first) + 1);
		*first = '0';
		/* One more zero is not worth a smaller font. */
		if (draft_set_letters(draft, STYLE_NUMBER) && strip->count >= before)
			continue;
		memmove(first, first + 1, strlen(first));
		draft_set_letters(draft, STYLE_NUMBER);
		break;
	}
	AUTO_FREE char *text =
		xformat("%.*s%s", sign + zeros, (char *)draft->letters, strip->text + sign);
	draft_name(draft, text);
}
