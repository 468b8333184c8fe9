/* The last payload of each topic that one search finds, as far as a fixed amount of memory goes. */
#pragma once

#include "base/list.h"
#include "display/hub.h"

enum {
	FINDINGS_MAX = 1000,
	FINDINGS_BYTES = 1024 * 1024
};

struct findings {
	char *search;
	bool truncated; /* some had no room */
	struct finding *sorted[FINDINGS_MAX];
	size_t count, bytes;
	struct list by_age;
};

struct findings *findings_new(const char *search);
/* Takes NULL. */
void findings_free(struct findings *findings);

/*
 * Takes a topic's newest payload, or NULL if it has none to show. When there is no room, a live
 * message pushes out the oldest, as only a retained one can be had again.
 */
void findings_note(struct findings *findings, const char *topic, const char *payload, bool is_live);
void findings_copy(struct findings *findings, const struct findings *from);
/* A topic's payload and the clock_now() at which it came, or NULL. Takes NULL. */
const char *findings_last(const struct findings *findings, const char *topic, usec *heard);
/* The reply to a search that is at least as narrow as their own. The caller frees. */
char *findings_describe(const struct findings *findings, const char *search, struct hub *hub);
