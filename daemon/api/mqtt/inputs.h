/* The topics under the prefix: turns their messages into requests, and reports refusals. */
#pragma once

#include "api/mqtt/publisher.h"
#include "api/mqtt/subscriptions.h"

/* Set the first three, and zero the rest. */
struct inputs {
	struct context *context;
	struct publisher *publisher;
	const struct subscriptions *subscriptions;
	struct limiter error_limiter;
};

/* replay asks for the retained pages and lights again. */
void inputs_add_filters(const struct inputs *inputs, struct filters *filters, bool replay);
/* Returns whether the topic is one that this daemon publishes to. */
bool inputs_handle(struct inputs *inputs, const struct incoming *incoming);
/* Whether the topic is one that a daemon with our prefix listens or publishes to. */
bool inputs_own(const struct inputs *inputs, const char *topic);
