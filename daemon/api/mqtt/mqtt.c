#include "api/mqtt/mqtt.h"

#include <string.h>

#include "api/describe.h"
#include "api/mqtt/bound.h"
#include "api/mqtt/broker.h"
#include "api/mqtt/discovery.h"
#include "api/mqtt/publisher.h"
#include "api/request.h"
#include "base/topic.h"

#define ERROR_INTERVAL (200 * MILLISECOND)
enum {
	ERROR_BURST = 30,
	LEVEL_SIZE = 128
};

/* Topics under PREFIX/DISPLAY/. */
static const struct input {
	const char *filter;
	enum action action;
	bool is_state; /* a retained one says how things should be; the others are one-offs */
} inputs[] = {
	{"set", ACTION_SET_PAGE, true},	       {"pages/+/set", ACTION_SET_PAGE, true},
	{"light/set", ACTION_SET_LIGHT, true}, {"notify", ACTION_NOTIFY, false},
	{"dismiss", ACTION_DISMISS, false},    {"command", ACTION_COMMAND, false},
};
static const char *const outputs[] = {"state", "light/state", "availability", "event", "error"};

struct mqtt {
	struct context *context;
	struct observer observer;
	struct session session;
	struct broker *broker;
	struct publisher *publisher;
	struct bound bound;
	struct filters filters;
	struct limiter error_limiter;
	bool has_new_displays; /* since the last reload, and they need what is retained for them */
};

/* A topic under the prefix, taken apart. */
struct own_topic {
	char display[LEVEL_SIZE];
	const char *rest; /* NULL if no level follows the display */
};

static const struct mqtt_config *config_of(const struct mqtt *mqtt)
{
	return &mqtt->context->config->mqtt;
}

static const char *copy_level(char level[LEVEL_SIZE], const char *text)
{
	size_t length = strcspn(text, "/"), kept = MIN(length, LEVEL_SIZE - 1);

	memcpy(level, text, kept);
	level[kept] = 0;
	return text[length] ? text + length + 1 : NULL;
}

static const char *below(const char *topic, const char *prefix)
{
	const char *rest = prefix ? text_after(topic, prefix) : NULL;

	return rest && *rest == '/' ? rest + 1 : NULL;
}

static void report(struct mqtt *mqtt, const char *display, const char *topic,
		   const struct error *error)
{
	request_refused(mqtt->context, DOOR_MQTT, topic, error);
	if (!limiter_allows(&mqtt->error_limiter, ERROR_BURST, ERROR_INTERVAL))
		return;
	cJSON *payload = cJSON_CreateObject();
	json_add_text(payload, "error", error->message);
	json_add_text(payload, "topic", topic);
	publisher_post(mqtt->publisher, display, "error", payload);
}

static bool make_request(struct display *display, enum action action, const char *rest,
			 const struct incoming *incoming, struct error *error)
{
	struct request request = {action, NULL, incoming->payload, incoming->length, true};
	char page[LEVEL_SIZE] = MAIN_PAGE;

	/* An empty message is how a retained one gets cleared. */
	if (incoming->length == 0 && action != ACTION_SET_PAGE && action != ACTION_DISMISS)
		return true;
	if (below(rest, "pages"))
		copy_level(page, below(rest, "pages"));
	if (action == ACTION_SET_PAGE)
		request.name = page;
	return request_apply(display, &request, error);
}

static bool apply(struct mqtt *mqtt, const struct input *input, const struct own_topic *topic,
		  const struct incoming *incoming, struct error *error)
{
	if (incoming->replayed && !input->is_state)
		return true;
	struct display *display = hub_require(mqtt->context->hub, topic->display, error);
	if (!display)
		return false;
	if (incoming->replayed && seen_last(&display->seen, incoming_fingerprint(incoming)))
		return true;

	bool applied = make_request(display, input->action, topic->rest, incoming, error);
	/* A refusal changes nothing, but a bad retained payload need only be reported once. */
	if (input->is_state && (applied || incoming->replayed))
		seen_record(&display->seen, incoming_fingerprint(incoming));
	return applied;
}

/* Returns whether the topic is one that this daemon publishes to. */
static bool handle_own(struct mqtt *mqtt, const struct incoming *incoming)
{
	const char *rest = below(incoming->topic, config_of(mqtt)->prefix);
	struct own_topic topic;

	if (!rest)
		return false;
	topic.rest = copy_level(topic.display, rest);
	if (!topic.rest)
		return strcmp(rest, "status") == 0;
	for (size_t i = 0; i < COUNT(inputs); i++) {
		if (!topics_overlap(inputs[i].filter, topic.rest))
			continue;
		struct error error = {0};
		if (!apply(mqtt, &inputs[i], &topic, incoming, &error))
			report(mqtt, topic.display, incoming->topic, &error);
		return false;
	}
	for (size_t i = 0; i < COUNT(outputs); i++)
		if (strcmp(topic.rest, outputs[i]) == 0)
			/* Under any other name it publishes only errors, and blanks for what is
			 * gone. */
			return hub_find(mqtt->context->hub, topic.display) ||
			       incoming->length == 0 || strcmp(topic.rest, "error") == 0;
	return false;
}

static void check_announcement(struct mqtt *mqtt, const char *name, const struct incoming *incoming)
{
	struct display *display = hub_find(mqtt->context->hub, name);

	if (!incoming->replayed || !text_is_name(name) ||
	    (display && discovery_offers_text(display)))
		return;
	struct announced announced =
		discovery_read(config_of(mqtt), incoming->payload, incoming->length);
	if (announced.by_us && !display) {
		log_info("MQTT: withdrawing the display %s, which is no longer configured", name);
		publisher_withdraw(mqtt->publisher, config_of(mqtt), name);
	} else if (announced.by_us && announced.with_text) {
		publisher_drop_text_entity(mqtt->publisher, display);
	}
}

/* Returns whether the topic is one that this daemon publishes to. */
static bool handle_home_assistant(struct mqtt *mqtt, const struct incoming *incoming)
{
	const char *rest = below(incoming->topic, config_of(mqtt)->discovery);

	if (!rest)
		return false;
	/* Every device on the broker answers a birth, so each should pick its own moment. */
	if (strcmp(rest, "status") == 0 && !incoming->replayed &&
	    incoming->length == strlen("online") &&
	    memcmp(incoming->payload, "online", incoming->length) == 0)
		publisher_announce(mqtt->publisher,
				   200 * MILLISECOND + clock_now() % 1000 * MILLISECOND);

	AUTO_FREE char *name = discovery_topic_display(config_of(mqtt), incoming->topic);
	if (name)
		check_announcement(mqtt, name, incoming);
	return name != NULL;
}

static void on_message(void *data, const struct incoming *incoming)
{
	struct mqtt *mqtt = data;

	if (handle_own(mqtt, incoming) || handle_home_assistant(mqtt, incoming))
		return;
	mqtt->context->requests[DOOR_MQTT]++;
	bound_deliver(&mqtt->bound, mqtt->context, incoming);
	hub_pump(mqtt->context->hub);
}

static void on_connected(void *data)
{
	struct mqtt *mqtt = data;

	for (size_t i = 0; i < mqtt->filters.count; i++)
		session_subscribe(&mqtt->session, mqtt->filters.items[i].text);
	publisher_announce(mqtt->publisher, 0);
}

static void on_writable(void *data)
{
	publisher_wake(((struct mqtt *)data)->publisher);
}

static void on_lost(void *data, const char *reason)
{
	broker_lost(((struct mqtt *)data)->broker, reason);
}

static void add_filter(struct filters *filters, const char *prefix, const char *middle,
		       const char *end, bool replay)
{
	AUTO_FREE char *filter = xformat("%s/%s%s", prefix, middle, end);

	filters_add(filters, filter, replay);
}

static void index_displays(struct mqtt *mqtt)
{
	const struct mqtt_config *config = config_of(mqtt);
	struct filters old = mqtt->filters, *filters = &mqtt->filters;

	*filters = (struct filters){0};
	for (size_t i = 0; i < COUNT(inputs); i++)
		add_filter(filters, config->prefix, "+/", inputs[i].filter,
			   mqtt->has_new_displays && inputs[i].is_state);
	if (config->discovery) {
		add_filter(filters, config->discovery, "", "status", false);
		add_filter(filters, config->discovery, "device/+/", "config", true);
	}
	bound_index(&mqtt->bound, mqtt->context->hub, filters);
	filters_merge(filters);
	publisher_index(mqtt->publisher);

	for (size_t i = 0; i < old.count; i++)
		if (!filters_contain(filters, &old.items[i]))
			session_unsubscribe(&mqtt->session, old.items[i].text);
	for (size_t i = 0; i < filters->count; i++)
		if (filters->items[i].replay || !filters_contain(&old, &filters->items[i]))
			session_subscribe(&mqtt->session, filters->items[i].text);
	filters_clear(&old);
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
}

struct mqtt *mqtt_new(struct context *context)
{
	static const struct session_hooks hooks = {on_message, on_writable, on_lost};
	struct mqtt *mqtt = xmalloc(sizeof(*mqtt));

	*mqtt = (struct mqtt){.context = context, .session = {&hooks, mqtt}};
	mqtt->broker = broker_new(context, &mqtt->session, on_connected, mqtt);
	mqtt->publisher = publisher_new(context, &mqtt->session);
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
	publisher_free(mqtt->publisher, stopping);
	broker_free(mqtt->broker);
	bound_clear(&mqtt->bound);
	filters_clear(&mqtt->filters);
	free(mqtt);
}
