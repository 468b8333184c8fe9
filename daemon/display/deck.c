#include "display/deck.h"

#include <string.h>

#include "display/bound/problem.h"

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
	deck->yields |= deck->current && rank(deck->current) == rank(page);
}

void deck_renew(struct deck *deck, struct page *page, struct instant at)
{
	page->set_at = at.now;
	page->done &= page->content.is_moment && page_is_over(page, at);
	page->expired = false;
	page_invalidate(page);
	deck->changed = true;
}

void deck_set_absent(struct deck *deck, struct page *page, bool absent)
{
	if (page->absent == absent)
		return;
	page->absent = absent;
	deck->changed = true;
	if (absent)
		send_to_back(deck, page);
	else
		deck_promote(deck, page);
}

void deck_remove(struct deck *deck, struct page *page)
{
	send_to_back(deck, page);
	page_free(page);
}

void deck_finish(struct deck *deck, struct page *page)
{
	deck->event(deck->owner, "page_done", page);
	if (page->use != USE_CONFIGURED && !page->follower) {
		deck_remove(deck, page);
		return;
	}
	/* It belongs to the file, or its next value brings it back. */
	page->expired = true;
	deck_set_absent(deck, page, true);
}

void deck_invalidate(struct deck *deck)
{
	LIST_EACH (page, &deck->pages, struct page, link)
		page_invalidate(page);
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
	if (page_refresh(page, deck->settings, at) && !page->absent &&
	    (page == deck->current || !page_ticks(page)))
		deck->changed = true;
	return MIN(MIN(end, expiry), stale > at.now ? stale : NEVER);
}

static usec watch_problem(struct deck *deck, struct page *page, usec now)
{
	deck->changed |= problem_review(page, deck->config, now);
	return problem_log(page, deck->config, &deck->log_limiter, now);
}

usec deck_age(struct deck *deck, struct instant at)
{
	usec next = NEVER;

	LIST_EACH (page, &deck->pages, struct page, link) {
		bool follows = page->follower; /* and so outlives its ttl */
		usec due = page->expired ? NEVER : age_page(deck, page, at);
		usec log_due = follows ? watch_problem(deck, page, at.now) : NEVER;

		next = MIN(next, MIN(due, log_due));
	}
	return next;
}

struct page *deck_next(const struct deck *deck, bool *contested)
{
	struct page *best = NULL;
	bool tied = false;

	LIST_EACH (page, &deck->pages, struct page, link) {
		if (page->absent || (best && rank(page) < rank(best)))
			continue;
		tied = best && rank(page) == rank(best);
		if (!tied || page->ticket < best->ticket)
			best = page;
	}
	if (contested)
		*contested = tied;
	return best && deck->current && !deck->yields && rank(deck->current) == rank(best)
		       ? deck->current
		       : best;
}

void deck_switch(struct deck *deck, struct page *page, usec left)
{
	struct page *old = deck->current;

	/* A notification keeps its place, and gets a whole turn later. */
	if (old && !is_notification(old)) {
		old->turn_left = left;
		if (!left || deck->yields)
			send_to_back(deck, old);
	}
	deck->current = page;
	deck->changed = true;
	deck->yields = false;
}

void deck_end_turn(struct deck *deck)
{
	if (is_notification(deck->current))
		deck_finish(deck, deck->current);
	else
		send_to_back(deck, deck->current);
}
