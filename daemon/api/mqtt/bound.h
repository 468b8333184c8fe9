/* Connects the pages that follow topics with the broker. */
#pragma once

#include "api/context.h"
#include "api/mqtt/subscriptions.h"
#include "display/bound/router.h"

/* Finds the hub's pages that follow topics, and adds those to the filters. */
void bound_index(struct router *router, const struct hub *hub, struct filters *filters);
/* Tells each page whether its topics can reach it. NULL says that the broker is not connected. */
void bound_review(const struct router *router, const struct subscriptions *subscriptions);
/*
 * Gives the display's new pages from the API what the browser last heard on their topics, as many
 * sensors retain nothing and are slow to speak again. The caller updates the display.
 */
void bound_catch_up(const struct router *router, const struct display *display,
		    const struct browser *browser);
void bound_deliver(struct router *router, struct context *context, const struct incoming *incoming);
