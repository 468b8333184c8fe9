/* Delivers other programs' messages to the pages that are bound to their topics. */
#pragma once

#include "api/context.h"
#include "api/mqtt/filters.h"
#include "api/mqtt/session.h"

/* Starts zeroed. */
struct bound {
	struct bound_page *pages; /* sorted by topic, those with wildcards last */
	size_t exact_count, count;
};

/* Finds the hub's bound pages, and adds their topics to the filters. */
void bound_index(struct bound *bound, const struct hub *hub, struct filters *filters);
void bound_deliver(const struct bound *bound, struct context *context,
		   const struct incoming *incoming);
void bound_clear(struct bound *bound);
