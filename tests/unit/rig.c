#include "rig.h"

#include <string.h>
#include <time.h>

#include "config/load.h"
#include "display/bound/router.h"

struct hub hub;

static struct config *config;
static struct observer observer;
static struct router router;
static char events[4096];
static uint64_t random_state;

static void hear(void *data, const struct news *news)
{
	if (news->kind == NEWS_EVENT)
		text_append(events, sizeof(events), "%s:%s ", news->event, news->page);
	else if (news->kind == NEWS_DISPLAYS || news->kind == NEWS_TOPICS)
		rig_connect();
}

const char *rig_take_events(void)
{
	static char taken[sizeof(events)];

	memcpy(taken, events, sizeof(events));
	events[0] = 0;
	return taken;
}

void rig_set_zone(const char *zone)
{
	setenv("TZ", zone, 1);
	tzset();
}

int rig_set_up(void **state)
{
	json_init();
	rig_set_zone("UTC");
	fake_clock_reset(NOON);
	memset(wires, 0, sizeof(wires));
	events[0] = 0;
	return 0;
}

void rig_stop(void)
{
	if (!config)
		return;
	if (!hub.stopping)
		hub_stop(&hub, true);
	for (int i = 0; i < 1000 && !hub_is_stopped(&hub); i++)
		fake_clock_advance(100 * MILLISECOND);
	assert_true(hub_is_stopped(&hub));
	router_clear(&router);
	router = (struct router){0};
	hub_free(&hub);
	config_free(config);
	config = NULL;
}

int rig_tear_down(void **state)
{
	rig_stop();
	return 0;
}

static void must(bool succeeded, const struct error *error)
{
	if (!succeeded)
		fail_msg("refused: %s", error->message);
}

void rig_configure(const char *yaml)
{
	struct error error = {0};
	struct config *next = config_parse("test.yaml", yaml, strlen(yaml), &error);

	must(next != NULL, &error);
	if (!config) {
		hub_init(&hub);
		news_subscribe(&hub.observers, &observer, hear, NULL);
	}
	hub_configure(&hub, next);
	config_free(config);
	config = next;
}

void rig_run(const char *yaml)
{
	rig_configure(yaml);
	hub_start(&hub);
	fake_clock_advance(100 * MILLISECOND);
}

struct display *rig_display(void)
{
	return hub_find(&hub, "d");
}

void rig_set(const char *page, const char *payload)
{
	struct error error = {0};

	must(display_set_page(rig_display(), page, payload, &error), &error);
}

void rig_remove(const char *page)
{
	struct error error = {0};

	must(display_remove_page(rig_display(), page, &error), &error);
}

static void operate(bool (*operation)(struct display *, const char *, struct error *),
		    const char *payload)
{
	struct error error = {0};

	must(operation(rig_display(), payload, &error), &error);
}

void rig_notify(const char *payload)
{
	operate(display_notify, payload);
}

void rig_light(const char *payload)
{
	operate(display_set_light, payload);
}

void rig_command(const char *payload)
{
	operate(display_command, payload);
}

static void deliver(const char *topic, const char *payload, bool replayed)
{
	struct message message = {topic, payload, strlen(payload), replayed};

	router_deliver(&router, &message);
	message_free(&message);
}

void rig_publish(const char *topic, const char *payload)
{
	deliver(topic, payload, false);
}

void rig_replay(const char *topic, const char *payload)
{
	for (size_t i = 0; i < router.route_count; i++)
		seen_interrupt(&router.routes[i].feed->seen);
	deliver(topic, payload, true);
}

void rig_feed(const char *page, const char *payload)
{
	const struct content *content = &deck_find(&rig_display()->deck, page, false)->content;

	rig_publish(content->following->bindings[ROLE_VALUE].topic, payload);
}

void rig_connect(void)
{
	router_index(&router, &hub);
	for (size_t i = 0; i < router.route_count; i++)
		router.routes[i].page->follower->connected = true;
}

const char *rig_page(void)
{
	const struct page *page = rig_display()->deck.current;

	return page ? page_title(page) : "";
}

const char *rig_shown(void)
{
	fake_clock_advance(20 * MILLISECOND);
	return wires[0].modules[1].text;
}

void random_seed(uint64_t seed)
{
	random_state = seed;
}

int random_below(int limit)
{
	random_state = random_state * 6364136223846793005U + 1442695040888963407U;
	return (int)((random_state >> 33) % (unsigned)limit);
}
