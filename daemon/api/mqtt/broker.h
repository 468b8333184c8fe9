/* Keeps a connection to the broker, and never waits for it. */
#pragma once

#include "api/context.h"

struct incoming {
	const char *topic;
	const void *payload;
	size_t length;
	bool replayed; /* retained, and sent because of a subscription */
};

struct fingerprint incoming_fingerprint(const struct incoming *incoming);

struct broker_hooks {
	void (*connected)(void *data);
	void (*message)(void *data, const struct incoming *incoming);
	void (*writable)(void *data); /* broker_is_ready() has become true again */
};

struct broker;

/* Uses the context's configuration, and reports its own health there. */
struct broker *broker_new(struct context *context, const struct broker_hooks *hooks, void *data);
/* Says goodbye if the socket takes it at once; otherwise the will does. */
void broker_free(struct broker *broker);

/* The library queues without bound, so publish only while this holds. */
bool broker_is_ready(const struct broker *broker);
/* These do nothing while it is not connected. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);
void broker_subscribe(struct broker *broker, const char *filter);
void broker_unsubscribe(struct broker *broker, const char *filter);
