/*
 * Server-sent events. A viewer has dirty flags and one chunk in hand, and gets the newest of
 * everything when its socket can take more. So a slow one costs no memory and delays nobody.
 */
#pragma once

#include <microhttpd.h>

#include "api/context.h"

struct streams;

/* resumed is called when the server must run because a stream has something to send. */
struct streams *streams_new(struct context *context, void (*resumed)(void *data), void *data);
/* only is the one display to follow, or NULL. */
struct MHD_Response *streams_open(struct streams *streams, struct MHD_Connection *connection,
				  const char *only, struct error *error);
/* Leaves no connection suspended. */
void streams_end(struct streams *streams);
/* After the server has stopped. */
void streams_free(struct streams *streams);
