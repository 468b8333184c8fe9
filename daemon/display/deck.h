/* A display's pages and notifications, and whose turn it is. A function of pages and time. */
#pragma once

#include "display/page.h"

enum {
	NOTIFICATIONS_MAX = 16
};

struct deck {
	struct list pages; /* notifications too, oldest first */
	struct page *current;
	struct face face;
	void (*event)(void *owner, const char *event, const struct page *page);
	void *owner;

	/* For the owner to set. */
	bool paused; /* nothing is shown, and no turn runs */
	bool unseen; /* a notification's turn cannot end, as nobody has seen it */

	/* For the owner to clear. */
	bool changed;
	bool alerted; /* a notification's turn began */

	usec turn_end;
	bool contested; /* another page waits for the current one's turn to end */
	bool resumed;	/* this turn was interrupted before */
	int64_t first_ticket, last_ticket;
};

void deck_init(struct deck *deck,
	       void (*event)(void *owner, const char *event, const struct page *page), void *owner);
void deck_free(struct deck *deck);

struct page *deck_find(const struct deck *deck, const char *name, bool notification);
int deck_count(const struct deck *deck, bool notifications);

/* Each of these takes effect at the next deck_settle(). */

/* Takes the page, and puts it last in line. */
void deck_append(struct deck *deck, struct page *page);
/* Ends the current turn in this page's favour, if its priority allows. */
void deck_promote(struct deck *deck, struct page *page);
/* Counts the page as set now, after its content or value was replaced. */
void deck_renew(struct deck *deck, struct page *page, struct instant at);
void deck_remove(struct deck *deck, struct page *page);
/* Removes it with an event, as when its time is up. */
void deck_finish(struct deck *deck, struct page *page);
/* Gives the notification that is showing a new turn, without disturbing its scroll. */
void deck_replay(struct deck *deck, usec now);
/* Starts the current page's turn and its scroll afresh. */
void deck_restart(struct deck *deck, usec now);
/* Takes that time out of the current scroll and its turn. Returns whether there is one. */
bool deck_hold_scroll(struct deck *deck, usec from, usec to);
/* Has every page laid out again. */
void deck_invalidate(struct deck *deck);

/* Brings the deck up to this time. Returns when it must next be called, or NEVER. */
usec deck_settle(struct deck *deck, struct instant at);
