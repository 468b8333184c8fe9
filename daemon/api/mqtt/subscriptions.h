/*
 * Keeps a session subscribed to the filters that are wanted, and to nothing wider. A filter that
 * lies within another is left to that one, unless the broker refuses it.
 */
#pragma once

#include "api/mqtt/filters.h"
#include "api/mqtt/session.h"

struct subscriptions;

/* changed is called when subscriptions_refusal() may have a new answer. */
struct subscriptions *subscriptions_new(struct session *session, void (*changed)(void *data),
					void *data);
void subscriptions_free(struct subscriptions *subscriptions);
/* Replaces what is wanted, and clears the filters. */
void subscriptions_set(struct subscriptions *subscriptions, struct filters *filters);

/* The session's owner passes these on. */
void subscriptions_connected(struct subscriptions *subscriptions);
void subscriptions_answered(struct subscriptions *subscriptions, int request, const char *refusal);
/* Returns the filter that the broker was to answer next, and may have hung up over; or NULL. */
const char *subscriptions_lost(struct subscriptions *subscriptions);

/* Why the broker sends nothing for this wanted filter, or NULL. The text lasts for ever. */
const char *subscriptions_refusal(const struct subscriptions *subscriptions, const char *filter);
/* The first filter with that purpose that has a refusal, or NULL. */
const char *subscriptions_first_refused(const struct subscriptions *subscriptions,
					enum purpose purpose);
/* Whether a filter with that purpose matches the topic. */
bool subscriptions_match(const struct subscriptions *subscriptions, enum purpose purpose,
			 const char *topic);
/* Whether this message has just come through another subscription. Ask once for each. */
bool subscriptions_is_copy(struct subscriptions *subscriptions, const struct incoming *incoming);
