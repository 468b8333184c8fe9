/*
 * Where two subscriptions match a topic, one broker sends a message once, and another sends a copy
 * for each. This tells such a copy from a message that really was published again.
 */
#pragma once

#include "base/clock.h"
#include "display/seen.h"

/* Starts zeroed. It holds several, as a busy broker may mix the copies of some messages. */
struct copies {
	struct original {
		struct fingerprint fingerprint;
		uint32_t subscription;
		usec arrived;
		size_t to_come;
	} recent[32];
	size_t oldest;
};

/* A message, and how it came. */
struct arrival {
	struct fingerprint fingerprint;
	size_t matches; /* how many subscriptions match its topic */
	bool has_ids;	/* whether the broker names the subscription that it came through */
	uint32_t subscription;
	usec now;
};

/* Returns whether it is a copy, and remembers it if not. */
bool copies_check(struct copies *copies, const struct arrival *arrival);
