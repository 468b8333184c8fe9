#include "api/mqtt/mqtt.h"

#include <string.h>

#include "api/describe.h"
#include "api/mqtt/bound.h"
#include "api/mqtt/broker.h"
#include "api/mqtt/browser.h"
#include "api/mqtt/discovery.h"
#include "api/mqtt/inputs.h"
#include "api/mqtt/reasons.h"
#include "base/topic.h"

struct mqtt {
	struct context *context;
	struct observer observer;
	struct session session;
	struct broker *broker;
	struct publisher *publisher;
	struct router router;
	bool pages_connected; /* as they were last told */
	struct subscriptions *subscriptions;
	struct inputs inputs;
	bool has_new_displays; /* since the last reload, and they need what is retained for them */
};

static const struct mqtt_config *config_of(const struct mqtt *mqtt)
{
	return &mqtt->context->config->mqtt;
}

/* Returns whether the topic is one that this daemon publishes to. */
static bool handle_home_assistant(struct mqtt *mqtt, const struct incoming *incoming)
{
	const char *rest = topic_below(incoming->topic, config_of(mqtt)->discovery);

	if (!rest)
		return false;
	/* Every device on the broker answers a birth, so each should pick its own moment. */
	if (strcmp(rest, "status") == 0 && !incoming->replayed &&
	    incoming->length == strlen("online") &&
	    memcmp(incoming->payload, "online", incoming->length) == 0)
		publisher_announce(mqtt->publisher,
				   200 * MILLISECOND + clock_now() % 1000 * MILLISECOND);

	AUTO_FREE char *name = discovery_topic_display(config_of(mqtt), incoming->topic);
	if (name && incoming->replayed)
		publisher_review(mqtt->publisher, name, incoming);
	return name != NULL;
}

static void on_message(void *data, const struct incoming *incoming)
{
	struct mqtt *mqtt = data;

	if (subscriptions_is_copy(mqtt->subscriptions, incoming) ||
	    inputs_handle(&mqtt->inputs, incoming) || handle_home_assistant(mqtt, incoming))
		return;
	mqtt->context->requests[DOOR_MQTT]++;
	bound_deliver(&mqtt->router, mqtt->context, incoming);
	hub_pump(mqtt->context->hub);
}

static void on_connected(void *data)
{
	struct mqtt *mqtt = data;

	/* Whoever waits for health and then publishes must be heard. A refusal stands meanwhile. */
	if (!*mqtt->context->broker_refusal)
		snprintf(mqtt->context->broker_refusal, sizeof(mqtt->context->broker_refusal),
			 "the broker has yet to grant the subscriptions");
	publisher_send_blanks(mqtt->publisher);
	subscriptions_connected(mqtt->subscriptions);
	publisher_announce(mqtt->publisher, 0);
}

static void on_answered(void *data, int request, const char *refusal)
{
	subscriptions_answered(((struct mqtt *)data)->subscriptions, request, refusal);
}

static void review_pages(struct mqtt *mqtt)
{
	const struct hub *hub = mqtt->context->hub;

	mqtt->pages_connected = !*mqtt->context->broker_fault;
	if (!mqtt->pages_connected || *mqtt->context->broker_refusal)
		for (size_t i = 0; i < hub->display_count; i++)
			seen_interrupt(&hub->displays[i]->seen);
	bound_review(&mqtt->router, mqtt->pages_connected ? mqtt->subscriptions : NULL);
}

static void note_refusals(void *data)
{
	struct mqtt *mqtt = data;
	struct context *context = mqtt->context;
	const char *filter = subscriptions_first_refused(mqtt->subscriptions, FOR_INPUT);

	*context->broker_refusal = 0;
	if (filter)
		snprintf(context->broker_refusal, sizeof(context->broker_refusal),
			 "the broker refused the subscription to %s: %s", filter,
			 subscriptions_refusal(mqtt->subscriptions, filter));
	review_pages(mqtt);
	news_send(&context->hub->observers, (struct news){.kind = NEWS_HEALTH});
}

static void on_writable(void *data)
{
	publisher_wake(((struct mqtt *)data)->publisher);
}

static void on_lost(void *data, const char *reason)
{
	struct mqtt *mqtt = data;
	const char *filter = subscriptions_lost(mqtt->subscriptions);
	/* That is how some brokers refuse a subscription. */
	AUTO_FREE char *suspicion = filter && strcmp(reason, HUNG_UP) == 0
					    ? xformat("%s before it granted %s", reason, filter)
					    : NULL;

	broker_lost(mqtt->broker, suspicion ? suspicion : reason);
}

static void add_discovery_filter(const struct mqtt *mqtt, struct filters *filters, const char *end,
				 bool replay)
{
	AUTO_FREE char *filter = xformat("%s/%s", config_of(mqtt)->discovery, end);

	filters_add_for(filters, FOR_DISCOVERY, filter, replay);
}

/* new_displays asks for what is retained for them. */
static void subscribe(struct mqtt *mqtt, bool new_displays)
{
	struct filters filters = {0};

	inputs_add_filters(&mqtt->inputs, &filters, new_displays);
	if (config_of(mqtt)->discovery) {
		add_discovery_filter(mqtt, &filters, "status", false);
		add_discovery_filter(mqtt, &filters, "device/+/config", true);
	}
	bound_index(&mqtt->router, mqtt->context->hub, &filters);
	subscriptions_set(mqtt->subscriptions, &filters);
	review_pages(mqtt);
}

static void index_displays(struct mqtt *mqtt)
{
	publisher_index(mqtt->publisher);
	publisher_send_blanks(mqtt->publisher);
	subscribe(mqtt, mqtt->has_new_displays);
}

static void follow_new_topics(struct mqtt *mqtt, const struct display *display)
{
	subscribe(mqtt, false);
	if (mqtt->pages_connected)
		bound_catch_up(&mqtt->router, display, mqtt->context->browser);
}

static void hear(void *data, const struct news *news)
{
	struct mqtt *mqtt = data;

	if (news->kind == NEWS_STATE)
		publisher_note_state(mqtt->publisher, news->display);
	else if (news->kind == NEWS_EVENT)
		publisher_post(mqtt->publisher, news->display->config->name, "event",
			       describe_event(news));
	else if (news->kind == NEWS_DISPLAYS)
		index_displays(mqtt);
	else if (news->kind == NEWS_TOPICS)
		follow_new_topics(mqtt, news->display);
	else if (news->kind == NEWS_HEALTH &&
		 mqtt->pages_connected != !*mqtt->context->broker_fault)
		review_pages(mqtt);
}

/* Only announcements count as discovery: some sensors publish under its prefix too. */
static bool is_no_sensor(void *data, const char *topic)
{
	struct mqtt *mqtt = data;
	const char *discovery = config_of(mqtt)->discovery;
	const char *rest = topic_below(topic, discovery ? discovery : "homeassistant");

	return inputs_own(&mqtt->inputs, topic) ||
	       (rest &&
		(strcmp(rest, "status") == 0 || strcmp(strrchr(topic, '/'), "/config") == 0));
}

struct mqtt *mqtt_new(struct context *context)
{
	static const struct session_hooks hooks = {on_message, on_answered, on_writable, on_lost};
	struct mqtt *mqtt = xmalloc(sizeof(*mqtt));

	*mqtt = (struct mqtt){.context = context, .session = {&hooks, mqtt}};
	mqtt->broker = broker_new(context, &mqtt->session, on_connected, mqtt);
	mqtt->publisher = publisher_new(context, &mqtt->session);
	mqtt->subscriptions = subscriptions_new(&mqtt->session, note_refusals, mqtt);
	mqtt->inputs = (struct inputs){context, mqtt->publisher, mqtt->subscriptions};
	context->browser = browser_new(context, is_no_sensor, mqtt);
	news_subscribe(&context->hub->observers, &mqtt->observer, hear, mqtt);
	index_displays(mqtt);
	return mqtt;
}

bool mqtt_prepare_reload(struct mqtt *mqtt, const struct config *next)
{
	const struct hub *hub = mqtt->context->hub;
	const struct mqtt_config *old = config_of(mqtt);
	bool moved = !text_equal(old->prefix, next->mqtt.prefix);
	AUTO_FREE bool *stays = xcalloc(hub->display_count, sizeof(bool));

	/* What it has heard may lie outside the new browse. */
	browser_stop(mqtt->context->browser);
	mqtt->has_new_displays = false;
	for (size_t i = 0; i < next->display_count; i++) {
		const struct display *display = hub_find(hub, next->displays[i].name);

		if (display)
			stays[display->index] = true;
		else
			mqtt->has_new_displays = true;
	}
	for (size_t i = 0; i < hub->display_count; i++) {
		const char *name = hub->displays[i]->config->name;

		if (moved || !stays[i])
			publisher_withdraw(mqtt->publisher, old, name);
		else if (old->discovery && !text_equal(old->discovery, next->mqtt.discovery))
			publisher_blank(mqtt->publisher, discovery_topic(old, name));
	}
	return mqtt_config_same_session(old, &next->mqtt);
}

void mqtt_free(struct mqtt *mqtt, bool stopping)
{
	if (!mqtt)
		return;
	list_remove(&mqtt->observer.link);
	browser_free(mqtt->context->browser);
	mqtt->context->browser = NULL;
	publisher_free(mqtt->publisher, stopping);
	broker_free(mqtt->broker);
	bound_review(&mqtt->router, NULL);
	router_clear(&mqtt->router);
	subscriptions_free(mqtt->subscriptions);
	*mqtt->context->broker_refusal = 0;
	free(mqtt);
}
