#include "api/mqtt/browser.h"

#include <string.h>

#include "api/mqtt/findings.h"
#include "api/mqtt/session.h"
#include "base/decode.h"
#include "base/topic.h"
#include "content/bound/message.h"

#define LINGER MINUTE
/* Between two connections, each of which makes the broker send all that it retains. */
#define REPLAY_INTERVAL SECOND
#define RETRY_INTERVAL (5 * SECOND)
enum {
	SEARCHES_MAX = 3,
	SEARCH_MAX = 255,
	/* A payload that a page can take, its topic and its properties. */
	PACKET_MAX = 2 * BOUND_PAYLOAD_MAX
};

struct browser {
	struct context *context;
	bool (*is_own)(void *data, const char *topic);
	void *data;
	struct session session;
	struct attempt *attempt;
	struct timer *connect_timer, *stop_timer;
	usec connect_after;
	char fault[REASON_SIZE];
	int ungranted; /* subscriptions that may yet be granted, until one is */

	struct findings *all; /* NULL unless it is listening */
	/* Where all has no room, a search gets findings of its own. The newest is first. */
	struct findings *searches[SEARCHES_MAX];
};

static const struct mqtt_config *config_of(const struct browser *browser)
{
	return &browser->context->config->mqtt;
}

static void disconnect(struct browser *browser)
{
	struct mosquitto *handle = session_detach(&browser->session);

	if (handle) {
		mosquitto_disconnect(handle);
		mosquitto_destroy(handle);
	}
}

/* What it has heard would grow old unnoticed. */
static void forget(struct browser *browser)
{
	findings_free(browser->all);
	browser->all = NULL;
	for (int i = 0; i < SEARCHES_MAX; i++) {
		findings_free(browser->searches[i]);
		browser->searches[i] = NULL;
	}
}

void browser_stop(struct browser *browser)
{
	connect_abandon(browser->attempt);
	browser->attempt = NULL;
	disconnect(browser);
	forget(browser);
	timer_set(browser->connect_timer, NEVER);
	timer_set(browser->stop_timer, NEVER);
	*browser->fault = 0;
}

static void on_stop(void *data)
{
	browser_stop(data);
}

static void fail(void *data, const char *reason)
{
	struct browser *browser = data;

	snprintf(browser->fault, sizeof(browser->fault), "%s", reason);
	browser->connect_after = clock_now() + RETRY_INTERVAL;
	timer_set(browser->connect_timer, NEVER);
	forget(browser);
}

static void on_message(void *data, const struct incoming *incoming)
{
	struct browser *browser = data;
	const char *topic = incoming->topic;
	struct error ignored = {0};

	/* A broker may subscribe its clients to more than they ask for. */
	if (!browser->all || !mqtt_config_may_browse(config_of(browser), topic) ||
	    !topic_is_filter(topic) || browser->is_own(browser->data, topic))
		return;
	AUTO_FREE char *payload =
		incoming->length && incoming->length <= BOUND_PAYLOAD_MAX
			? text_decode(incoming->payload, incoming->length, &ignored)
			: NULL;
	findings_note(browser->all, topic, payload, !incoming->replayed);
	for (int i = 0; i < SEARCHES_MAX && browser->searches[i]; i++)
		findings_note(browser->searches[i], topic, payload, !incoming->replayed);
	hub_pump(browser->context->hub);
}

static void on_answered(void *data, int request, const char *refusal)
{
	struct browser *browser = data;

	if (!refusal) {
		browser->ungranted = -1;
		*browser->fault = 0;
	} else if (--browser->ungranted == 0) {
		AUTO_FREE char *reason = xformat("the broker refused mqtt.browse: %s", refusal);

		fail(browser, reason);
	}
}

static void subscribe(struct browser *browser, const char *filter)
{
	if (!topic_is_filter(filter) || !mqtt_config_may_browse(config_of(browser), filter))
		return;
	session_subscribe(&browser->session, filter, 0);
	browser->ungranted++;
}

/*
 * A broker drops the end of a replay that overflows its queue. So a search that is a topic, or a
 * whole level of one, is asked for first.
 */
static void subscribe_to_search(struct browser *browser, const char *search)
{
	static const char *const skipped[] = {"", "+/", "+/+/", "+/+/+/"};
	AUTO_FREE char *whole = xformat("%s/#", search);

	if (topic_has_wildcard(search))
		return;
	subscribe(browser, whole);
	for (const char **filter = config_of(browser)->browse; *filter; filter++) {
		int stem = (int)strcspn(*filter, "#");

		for (size_t i = 0; (*filter)[stem] && i < COUNT(skipped); i++) {
			AUTO_FREE char *deeper =
				xformat("%.*s%s%s", stem, *filter, skipped[i], whole);

			subscribe(browser, deeper);
		}
	}
}

static void on_attempt_ended(void *data, const struct connection *connection, const char *reason)
{
	struct browser *browser = data;

	browser->attempt = NULL;
	if (!connection) {
		fail(browser, reason);
		return;
	}
	session_attach(&browser->session, connection);
	browser->ungranted = 0;
	for (int i = 0; i < SEARCHES_MAX && browser->searches[i]; i++)
		subscribe_to_search(browser, browser->searches[i]->search);
	for (const char **filter = config_of(browser)->browse; *filter; filter++)
		subscribe(browser, *filter);
}

/* A new connection, unlike a new subscription, does not wait for the last replay to end. */
static void on_connect_timer(void *data)
{
	struct browser *browser = data;
	struct mqtt_config config = *config_of(browser);
	AUTO_FREE char *client_id = xformat("%s:browse", config.client_id);

	config.client_id = client_id;
	config.status_topic = NULL;
	disconnect(browser);
	browser->connect_after = clock_now() + REPLAY_INTERVAL;
	browser->attempt = connect_start(&config, PACKET_MAX, on_attempt_ended, browser);
}

static void ask_for_replay(struct browser *browser)
{
	if (!browser->attempt)
		timer_set(browser->connect_timer, browser->connect_after);
}

static struct findings *start_search(struct browser *browser, const char *search)
{
	struct findings *findings = findings_new(search);

	findings_copy(findings, browser->all);
	for (int i = 0; i < SEARCHES_MAX && browser->searches[i]; i++)
		findings_copy(findings, browser->searches[i]);
	findings_free(browser->searches[SEARCHES_MAX - 1]);
	for (int i = SEARCHES_MAX - 1; i > 0; i--)
		browser->searches[i] = browser->searches[i - 1];
	ask_for_replay(browser);
	return browser->searches[0] = findings;
}

static const struct findings *findings_for(struct browser *browser, const char *search)
{
	if (!browser->all->truncated || !*search)
		return browser->all;
	for (int i = 0; i < SEARCHES_MAX && browser->searches[i]; i++)
		if (strcmp(browser->searches[i]->search, search) == 0)
			return browser->searches[i];
	return start_search(browser, search);
}

static void keep_listening(struct browser *browser)
{
	timer_set(browser->stop_timer, clock_now() + LINGER);
	if (browser->all)
		return;
	browser->all = findings_new("");
	ask_for_replay(browser);
}

char *browser_search(struct context *context, const char *search, struct error *error)
{
	struct browser *browser = context->browser;

	if (!context->config->mqtt.browse) {
		refuse(error, ERROR_FORBIDDEN,
		       "listing topics needs mqtt.browse in the configuration, such as browse: true");
		return NULL;
	}
	if (strlen(search) > SEARCH_MAX) {
		refuse(error, ERROR_INVALID, "search is longer than %d bytes", SEARCH_MAX);
		return NULL;
	}
	if (!*context->broker_fault)
		keep_listening(browser);
	if (*context->broker_fault || *browser->fault) {
		refuse(error, ERROR_UNAVAILABLE, "cannot listen to the broker: %s",
		       *context->broker_fault ? context->broker_fault : browser->fault);
		return NULL;
	}
	AUTO_FREE char *words = text_trim(search);
	return findings_describe(findings_for(browser, words), words, context->hub);
}

const char *browser_last(const struct browser *browser, const char *topic, usec *heard)
{
	const char *payload = findings_last(browser->all, topic, heard);

	for (int i = 0; i < SEARCHES_MAX && !payload; i++)
		payload = findings_last(browser->searches[i], topic, heard);
	return payload;
}

struct browser *browser_new(struct context *context, bool (*is_own)(void *data, const char *topic),
			    void *data)
{
	static const struct session_hooks hooks = {on_message, on_answered, NULL, fail};
	struct browser *browser = xmalloc(sizeof(*browser));

	*browser = (struct browser){context, is_own, data, {&hooks, browser}};
	browser->connect_timer = timer_new(TIMER_ORDINARY, on_connect_timer, browser);
	browser->stop_timer = timer_new(TIMER_ORDINARY, on_stop, browser);
	return browser;
}

void browser_free(struct browser *browser)
{
	browser_stop(browser);
	timer_free(browser->connect_timer);
	timer_free(browser->stop_timer);
	free(browser);
}
