/* Brings a message to the pages that it may be for, in a time that does not grow with the rest. */
#pragma once

#include "base/topic_tree.h"
#include "display/hub.h"

/* One topic that one page follows. */
struct route {
	struct display *display;
	struct page *page;
	const struct binding *binding;
	struct feed *feed;
	uint64_t where_paths, where_values;
	struct list link, *list; /* in one of by_last_topic, once a message has come */
};

/* Starts zeroed. */
struct router {
	struct route *routes; /* sorted, so that each group stands together */
	size_t route_count;
	struct route_group *groups;
	struct topic_tree tree;
	struct list *by_last_topic; /* route_count lists */
	uint64_t deliveries;
	struct limiter save_limiter;
};

/* Call it for NEWS_DISPLAYS and NEWS_TOPICS, as it points to pages. */
void router_index(struct router *router, const struct hub *hub);
/* It reads the message only if a page follows its topic. */
void router_deliver(struct router *router, struct message *message);
void router_clear(struct router *router);
