#include "display/page.h"

#include <stdio.h>

#include "base/text.h"

/* The wall clock first, so that a deadline worked out from it is never early. */
struct instant instant_now(void)
{
	usec wall = clock_wall();

	return (struct instant){wall, clock_now()};
}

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
	follower_free(page->follower);
	strip_clear(&page->strip);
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
	if (page->follower &&
	    (page->follower->invalid || page->follower->withdrawn || page->follower->barred))
		return INT64_MIN;
	return after(page->set_at, page->content.stale_after);
}

usec page_countdown_end(const struct page *page, struct instant at)
{
	if (page->content.kind != CONTENT_COUNTDOWN)
		return NEVER;
	return at.now + countdown_left(&page->content, at.now - page->set_at, at.wall);
}

bool page_is_over(const struct page *page, struct instant at)
{
	return page_countdown_end(page, at) <= at.now;
}

bool page_ticks(const struct page *page)
{
	enum content_kind kind = page->content.kind;

	return kind == CONTENT_CLOCK || kind == CONTENT_COUNTDOWN || kind == CONTENT_STOPWATCH;
}

void page_invalidate(struct page *page)
{
	page->strip_until = INT64_MIN;
}

bool page_refresh(struct page *page, const struct settings *settings, struct instant at)
{
	if (at.now < page->strip_until)
		return false;

	AUTO_FREE char *old = page->strip.text;
	page->strip.text = NULL;
	bool is_stale = at.now >= page_stale_time(page);
	struct content shown = page->content;

	if (is_stale)
		shown.kind = CONTENT_NO_VALUE;
	usec holds = layout_content(&page->strip, settings, &shown, at.now - page->set_at, at.wall);
	page->strip_until = MIN(after(at.now, holds), is_stale ? NEVER : page_stale_time(page));
	return !text_equal(old, page->strip.text);
}

const char *page_title(const struct page *page)
{
	return *page->name ? page->name : "notification";
}
