/* One connection to the broker, on the loop. */
#pragma once

#include <mosquitto.h>

#include "base/log.h"
#include "base/loop.h"
#include "config/config.h"
#include "display/seen.h"

struct incoming {
	const char *topic;
	const void *payload;
	size_t length;
	bool replayed; /* retained, and sent because of a subscription */
};

struct fingerprint incoming_fingerprint(const struct incoming *incoming);

struct session_hooks {
	void (*message)(void *data, const struct incoming *incoming);
	void (*writable)(void *data); /* session_is_ready() has become true again */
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
	bool tls;
	int result, code; /* of the first call that failed, and its errno */
	bool got_message;
	bool in_packet;	 /* the library has read only a part of one */
	size_t unwanted; /* bytes of an oversized packet that are still to come */
	struct limiter log_limiter;
};

/* Takes a connected handle. */
void session_attach(struct session *session, struct mosquitto *handle,
		    const struct mqtt_config *config);
/* Hands the handle back, with what it has queued. NULL if the connection is gone. */
struct mosquitto *session_detach(struct session *session);

/* The library queues without bound, so publish only while this holds. */
bool session_is_ready(const struct session *session);
/* These do nothing while it is not connected. */
void session_publish(struct session *session, const char *topic, const char *payload, bool retain);
void session_subscribe(struct session *session, const char *filter);
void session_unsubscribe(struct session *session, const char *filter);
