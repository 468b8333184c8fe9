#include "api/mqtt/publisher.h"

#include <string.h>

#include "api/describe.h"
#include "api/mqtt/discovery.h"
#include "api/mqtt/problem.h"

#define STATE_INTERVAL (200 * MILLISECOND)
/* Lets whoever reads the wire run first, and gathers a burst into one state. */
#define SETTLE (2 * MILLISECOND)
/* An automation should not fire for something long past. */
#define POST_LIFETIME MINUTE
/* At most 500 displays a second, so that thousands cost little more per value than one. */
#define TICK (10 * MILLISECOND)
enum {
	DISPLAYS_PER_TICK = 5,
	POSTS_PER_TICK = 20,
	POSTS_MAX = 4096,
	BLANKS_MAX = 32768
};

enum leaf {
	LEAF_AVAILABILITY,
	LEAF_LIGHT,
	LEAF_PROBLEM,
	LEAF_STATE,
	LEAF_COUNT
};
static const char *const leaves[] = {
	[LEAF_AVAILABILITY] = "availability",
	[LEAF_LIGHT] = "light/state",
	[LEAF_PROBLEM] = "problem",
	[LEAF_STATE] = "state",
};

struct entry {
	struct list link; /* while it is dirty */
	usec allowed_at;
	uint64_t published[LEAF_COUNT]; /* hashes of the payloads */
	bool announce, drop_entities;
	struct refusal refusal;
};

struct post {
	struct list link;
	char *topic, *payload; /* a NULL payload empties a retained topic */
	usec expires;
};

struct publisher {
	struct context *context;
	struct session *session;
	struct timer *timer, *announce_timer;
	usec ticked_at;
	struct entry *entries; /* by the display's index */
	size_t entry_count;
	struct list dirty, posts;
	size_t post_count, blank_count;
};

static void wake_at(struct publisher *publisher, usec when)
{
	timer_set_by(publisher->timer, MAX(when, publisher->ticked_at + TICK));
}

void publisher_wake(struct publisher *publisher)
{
	wake_at(publisher, clock_now() + SETTLE);
}

static void post_free(struct publisher *publisher, struct post *post)
{
	publisher->post_count--;
	publisher->blank_count -= !post->payload;
	list_remove(&post->link);
	free(post->topic);
	free(post->payload);
	free(post);
}

static void add_post(struct publisher *publisher, struct post content, size_t limit)
{
	struct post *post = xmalloc(sizeof(*post));

	*post = content;
	list_append(&publisher->posts, &post->link);
	publisher->blank_count += !post->payload;
	if (++publisher->post_count > limit)
		post_free(publisher, post);
	publisher_wake(publisher);
}

void publisher_post(struct publisher *publisher, const char *display, const char *leaf,
		    cJSON *payload)
{
	char *topic = xformat("%s/%s/%s", publisher->context->config->mqtt.prefix, display, leaf);

	add_post(publisher,
		 (struct post){{0}, topic, json_finish(payload), clock_now() + POST_LIFETIME},
		 POSTS_MAX);
}

void publisher_blank(struct publisher *publisher, char *topic)
{
	add_post(publisher, (struct post){.topic = topic, .expires = NEVER}, BLANKS_MAX);
}

void publisher_withdraw(struct publisher *publisher, const struct mqtt_config *config,
			const char *display)
{
	if (config->discovery)
		publisher_blank(publisher, discovery_topic(config, display));
	for (int leaf = 0; leaf < LEAF_COUNT; leaf++)
		publisher_blank(publisher,
				xformat("%s/%s/%s", config->prefix, display, leaves[leaf]));
}

static void send_first_post(struct publisher *publisher)
{
	struct post *post = LIST_FIRST(&publisher->posts, struct post, link);

	if (clock_now() < post->expires)
		session_publish(publisher->session, post->topic, post->payload ? post->payload : "",
				!post->payload);
	post_free(publisher, post);
}

void publisher_send_blanks(struct publisher *publisher)
{
	while (publisher->blank_count && session_is_ready(publisher->session))
		send_first_post(publisher);
}

static void send_leaf(struct publisher *publisher, const struct display *display, enum leaf leaf,
		      const char *payload)
{
	uint64_t *published = &publisher->entries[display->index].published[leaf];
	uint64_t hash = describe_hash(payload);

	if (hash == *published)
		return;
	*published = hash;
	AUTO_FREE char *topic = xformat("%s/%s/%s", publisher->context->config->mqtt.prefix,
					display->config->name, leaves[leaf]);
	session_publish(publisher->session, topic, payload, true);
}

static void send_discovery(struct publisher *publisher, const struct display *display,
			   bool dropping)
{
	const struct mqtt_config *config = &publisher->context->config->mqtt;

	if (!config->discovery)
		return;
	AUTO_FREE char *topic = discovery_topic(config, display->config->name);
	AUTO_FREE char *payload = discovery_payload(publisher->context, display, dropping);
	session_publish(publisher->session, topic, payload, true);
}

static void send_display(struct publisher *publisher, struct entry *entry)
{
	const struct display *display =
		publisher->context->hub->displays[entry - publisher->entries];
	AUTO_FREE char *light = json_finish(describe_light(display));
	cJSON *tree = describe_state(display);
	AUTO_FREE char *problem = problem_payload(tree, &entry->refusal);
	AUTO_FREE char *state = json_finish(tree);

	if (entry->drop_entities)
		send_discovery(publisher, display, true);
	if (entry->announce) {
		send_discovery(publisher, display, false);
		memset(entry->published, 0, sizeof(entry->published));
	}
	send_leaf(publisher, display, LEAF_AVAILABILITY,
		  display_fault(display) ? "offline" : "online");
	send_leaf(publisher, display, LEAF_LIGHT, light);
	send_leaf(publisher, display, LEAF_PROBLEM, problem);
	send_leaf(publisher, display, LEAF_STATE, state);
	entry->announce = entry->drop_entities = false;
	entry->allowed_at = clock_now() + STATE_INTERVAL;
	list_remove(&entry->link);
}

static void on_timer(void *data)
{
	struct publisher *publisher = data;
	usec now = publisher->ticked_at = clock_now();
	int left = DISPLAYS_PER_TICK;

	/* Blanks first: a display that was removed may be back by now. */
	for (int i = 0;
	     i < POSTS_PER_TICK && publisher->post_count && session_is_ready(publisher->session);
	     i++)
		send_first_post(publisher);
	if (!session_is_ready(publisher->session))
		return;
	if (publisher->post_count)
		wake_at(publisher, now);
	if (publisher->blank_count)
		return;
	LIST_EACH (entry, &publisher->dirty, struct entry, link) {
		if (entry->allowed_at > now || left == 0)
			wake_at(publisher, entry->allowed_at);
		if (entry->allowed_at > now)
			continue;
		if (left-- == 0 || !session_is_ready(publisher->session))
			return;
		send_display(publisher, entry);
		hub_pump(publisher->context->hub);
	}
}

static void mark_dirty(struct publisher *publisher, struct entry *entry)
{
	if (list_linked(&entry->link))
		return;
	list_append(&publisher->dirty, &entry->link);
	wake_at(publisher, MAX(entry->allowed_at, clock_now() + SETTLE));
}

void publisher_note_state(struct publisher *publisher, const struct display *display)
{
	mark_dirty(publisher, &publisher->entries[display->index]);
}

void publisher_note_refusal(struct publisher *publisher, const char *name, const char *topic,
			    const struct error *error)
{
	const struct display *display = hub_find(publisher->context->hub, name);

	if (!display)
		return;
	refusal_set(&publisher->entries[display->index].refusal, topic, error);
	publisher_note_state(publisher, display);
}

void publisher_forget_refusal(struct publisher *publisher, const struct display *display,
			      const char *topic)
{
	struct refusal *refusal = &publisher->entries[display->index].refusal;

	if (!refusal_is_answered(refusal, topic))
		return;
	refusal_clear(refusal);
	publisher_note_state(publisher, display);
}

void publisher_review(struct publisher *publisher, const char *name,
		      const struct incoming *incoming)
{
	const struct mqtt_config *config = &publisher->context->config->mqtt;
	const struct display *display = hub_find(publisher->context->hub, name);

	if (!text_is_name(name) ||
	    !discovery_is_outdated(config, display, incoming->payload, incoming->length))
		return;
	if (display) {
		struct entry *entry = &publisher->entries[display->index];

		entry->announce = entry->drop_entities = true;
		mark_dirty(publisher, entry);
	} else {
		log_info("MQTT: withdrawing the display %s, which is no longer configured", name);
		publisher_withdraw(publisher, config, name);
	}
}

static void announce(void *data)
{
	struct publisher *publisher = data;

	for (size_t i = 0; i < publisher->context->hub->display_count; i++) {
		publisher->entries[i].announce = true;
		mark_dirty(publisher, &publisher->entries[i]);
	}
	publisher_wake(publisher);
}

void publisher_announce(struct publisher *publisher, usec delay)
{
	timer_set_by(publisher->announce_timer, clock_now() + delay);
}

static void free_entries(struct publisher *publisher)
{
	for (size_t i = 0; i < publisher->entry_count; i++)
		refusal_clear(&publisher->entries[i].refusal);
	free(publisher->entries);
}

void publisher_index(struct publisher *publisher)
{
	size_t count = publisher->context->hub->display_count;

	free_entries(publisher);
	publisher->entry_count = count;
	publisher->entries = xcalloc(count, sizeof(*publisher->entries));
	list_init(&publisher->dirty);
	for (size_t i = 0; i < count; i++)
		publisher->entries[i].allowed_at = publisher->ticked_at + STATE_INTERVAL;
	announce(publisher);
}

static void finish(struct publisher *publisher, bool stopping)
{
	const struct hub *hub = publisher->context->hub;

	while (publisher->post_count)
		send_first_post(publisher);
	for (size_t i = 0; stopping && i < hub->display_count; i++) {
		if (list_linked(&publisher->entries[i].link))
			send_display(publisher, &publisher->entries[i]);
		send_leaf(publisher, hub->displays[i], LEAF_AVAILABILITY, "offline");
	}
}

struct publisher *publisher_new(struct context *context, struct session *session)
{
	struct publisher *publisher = xmalloc(sizeof(*publisher));

	*publisher = (struct publisher){.context = context, .session = session};
	publisher->timer = timer_new(TIMER_SHARING, on_timer, publisher);
	publisher->announce_timer = timer_new(TIMER_SHARING, announce, publisher);
	list_init(&publisher->posts);
	return publisher;
}

void publisher_free(struct publisher *publisher, bool stopping)
{
	finish(publisher, stopping);
	timer_free(publisher->timer);
	timer_free(publisher->announce_timer);
	free_entries(publisher);
	free(publisher);
}
