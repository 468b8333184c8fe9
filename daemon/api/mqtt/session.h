/* One connection to the broker, on the loop. */
#pragma once

#include <string.h>

#include "api/mqtt/connect.h"
#include "base/log.h"
#include "base/loop.h"
#include "display/seen.h"

struct incoming {
	const char *topic;
	const void *payload;
	size_t length;
	bool replayed;	       /* retained, and sent because of a subscription */
	uint32_t subscription; /* the id that the broker names, or 0 */
};

static inline struct fingerprint incoming_fingerprint(const struct incoming *incoming)
{
	return (struct fingerprint){text_hash(incoming->topic, strlen(incoming->topic)),
				    text_hash(incoming->payload, incoming->length)};
}

struct session_hooks {
	void (*message)(void *data, const struct incoming *incoming);
	/* To a subscribe or an unsubscribe. refusal is NULL, or says why. */
	void (*answered)(void *data, int request, const char *refusal);
	void (*writable)(void *data); /* session_is_ready() has become true again; may be NULL */
	void (*lost)(void *data, const char *reason);
};

/* Set hooks and data, and zero the rest. It then is not connected. */
struct session {
	const struct session_hooks *hooks;
	void *data;

	struct mosquitto *handle;
	struct watch *watch;
	struct timer *timer; /* for the keepalive, or to hang up */
	usec keepalive;
	bool has_subscription_ids;
	int result, code;	    /* of the first call that failed, and its errno */
	const char *parting_reason; /* that the broker gave, or NULL */
	bool got_packet;
	int last_request;
	bool amid_answers; /* the last packet was an answer, and more are to come */
	struct limiter log_limiter;
};

/* Takes the connection's handle. */
void session_attach(struct session *session, const struct connection *connection);
/* Hands the handle back, with what it has queued. NULL if the connection is gone. */
struct mosquitto *session_detach(struct session *session);

bool session_is_connected(const struct session *session);
/* The library queues without bound, so publish only while this holds. */
bool session_is_ready(const struct session *session);
/* These do nothing while it is not connected. */
void session_publish(struct session *session, const char *topic, const char *payload, bool retain);
/* These return the request's number. id is 0 for none. */
int session_subscribe(struct session *session, const char *filter, uint32_t id);
int session_unsubscribe(struct session *session, const char *filter);
