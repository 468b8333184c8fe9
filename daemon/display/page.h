/* Everything shown is a page: content, when it was set, and how it looks now. */
#pragma once

#include "base/list.h"
#include "content/layout.h"
#include "display/bound/feed.h"

/* One reading of both clocks. Durations follow now; only clocks and moments follow wall. */
struct instant {
	usec wall, now;
};

struct instant instant_now(void);

struct page {
	struct list link;
	char name[ID_MAX + 1]; /* a notification's id, or empty if it has none */
	enum content_use use;
	struct content content;
	usec set_at;
	bool expired; /* it waits for a message: its ttl ran out, or has yet to start */
	bool absent;  /* out of the rotation: expired, or its show_if does not hold */
	bool done;    /* the end of its countdown was announced */
	bool saved;   /* the state file holds it as it is */
	struct follower *follower; /* NULL unless it follows a topic */

	int64_t ticket; /* among equals, the lowest goes next */
	usec turn_left; /* of an interrupted turn, or 0 */

	struct strip strip;
	usec strip_until;
};

/* Takes the content. */
struct page *page_new(const char *name, enum content_use use, struct content *content, usec set_at);
void page_free(struct page *page);

/* Has the page laid out again, as its content changed. */
void page_invalidate(struct page *page);
/* Lays it out again if time has changed it. Returns whether its text differs. */
bool page_refresh(struct page *page, const struct settings *settings, struct instant at);

/* These give a clock_now() value, or NEVER. */
usec page_expiry(const struct page *page);
/* From when it shows no value. That is long ago while valid_if fails. */
usec page_stale_time(const struct page *page);
usec page_countdown_end(const struct page *page, struct instant at);

/* Whether it is a countdown that has reached zero. */
bool page_is_over(const struct page *page, struct instant at);
bool page_ticks(const struct page *page);
/* Its name; for a notification its id, or "notification". */
const char *page_title(const struct page *page);
