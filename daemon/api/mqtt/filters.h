/* The topic filters that the daemon wants to hear, and what for. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Flags, as one filter may serve several. */
enum purpose {
	FOR_PAGE = 1 << 0,
	FOR_INPUT = 1 << 1, /* without it the daemon is deaf, and so not healthy */
	FOR_DISCOVERY = 1 << 2,
	FOR_ADVICE = 1 << 3, /* only to point out a mistake, so a broker is free to refuse it */
};

struct filter {
	char *text;
	unsigned purposes;
	bool replay; /* somebody needs its retained messages, even if it is subscribed already */
};

/* Starts zeroed. */
struct filters {
	struct filter *items;
	size_t count;
};

/* These copy the text. The first is for a page. */
void filters_add(struct filters *filters, const char *text, bool replay);
void filters_add_for(struct filters *filters, enum purpose purpose, const char *text, bool replay);
/* Sorts them by text, and makes one of those that are equal. */
void filters_sort(struct filters *filters);
void filters_clear(struct filters *filters);
