#include "display/bound/router.h"

#include <string.h>

#include "base/topic.h"
#include "display/bound/follow.h"

/* An alarm is saved at once, but a condition that flutters must not wear out an SD card. */
#define SAVE_INTERVAL (10 * MINUTE)
enum {
	SAVE_BURST = 8
};

/* Routes with one topic, whose where looks at the same paths. They are sorted by its values. */
struct route_group {
	struct route *first, *end;
	bool has_heard;
};

struct delivery {
	struct router *router;
	struct message *message;
	bool is_followed;
	struct display *to_save; /* one that asks for a save, or NULL */
};

static int compare_numbers(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

static int compare_groups(const struct route *a, const struct route *b)
{
	int order = strcmp(a->binding->topic, b->binding->topic);

	return order ? order : compare_numbers(a->where_paths, b->where_paths);
}

static int compare_routes(const void *left, const void *right)
{
	const struct route *a = left, *b = right;
	int order = compare_groups(a, b);

	return order ? order : compare_numbers(a->where_values, b->where_values);
}

static void add_routes(struct router *router, struct display *display, struct page *page)
{
	for (int role = 0; page->follower && !page->follower->barred && role < ROLE_COUNT; role++) {
		const struct binding *binding = &page->content.following->bindings[role];

		if (!binding->topic)
			continue;
		page->follower->delivery = 0;
		if (powerof2(router->route_count))
			router->routes = xresize(router->routes, 2 * router->route_count + 1,
						 sizeof(*router->routes));
		router->routes[router->route_count++] =
			(struct route){display,
				       page,
				       binding,
				       &page->follower->feeds[role],
				       binding_where_paths(binding),
				       binding_where_values(binding, NULL)};
	}
}

static struct list *list_for(const struct router *router, uint64_t topic_hash)
{
	return &router->by_last_topic[topic_hash % router->route_count];
}

static void file_by_last_topic(const struct router *router, struct route *route)
{
	struct list *list = list_for(router, feed_last_topic(route->feed));

	if (route->feed->seen.count && route->list != list) {
		list_append(list, &route->link);
		route->list = list;
	}
}

void router_index(struct router *router, const struct hub *hub)
{
	router_clear(router);
	for (size_t i = 0; i < hub->display_count; i++)
		LIST_EACH (page, &hub->displays[i]->deck.pages, struct page, link)
			add_routes(router, hub->displays[i], page);
	if (!router->route_count)
		return;
	qsort(router->routes, router->route_count, sizeof(*router->routes), compare_routes);
	router->groups = xcalloc(router->route_count, sizeof(*router->groups));
	router->by_last_topic = xcalloc(router->route_count, sizeof(*router->by_last_topic));
	for (size_t i = 0; i < router->route_count; i++)
		list_init(&router->by_last_topic[i]);

	struct route_group *group = NULL;
	for (size_t i = 0; i < router->route_count; i++) {
		struct route *route = &router->routes[i];

		if (!group || compare_groups(group->first, route) != 0) {
			group = &router->groups[i];
			group->first = route;
			topic_tree_add(&router->tree, route->binding->topic, group);
		}
		group->end = route + 1;
		file_by_last_topic(router, route);
	}
}

/* The page decides what the message means to it. It gets it once, whatever routes lead there. */
static void deliver_to(struct delivery *delivery, struct route *route)
{
	struct follower *follower = route->page->follower;

	if (follower->delivery != delivery->router->deliveries) {
		struct instant at = instant_now();
		enum outcome outcome =
			follow_message(&route->display->deck, route->page, delivery->message, at);

		follower->delivery = delivery->router->deliveries;
		if (outcome != OUTCOME_NOTHING)
			display_update(route->display, at, LANE_CHANGE, true);
		if (outcome == OUTCOME_SAVE)
			delivery->to_save = route->display;
	}
	file_by_last_topic(delivery->router, route);
}

static void deliver_by_where(struct delivery *delivery, const struct route_group *group)
{
	uint64_t values = binding_where_values(group->first->binding, delivery->message);
	struct route *low = group->first, *high = group->end;

	while (low < high) {
		struct route *middle = low + (high - low) / 2;

		if (middle->where_values < values)
			low = middle + 1;
		else
			high = middle;
	}
	for (; low < group->end && low->where_values == values; low++)
		deliver_to(delivery, low);
}

static void deliver_to_group(void *data, void *item)
{
	struct delivery *delivery = data;
	struct route_group *group = item;
	struct message *message = delivery->message;

	message_read(message);
	delivery->is_followed = true;
	/* All get the first, to say that messages arrive, and one that where cannot tell apart. */
	if (!group->has_heard || log_is_verbose() ||
	    (!message_is_json(message) && !topic_has_wildcard(group->first->binding->topic)))
		for (struct route *route = group->first; route < group->end; route++)
			deliver_to(delivery, route);
	else
		deliver_by_where(delivery, group);
	group->has_heard = true;
}

void router_deliver(struct router *router, struct message *message)
{
	struct delivery delivery = {router, message};

	router->deliveries++;
	topic_tree_match(&router->tree, message->topic, deliver_to_group, &delivery);
	/* Under a wildcard, such a message is for the pages that its topic has last fed. */
	if (delivery.is_followed && !message_is_json(message))
		LIST_EACH (route, list_for(router, message->topic_hash), struct route, link)
			deliver_to(&delivery, route);
	if (delivery.to_save)
		display_tell(delivery.to_save,
			     limiter_allows(&router->save_limiter, SAVE_BURST, SAVE_INTERVAL)
				     ? NEWS_SAVE_NOW
				     : NEWS_SAVE);
}

void router_clear(struct router *router)
{
	free(router->routes);
	free(router->groups);
	free(router->by_last_topic);
	topic_tree_clear(&router->tree);
	*router = (struct router){.save_limiter = router->save_limiter};
}
