/* What has come of the topics that one page follows. */
#pragma once

#include "base/clock.h"
#include "content/bound/following.h"
#include "display/seen.h"

/* One binding's last message. Starts zeroed. */
struct feed {
	uint64_t binding;    /* the hash of the one that all this came through */
	char *value;	     /* as it was received, or NULL */
	usec received;	     /* of the last value, as a clock_wall() value; 0 before the first */
	char *fault;	     /* why the last message gave no value, or why none has yet; or NULL */
	char *misfit;	     /* why the page or the condition cannot take the value, or NULL */
	char *unit;	     /* the first one seen, or NULL */
	struct seen seen;    /* of its own messages */
	const char *refusal; /* why the broker sends nothing, or NULL */
};

struct problem {
	enum {
		PROBLEM_NONE,
		PROBLEM_BARRED,
		PROBLEM_NO_BROKER,
		PROBLEM_DISCONNECTED,
		PROBLEM_REFUSED,
		PROBLEM_INVALID,
		PROBLEM_FAULT,
		PROBLEM_MISFIT,
		PROBLEM_SILENT,
		PROBLEM_WITHDRAWN,
		PROBLEM_STALE,
	} kind;
	enum role role;
};

struct follower {
	struct feed feeds[ROLE_COUNT];
	uint64_t scale; /* a hash of the keys that rest on their units */
	bool connected;
	bool barred;	/* it came from the API, and mqtt.browse does not cover it */
	bool shown;	/* show_if holds, or there is none */
	bool invalid;	/* valid_if fails */
	bool withdrawn; /* it has failed since the page's last good value */

	struct problem problem, logged;
	usec problem_since;
	uint64_t delivery; /* the number of the last message that the router brought */
};

enum intake {
	INTAKE_NOTHING,
	INTAKE_HINT, /* it is not for the feed, and a new fault says so */
	INTAKE_FAULT,
	INTAKE_VALUE,
};

/*
 * Offers a message that has been read. A condition keeps its value past an unusable one, which
 * says neither yes nor no. said is the value, or why there is none. The caller frees it.
 */
enum intake feed_offer(struct feed *feed, const struct binding *binding, bool is_condition,
		       const struct message *message, usec wall, char **said);
/* The hash of the topic of its last own message, or 0. */
uint64_t feed_last_topic(const struct feed *feed);
/* Replaces a fault or a misfit with a copy, or with NULL. Returns whether it differs. */
bool feed_set_reason(char **reason, const char *text);
void feed_clear(struct feed *feed);

/* Takes NULL. */
void follower_free(struct follower *follower);
