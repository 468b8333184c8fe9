/* Runs libmicrohttpd on the loop, and keeps slow clients from holding every connection. */
#pragma once

#include "api/context.h"

struct server;

/* Takes the listening socket. */
struct server *server_new(struct context *context, int listener);
/* Ends the event streams, as when the rules that let them in have changed. */
void server_end_streams(struct server *server);
/* Takes NULL. */
void server_free(struct server *server);
