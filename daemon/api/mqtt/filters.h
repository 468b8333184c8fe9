/* A set of topic filters, no two of which overlap, so that no broker sends a message twice. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct filter {
	char *text;
	bool replay; /* somebody needs its retained messages, even if it is subscribed already */
};

/* Starts zeroed. */
struct filters {
	struct filter *items;
	size_t count;
};

void filters_add(struct filters *filters, const char *text, bool replay);
/* After the last is added: one wider filter takes the place of any that overlap. */
void filters_merge(struct filters *filters);
bool filters_contain(const struct filters *filters, const struct filter *filter);
void filters_clear(struct filters *filters);
