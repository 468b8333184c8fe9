#include "display/page.h"

#include <stdio.h>

#include "base/text.h"

#define BLINK (500 * MILLISECOND)

struct page *page_new(const char *name, enum content_use use, struct content *content, usec set_at)
{
	struct page *page = xmalloc(sizeof(*page));

	*page = (struct page){
		.use = use, .content = *content, .set_at = set_at, .strip_until = INT64_MIN};
	snprintf(page->name, sizeof(page->name), "%s", name);
	return page;
}

void page_free(struct page *page)
{
	list_remove(&page->link);
	content_free(&page->content);
	feed_clear(&page->feed);
	strip_clear(&page->strip);
	strip_clear(&page->rolling);
	free(page);
}

static usec after(usec start, usec length)
{
	return length == NEVER ? NEVER : start + length;
}

usec page_expiry(const struct page *page)
{
	return after(page->set_at, page->content.ttl);
}

usec page_stale_time(const struct page *page)
{
	return after(page->set_at, page->content.stale_after);
}

usec page_countdown_end(const struct page *page, struct instant at)
{
	if (page->content.kind != CONTENT_COUNTDOWN)
		return NEVER;
	return at.now + countdown_left(&page->content, at.now - page->set_at, at.wall);
}

bool page_ticks(const struct page *page)
{
	return page->content.kind >= CONTENT_CLOCK && page->content.kind <= CONTENT_STOPWATCH;
}

/* Returns the strip that it replaced, which the caller clears. */
static struct strip lay_out(struct page *page, const struct face *face, struct instant at)
{
	struct strip old = page->strip;

	page->strip = (struct strip){0};
	if (at.now >= page_stale_time(page)) {
		layout_mark(&page->strip, face, MARK_NO_VALUE);
		page->strip_until = NEVER;
	} else {
		usec holds = layout_content(&page->strip, face, &page->content,
					    at.now - page->set_at, at.wall);
		page->strip_until = MIN(after(at.now, holds), page_stale_time(page));
	}
	return old;
}

static void restart_scroll(struct page *page, usec now)
{
	strip_clear(&page->rolling);
	page->rolling_until = 0;
	page->scroll_at = now;
	page->cut_short = false;
}

void page_start_showing(struct page *page, usec now)
{
	page->shown_at = now;
	restart_scroll(page, now);
}

/*
 * Until when the old strip should stay, or 0. A scroll that is cut short shows another number than
 * it holds. So one that could not finish waits for the next turn, and changing digits get to
 * finish every other pass.
 */
static usec time_to_roll(const struct page *page, const struct face *face, const struct strip *old,
			 usec now, usec turn_end)
{
	usec pass = strip_pass(&page->strip, face, page->content.scroll_step);
	usec old_end = page->scroll_at + strip_pass(old, face, page->content.scroll_step);
	bool finishes =
		page->cut_short && now < old_end && strip_scrolls_digits(&page->strip, face);

	if (pass && (finishes ? old_end : now) + pass > turn_end)
		return turn_end;
	return finishes ? old_end : 0;
}

void page_renew(struct page *page, const struct face *face, struct instant at, bool in_turn,
		usec turn_end)
{
	struct strip old = lay_out(page, face, at);
	bool differs = !text_equal(old.text, page->strip.text);

	page->done &= page_countdown_end(page, at) <= at.now && page->content.is_moment;
	if (differs && page->rolling_until) {
		/* What rolls is what is seen; the strip between was never shown. */
		strip_clear(&old);
		old = page->rolling;
		page->rolling = (struct strip){0};
	}
	usec until = differs && in_turn ? time_to_roll(page, face, &old, at.now, turn_end) : 0;
	if (until) {
		page->rolling = old;
		page->rolling_until = until;
		return;
	}
	if (differs) {
		restart_scroll(page, at.now);
		page->cut_short = in_turn && strip_scrolls_digits(&old, face);
	}
	strip_clear(&old);
}

bool page_refresh(struct page *page, const struct face *face, struct instant at)
{
	if (at.now < page->strip_until)
		return false;
	struct strip old = lay_out(page, face, at);
	bool differs = !text_equal(old.text, page->strip.text);

	/* A time that scrolls changes on its way, and does not start again. */
	if (strip_fits(&old, face) != strip_fits(&page->strip, face) ||
	    at.now >= page_stale_time(page))
		restart_scroll(page, at.now);
	strip_clear(&old);
	return differs;
}

usec page_pass_end(const struct page *page, const struct face *face, usec from)
{
	usec pass = strip_pass(&page->strip, face, page->content.scroll_step);

	return pass ? page->scroll_at + howmany(from - page->scroll_at, pass) * pass : from;
}

static usec next_multiple(usec origin, usec period, usec now)
{
	return now + period - (now - origin) % period;
}

struct view page_view(struct page *page, const struct face *face, usec now)
{
	usec step = page->content.scroll_step;
	struct view view = {&page->strip, 0, NEVER};

	if (now < page->rolling_until) {
		view = (struct view){&page->rolling, 0, page->rolling_until};
	} else if (page->rolling_until) {
		restart_scroll(page, now);
		page->cut_short = true;
	}
	view.position = strip_position(view.strip, face, step, now - page->scroll_at);
	if (view.strip->count > face_width(face))
		view.until = MIN(view.until, next_multiple(page->scroll_at, step, now));
	if (page->content.blink) {
		view.until = MIN(view.until, next_multiple(page->shown_at, BLINK, now));
		if ((now - page->shown_at) / BLINK % 2)
			view.strip = NULL;
	}
	return view;
}

const char *page_title(const struct page *page)
{
	return *page->name ? page->name : "notification";
}
