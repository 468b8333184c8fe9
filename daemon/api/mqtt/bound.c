#include "api/mqtt/bound.h"

#include <string.h>

#include "api/mqtt/browser.h"
#include "api/request.h"
#include "display/bound/follow.h"

void bound_index(struct router *router, const struct hub *hub, struct filters *filters)
{
	router_index(router, hub);
	for (size_t i = 0; i < router->route_count; i++) {
		const struct route *route = &router->routes[i];

		filters_add(filters, route->binding->topic, !route->feed->received);
	}
}

void bound_review(const struct router *router, const struct subscriptions *subscriptions)
{
	bool connected = subscriptions != NULL;

	for (size_t i = 0; i < router->route_count; i++) {
		const struct route *route = &router->routes[i];
		struct follower *follower = route->page->follower;
		const char *refusal =
			connected ? subscriptions_refusal(subscriptions, route->binding->topic)
				  : NULL;

		/* This may come from within an update, so that is left to the timer. */
		if (follower->connected != connected || route->feed->refusal != refusal)
			timer_set(route->display->timer, 0);
		if (!connected || refusal)
			seen_interrupt(&route->feed->seen);
		follower->connected = connected;
		route->feed->refusal = refusal;
	}
}

void bound_catch_up(const struct router *router, const struct display *display,
		    const struct browser *browser)
{
	for (size_t i = 0; i < router->route_count; i++) {
		const struct route *route = &router->routes[i];
		const char *topic = route->binding->topic;
		bool is_new = route->display == display && route->page->use == USE_PAGE &&
			      !route->feed->seen.count;
		usec heard;
		const char *payload = is_new ? browser_last(browser, topic, &heard) : NULL;

		if (!payload)
			continue;
		struct message message = {topic, payload, strlen(payload), true};
		struct instant then = {clock_wall() - (clock_now() - heard), heard};

		message_read(&message);
		follow_message(&route->display->deck, route->page, &message, then);
		message_free(&message);
	}
}

void bound_deliver(struct router *router, struct context *context, const struct incoming *incoming)
{
	struct message message = {incoming->topic, incoming->payload, incoming->length,
				  incoming->replayed};

	router_deliver(router, &message);
	if (message.fault.kind && !message.text)
		request_refused(context, DOOR_MQTT, message.topic, &message.fault);
	message_free(&message);
}
