#include "display/deck.h"

#include <string.h>

static bool is_notification(const struct page *page)
{
	return page->use == USE_NOTIFICATION;
}

/* At the same priority a notification goes before a page. */
static int rank(const struct page *page)
{
	return 2 * page->content.priority + is_notification(page);
}

void deck_init(struct deck *deck,
	       void (*event)(void *owner, const char *event, const struct page *page), void *owner)
{
	*deck = (struct deck){.event = event, .owner = owner};
	list_init(&deck->pages);
}

void deck_free(struct deck *deck)
{
	LIST_EACH (page, &deck->pages, struct page, link)
		page_free(page);
}

struct page *deck_find(const struct deck *deck, const char *name, bool notification)
{
	LIST_EACH (page, &deck->pages, struct page, link)
		if (is_notification(page) == notification && strcmp(page->name, name) == 0)
			return page;
	return NULL;
}

int deck_count(const struct deck *deck, bool notifications)
{
	int count = 0;

	LIST_EACH (page, &deck->pages, struct page, link)
		count += is_notification(page) == notifications;
	return count;
}

static void send_to_back(struct deck *deck, struct page *page)
{
	page->ticket = ++deck->last_ticket;
	page->turn_left = 0;
	if (deck->current == page)
		deck->current = NULL;
	deck->changed = true;
}

void deck_append(struct deck *deck, struct page *page)
{
	list_append(&deck->pages, &page->link);
	send_to_back(deck, page);
}

void deck_promote(struct deck *deck, struct page *page)
{
	page->ticket = --deck->first_ticket;
	if (deck->current && rank(deck->current) == rank(page))
		send_to_back(deck, deck->current);
}

void deck_renew(struct deck *deck, struct page *page, struct instant at)
{
	bool in_turn = page == deck->current && !is_notification(page);

	page->set_at = at.now;
	page_renew(page, &deck->face, at, in_turn, deck->contested ? deck->turn_end : NEVER);
	if (in_turn && !page->rolling_until)
		deck->turn_end =
			MIN(deck->turn_end,
			    page_pass_end(page, &deck->face, at.now + page->content.duration));
	if (page->absent) {
		page->absent = false;
		deck_promote(deck, page);
	}
	deck->changed = true;
}

void deck_remove(struct deck *deck, struct page *page)
{
	send_to_back(deck, page);
	page_free(page);
}

void deck_finish(struct deck *deck, struct page *page)
{
	deck->event(deck->owner, "page_done", page);
	if (page->use != USE_CONFIGURED) {
		deck_remove(deck, page);
		return;
	}
	/* It belongs to the file, and its next value brings it back. */
	page->absent = true;
	send_to_back(deck, page);
}

static void set_turn_end(struct deck *deck, usec start, usec length)
{
	deck->turn_end = page_pass_end(deck->current, &deck->face, start + length);
}

void deck_replay(struct deck *deck, usec now)
{
	set_turn_end(deck, now, deck->current->content.duration);
	deck->alerted = true;
}

void deck_restart(struct deck *deck, usec now)
{
	if (!deck->current)
		return;
	page_start_showing(deck->current, now);
	set_turn_end(deck, now, deck->current->content.duration);
}

bool deck_hold_scroll(struct deck *deck, usec from, usec to)
{
	struct page *page = deck->current;

	if (!page ||
	    (page->rolling_until ? &page->rolling : &page->strip)->count <= face_width(&deck->face))
		return false;
	usec time = to - MAX(from, page->scroll_at);
	page->scroll_at += time;
	if (page->rolling_until)
		page->rolling_until += time;
	deck->turn_end += time;
	return true;
}

void deck_invalidate(struct deck *deck)
{
	LIST_EACH (page, &deck->pages, struct page, link)
		page->strip_until = INT64_MIN;
}

/* Returns when the page next needs attention, whether it shows or not. */
static usec age_page(struct deck *deck, struct page *page, struct instant at)
{
	usec end = page->done ? NEVER : page_countdown_end(page, at);
	usec expiry = page_expiry(page), stale = page_stale_time(page);

	if (end <= MIN(at.now, expiry)) {
		page->done = true;
		end = NEVER;
		deck->event(deck->owner, "countdown_done", page);
	}
	if (expiry <= at.now) {
		deck_finish(deck, page);
		return NEVER;
	}
	if (page_refresh(page, &deck->face, at) && (page == deck->current || !page_ticks(page)))
		deck->changed = true;
	return MIN(MIN(end, expiry), stale > at.now ? stale : NEVER);
}

static bool turn_can_end(const struct deck *deck)
{
	return is_notification(deck->current) ? !deck->unseen : deck->contested;
}

static void end_turn_if_due(struct deck *deck, struct instant at)
{
	struct page *page = deck->current;

	if (!page || at.now < deck->turn_end)
		return;
	if (!turn_can_end(deck)) {
		/* A lone page has been following itself, without waking anybody. */
		usec length = page->content.duration;
		set_turn_end(deck, at.now - (at.now - deck->turn_end) % length, length);
	} else if (is_notification(page)) {
		deck_finish(deck, page);
	} else {
		send_to_back(deck, page);
	}
}

static struct page *choose(struct deck *deck)
{
	struct page *best = NULL;

	deck->contested = false;
	LIST_EACH (page, &deck->pages, struct page, link) {
		if (page->absent || (best && rank(page) < rank(best)))
			continue;
		deck->contested = best && rank(page) == rank(best);
		if (!deck->contested || page->ticket < best->ticket)
			best = page;
	}
	return best && deck->current && rank(deck->current) == rank(best) ? deck->current : best;
}

static void start_turn(struct deck *deck, struct page *page, usec now)
{
	struct page *interrupted = deck->current;

	/*
	 * A page goes on where it was, so that frequent alerts cannot pin the rotation. A scroll
	 * has to start again, and so gets one more try.
	 */
	if (interrupted && deck->resumed && !strip_fits(&interrupted->strip, &deck->face) &&
	    !is_notification(interrupted))
		send_to_back(deck, interrupted);
	else if (interrupted && !is_notification(interrupted))
		interrupted->turn_left = deck->turn_end - now;
	deck->current = page;
	deck->changed = true;
	if (!page)
		return;
	deck->resumed = page->turn_left > 0;
	page_start_showing(page, now);
	set_turn_end(deck, now, page->turn_left ? page->turn_left : page->content.duration);
	page->turn_left = 0;
	deck->alerted |= is_notification(page);
}

/* A scroll that started again within its turn still ends that turn with a whole pass. */
static void trim_turn(struct deck *deck, usec now)
{
	const struct page *page = deck->current;
	usec pass = strip_pass(&page->strip, &deck->face, page->content.scroll_step);
	usec end = pass ? deck->turn_end - (deck->turn_end - page->scroll_at) % pass : 0;

	if (end > now && !page->rolling_until)
		deck->turn_end = end;
}

usec deck_settle(struct deck *deck, struct instant at)
{
	usec next = NEVER;

	LIST_EACH (page, &deck->pages, struct page, link)
		if (!page->absent) {
			usec due = age_page(deck, page, at);
			next = MIN(next, due);
		}
	end_turn_if_due(deck, at);

	struct page *best = deck->paused ? NULL : choose(deck);
	if (best != deck->current)
		start_turn(deck, best, at.now);
	if (!best)
		return next;
	trim_turn(deck, at.now);
	return MIN(MIN(next, best->strip_until), turn_can_end(deck) ? deck->turn_end : NEVER);
}
