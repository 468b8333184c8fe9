/* What both doors work on, and what they report about themselves. */
#pragma once

#include "display/hub.h"
#include "saved/store.h"

enum door {
	DOOR_HTTP,
	DOOR_MQTT,
	DOOR_COUNT
};

struct context {
	const struct config *config;
	struct hub *hub;
	struct store *store;
	const char *public_address; /* where other machines reach HTTP, or empty */
	struct browser *browser;    /* NULL without a broker */

	char broker_fault[REASON_SIZE];	      /* empty while it is connected */
	char broker_refusal[2 * REASON_SIZE]; /* empty while our own topics are granted */
	uint64_t broker_connects;
	int disconnecting; /* connections that are still being ended */
	uint64_t requests[DOOR_COUNT], refusals[DOOR_COUNT];
	struct limiter refusal_limiter;
};
