/*
 * Shows what is on the broker within mqtt.browse, for picking a sensor. It listens only while
 * somebody asks, and on a connection of its own, so that its replays never reach the pages.
 */
#pragma once

#include "api/context.h"

/* is_own says which topics to leave out. */
struct browser *browser_new(struct context *context, bool (*is_own)(void *data, const char *topic),
			    void *data);
void browser_free(struct browser *browser);
/* Disconnects, and forgets all that it has heard. */
void browser_stop(struct browser *browser);

/* Starts listening, and returns what it has heard so far, as JSON. The caller frees. */
char *browser_search(struct context *context, const char *search, struct error *error);
/* The last payload that it has heard on a topic, and the clock_now() of that; or NULL. */
const char *browser_last(const struct browser *browser, const char *topic, usec *heard);
