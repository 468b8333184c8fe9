#include "content/layout.h"

#include <string.h>

#include "base/text.h"
#include "content/decimal.h"
#include "content/draft.h"
#include "content/label.h"
#include "content/number.h"
#include "content/times.h"

void layout_text(struct strip *strip, const struct settings *settings, const char *text)
{
	struct draft draft;

	draft_begin(&draft, strip, settings);
	draft_set_text(&draft, text, STYLE_TEXT);
}

void layout_mark(struct strip *strip, const struct settings *settings, enum mark mark)
{
	struct draft draft;

	draft_begin(&draft, strip, settings);
	draft_set_mark(&draft, mark);
}

usec countdown_left(const struct content *content, usec age, usec wall)
{
	return content->time - (content->is_moment ? wall : age);
}

static void set_bar(struct draft *draft, const char *value)
{
	char percent[16] = "";

	decimal_round(percent, sizeof(percent), value, 0);
	if (!draft->medium->bar(draft->strip, draft->settings, strtod(value, NULL) / 100)) {
		draft->strip->align = ALIGN_RIGHT;
		draft_set_text(draft, percent, STYLE_NUMBER);
	}
	text_append(percent, sizeof(percent), "%%");
	draft_name(draft, percent);
}

static enum align align_of(const struct content *content)
{
	enum content_kind kind = content->kind;

	if (content->align >= 0)
		return (enum align)content->align;
	return kind == CONTENT_TEXT || kind == CONTENT_BAR || kind == CONTENT_SEGMENTS ||
			       kind == CONTENT_BITMAP
		       ? ALIGN_LEFT
		       : ALIGN_RIGHT;
}

static usec set_value(struct draft *draft, const struct content *content, usec age, usec wall)
{
	switch (content->kind) {
	case CONTENT_TEXT:
		draft_set_text(draft, content->text, STYLE_TEXT);
		break;
	case CONTENT_NUMBER:
		number_set(draft, content);
		break;
	case CONTENT_CLOCK:
		return times_set_clock(draft, content->text, wall, true);
	case CONTENT_TIME:
		return times_set_clock(draft, content->text, content->time, false);
	case CONTENT_COUNTDOWN:
		return times_set_left(draft, countdown_left(content, age, wall));
	case CONTENT_STOPWATCH:
		return times_set_elapsed(draft, content->time + age);
	case CONTENT_DURATION:
		times_set_elapsed(draft, content->time);
		break;
	case CONTENT_BAR:
		set_bar(draft, content->text);
		break;
	case CONTENT_SEGMENTS:
	case CONTENT_BITMAP:
		for (int i = 0; i < content->cell_count; i++)
			strip_push(draft->strip, content->cells[i]);
		break;
	case CONTENT_NO_VALUE:
		draft_set_mark(draft, MARK_NO_VALUE);
		break;
	}
	return NEVER;
}

usec layout_content(struct strip *strip, const struct settings *settings,
		    const struct content *content, usec age, usec wall)
{
	struct draft draft;

	draft_begin(&draft, strip, settings);
	strip->align = align_of(content);
	strip->restless = content->blink;
	label_set_icon(&draft, &content->icon);

	usec holds = set_value(&draft, content, age, wall);
	if (content->label)
		label_set(&draft, content->label);
	if (content->kind == CONTENT_NUMBER && content->number.pad)
		number_pad(&draft);
	return holds;
}

void layout_draw(const struct strip *strip, const struct settings *settings, int64_t step,
		 int module, struct picture *picture)
{
	const struct medium *medium = medium_of(settings);
	int width = settings->geometry.width, position = strip_position(strip, settings, step);
	uint32_t blank = medium->blank(settings);

	memset(picture, 0, sizeof(*picture));
	for (int x = 0; x < width; x++)
		picture->cells[x] = strip_cell(strip, position, module * width + x, blank);
	medium->finish(strip, settings, picture);
}
