/* Keeps a session connected to the broker, and reports its health to the context. */
#pragma once

#include "api/context.h"
#include "api/mqtt/session.h"

struct broker;

/* connected is called for each new connection, before the daemon is announced as online. */
struct broker *broker_new(struct context *context, struct session *session,
			  void (*connected)(void *data), void *data);
/* The session's owner passes this on. */
void broker_lost(struct broker *broker, const char *reason);
/*
 * The context must still have the configuration that it connected with. Disconnecting goes on off
 * the loop: the context counts it, and NEWS_IDLE follows its end.
 */
void broker_free(struct broker *broker);
