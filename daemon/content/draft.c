#include "content/draft.h"

#include "base/text.h"
#include "content/digits.h"
#include "content/matrix.h"

const struct medium *medium_of(const struct settings *settings)
{
	static const struct medium *const media[] = {
		[CELLS_SEVEN_SEGMENTS] = &seven_segments,
		[CELLS_FOURTEEN_SEGMENTS] = &fourteen_segments,
		[CELLS_DOTS] = &dot_matrix,
	};

	return media[settings->geometry.kind];
}

void draft_begin(struct draft *draft, struct strip *strip, const struct settings *settings)
{
	strip_reset(strip);
	draft->strip = strip;
	draft->settings = settings;
	draft->medium = medium_of(settings);
	draft->guard = (struct guard){draft->medium, settings, strip};
	draft->holds = DRAFT_CELLS;
}

void draft_name(struct draft *draft, const char *text)
{
	free(draft->strip->text);
	draft->strip->text = xstrdup(text);
}

bool draft_repeat(const struct draft *draft, struct strip *strip)
{
	if (draft->holds == DRAFT_CELLS)
		return false;
	strip_rewind(strip);
	if (draft->holds == DRAFT_LETTERS) {
		draft->medium->typeset(strip, draft->settings, draft->letters, draft->style);
		return strip_fits(strip, draft->settings);
	}
	strip->align = ALIGN_CENTER;
	draft->medium->mark(strip, draft->settings, draft->mark);
	return strip_room(strip, draft->settings) >= draft->medium->mark_width;
}

bool draft_set_letters(struct draft *draft, enum style style)
{
	draft->holds = DRAFT_LETTERS;
	draft->style = style;
	return draft_repeat(draft, draft->strip);
}

static void put_mark(struct draft *draft, enum mark mark)
{
	draft->holds = DRAFT_MARK;
	draft->mark = mark;
	draft_repeat(draft, draft->strip);
}

void draft_withhold(struct draft *draft, const char *warning)
{
	strip_warn(draft->strip, warning);
	put_mark(draft, MARK_NO_VALUE);
}

bool draft_set_text(struct draft *draft, const char *text, enum style style)
{
	draft_name(draft, text);
	if (guard_text(&draft->guard, draft->letters, text))
		return draft_set_letters(draft, style);
	draft_withhold(draft, "the rest would read as another number, so the no-value mark shows");
	return true;
}

void draft_set_mark(struct draft *draft, enum mark mark)
{
	static const uint32_t signs[] = {
		[MARK_NO_VALUE] = '-', [MARK_TOO_HIGH] = OVERLINE, [MARK_TOO_LOW] = '_'};
	const struct settings *settings = draft->settings;
	int count = settings->geometry.kind == CELLS_DOTS ? 2 : settings_width(settings);
	char text[2 * TEXT_MAX + 1], *to = text;

	for (count = MIN(count, TEXT_MAX); count > 0; count--)
		to = text_put(to, signs[mark]);
	draft_name(draft, text);
	put_mark(draft, mark);
}
