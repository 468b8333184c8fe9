#include "api/mqtt/inputs.h"

#include <string.h>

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
} table[] = {
	{"set", ACTION_SET_PAGE, true},	       {"pages/+/set", ACTION_SET_PAGE, true},
	{"light/set", ACTION_SET_LIGHT, true}, {"notify", ACTION_NOTIFY, false},
	{"dismiss", ACTION_DISMISS, false},    {"command", ACTION_COMMAND, false},
};
static const char *const outputs[] = {"state",	 "light/state", "availability",
				      "problem", "event",	"error"};
/* Under PREFIX/: where a value lands whose sender forgot the last level. */
static const char *const without_set[] = {"+", "+/light", "+/pages/+"};

/* A topic under the prefix, taken apart. */
struct own_topic {
	char display[LEVEL_SIZE];
	const char *rest; /* NULL if no level follows the display */
};

static const char *copy_level(char level[LEVEL_SIZE], const char *text)
{
	size_t length = strcspn(text, "/"), kept = MIN(length, LEVEL_SIZE - 1);

	memcpy(level, text, kept);
	level[kept] = 0;
	return text[length] ? text + length + 1 : NULL;
}

static void report(struct inputs *inputs, const char *display, const char *topic,
		   const struct error *error)
{
	request_refused(inputs->context, DOOR_MQTT, topic, error);
	publisher_note_refusal(inputs->publisher, display, topic, error);
	if (!limiter_allows(&inputs->error_limiter, ERROR_BURST, ERROR_INTERVAL))
		return;
	cJSON *payload = cJSON_CreateObject();
	json_add_text(payload, "error", error->message);
	json_add_text(payload, "topic", topic);
	publisher_post(inputs->publisher, display, "error", payload);
}

static bool make_request(struct display *display, enum action action, const char *rest,
			 const struct incoming *incoming, struct error *error)
{
	struct request request = {action, NULL, incoming->payload, incoming->length, true};
	char page[LEVEL_SIZE] = MAIN_PAGE;

	/* An empty message is how a retained one gets cleared. */
	if (incoming->length == 0 && action != ACTION_SET_PAGE && action != ACTION_DISMISS)
		return true;
	if (topic_below(rest, "pages"))
		copy_level(page, topic_below(rest, "pages"));
	if (action == ACTION_SET_PAGE)
		request.name = page;
	return request_apply(display, &request, error);
}

static bool apply(struct inputs *inputs, const struct input *input, const struct own_topic *topic,
		  const struct incoming *incoming, struct error *error)
{
	if (incoming->replayed && !input->is_state)
		return true;
	struct display *display = hub_require(inputs->context->hub, topic->display, error);
	if (!display)
		return false;
	if (incoming->replayed && seen_has_had(&display->seen, incoming_fingerprint(incoming)))
		return true;

	bool applied = make_request(display, input->action, topic->rest, incoming, error);
	/* A refusal changes nothing, but a bad retained payload need only be reported once. */
	if (input->is_state && (applied || incoming->replayed))
		seen_record(&display->seen, incoming_fingerprint(incoming));
	/* Dismissing everything includes a refusal that no later message will put right. */
	bool dismisses_all = input->action == ACTION_DISMISS && incoming->length == 0;
	if (applied)
		publisher_forget_refusal(inputs->publisher, display,
					 dismisses_all ? NULL : incoming->topic);
	return applied;
}

static const struct input *find_input(const struct own_topic *topic)
{
	for (size_t i = 0; topic->rest && i < COUNT(table); i++)
		if (topic_covers(table[i].filter, topic->rest))
			return &table[i];
	return NULL;
}

static bool is_among(const char *const *filters, size_t count, const char *topic)
{
	for (size_t i = 0; topic && i < count; i++)
		if (topic_covers(filters[i], topic))
			return true;
	return false;
}

static void advise(struct inputs *inputs, const char *display, const struct incoming *incoming)
{
	struct error error = {0};

	if (incoming->length == 0 ||
	    subscriptions_match(inputs->subscriptions, FOR_PAGE, incoming->topic))
		return;
	refuse(&error, ERROR_NOT_FOUND, "nothing listens on this topic; publish to %s/set",
	       incoming->topic);
	report(inputs, display, incoming->topic, &error);
}

bool inputs_handle(struct inputs *inputs, const struct incoming *incoming)
{
	const char *rest = topic_below(incoming->topic, inputs->context->config->mqtt.prefix);
	struct own_topic topic;

	if (!rest || strcmp(rest, "status") == 0)
		return rest != NULL;
	topic.rest = copy_level(topic.display, rest);
	const struct input *input = find_input(&topic);
	if (input) {
		struct error error = {0};

		if (!apply(inputs, input, &topic, incoming, &error))
			report(inputs, topic.display, incoming->topic, &error);
		return false;
	}
	/* Any other name may belong to a daemon whose prefix lies around or within ours. */
	bool is_ours = hub_find(inputs->context->hub, topic.display);
	if (is_ours && is_among(without_set, COUNT(without_set), rest))
		advise(inputs, topic.display, incoming);
	/* Under such a name it publishes only errors, and blanks for what is gone. */
	return is_among(outputs, COUNT(outputs), topic.rest) &&
	       (is_ours || incoming->length == 0 || strcmp(topic.rest, "error") == 0);
}

bool inputs_own(const struct inputs *inputs, const char *topic)
{
	const char *rest = topic_below(topic, inputs->context->config->mqtt.prefix);
	struct own_topic own;

	if (!rest || strcmp(rest, "status") == 0)
		return rest != NULL;
	own.rest = copy_level(own.display, rest);
	return find_input(&own) || is_among(outputs, COUNT(outputs), own.rest);
}

void inputs_add_filters(const struct inputs *inputs, struct filters *filters, bool replay)
{
	const char *prefix = inputs->context->config->mqtt.prefix;

	for (size_t i = 0; i < COUNT(table); i++) {
		AUTO_FREE char *filter = xformat("%s/+/%s", prefix, table[i].filter);

		filters_add_for(filters, FOR_INPUT, filter, replay && table[i].is_state);
	}
	for (size_t i = 0; i < COUNT(without_set); i++) {
		AUTO_FREE char *filter = xformat("%s/%s", prefix, without_set[i]);

		filters_add_for(filters, FOR_ADVICE, filter, false);
	}
}
