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
	page->scroll_at = now;
	page->cut_short = false;
}

void page_start_showing(struct page *page, usec now)
{
	page->shown_at = now;
	restart_scroll(page, now);
}

/*
 * A long number that kept restarting would only ever show its first digits. So once one pass has
 * been cut short, the next is finished before the newest number takes over.
 */
static void replace_number(struct page *page, const struct face *face, struct strip *old, usec now)
{
	if (page->rolling.is_number)
		return;
	if (page->cut_short &&
	    now - page->scroll_at < strip_pass(old, face, page->content.scroll_step)) {
		page->rolling = *old;
		*old = (struct strip){0};
	} else {
		restart_scroll(page, now);
		page->cut_short = true;
	}
}

void page_renew(struct page *page, const struct face *face, struct instant at, bool showing)
{
	struct strip old = lay_out(page, face, at);

	page->done &= page_countdown_end(page, at) <= at.now && page->content.is_moment;
	if (!text_equal(old.text, page->strip.text)) {
		if (showing && old.is_number && page->strip.is_number)
			replace_number(page, face, &old, at.now);
		else
			restart_scroll(page, at.now);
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
	if (strip_fits(&old, face) != strip_fits(&page->strip, face))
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

	if (page->rolling.is_number) {
		usec end = page->scroll_at + strip_pass(&page->rolling, face, step);

		if (now < end) {
			view = (struct view){&page->rolling, 0, end};
		} else {
			restart_scroll(page, now);
			page->cut_short = true;
		}
	}
	view.position = strip_position(view.strip, face, step, now - page->scroll_at);
	if (view.strip->count > face_width(face))
		view.until = next_multiple(page->scroll_at, step, now);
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
