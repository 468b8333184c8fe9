/* A display's pages and notifications, and the order of their turns. */
#pragma once

#include "base/log.h"
#include "config/config.h"
#include "display/page.h"

enum {
	NOTIFICATIONS_MAX = 16
};

struct deck {
	struct list pages; /* notifications too, oldest first */
	struct page *current;
	const struct settings *settings;
	const struct display_config *config;
	struct limiter log_limiter;
	void (*event)(void *owner, const char *event, const struct page *page);
	void *owner;

	bool changed; /* for the owner to clear */
	bool yields;  /* the current page, to one that was promoted */
	int64_t first_ticket, last_ticket;
};

void deck_init(struct deck *deck,
	       void (*event)(void *owner, const char *event, const struct page *page), void *owner);
void deck_free(struct deck *deck);

struct page *deck_find(const struct deck *deck, const char *name, bool notification);
int deck_count(const struct deck *deck, bool notifications);

/* Each of these takes effect at the next deck_age(). */

/* Takes the page, and puts it last in line. */
void deck_append(struct deck *deck, struct page *page);
/* Puts it before its equals, even one whose turn it is. */
void deck_promote(struct deck *deck, struct page *page);
/* Counts the page as set now, after its content or value was replaced. */
void deck_renew(struct deck *deck, struct page *page, struct instant at);
/* Takes it out of the rotation, or lets it in as a new page. */
void deck_set_absent(struct deck *deck, struct page *page, bool absent);
void deck_remove(struct deck *deck, struct page *page);
/* Removes it with an event, as when its time is up. */
void deck_finish(struct deck *deck, struct page *page);
/* Has every page laid out again. */
void deck_invalidate(struct deck *deck);

/* Lets time expire pages and change their strips. Returns when it next does, or NEVER. */
usec deck_age(struct deck *deck, struct instant at);

/* For the view. */

/* The page that should be current, or NULL. contested, if given, says whether it has an equal. */
struct page *deck_next(const struct deck *deck, bool *contested);
/* Makes that page current, or none. If it interrupts another, that one keeps what is left. */
void deck_switch(struct deck *deck, struct page *page, usec left);
void deck_end_turn(struct deck *deck);
