/* What a bound page has made of its topic. */
#pragma once

#include "content/content.h"
#include "display/seen.h"

/* Starts zeroed. */
struct feed {
	char *value; /* NULL before the first */
	bool mapped;
	char *problem; /* or NULL */
	struct seen seen;
};

/* Takes the value, and gives it to the page's content. */
void feed_set(struct feed *feed, struct content *content, char *value, bool mapped);
/* Returns whether the message held a value for the page. */
bool feed_read(struct feed *feed, struct content *content, struct message *message);
void feed_clear(struct feed *feed);
