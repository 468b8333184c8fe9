#include "display/bound/follow.h"

#include "base/log.h"
#include "base/topic.h"
#include "content/bound/quantity.h"
#include "content/bound/value.h"

bool follow_check_browse(const struct following *following, const struct mqtt_config *mqtt,
			 struct error *error)
{
	for (int role = 0; following && role < ROLE_COUNT; role++) {
		const char *topic = following->bindings[role].topic;

		/* A shared subscription would also take messages away from their receivers. */
		if (topic &&
		    (topic_unshared(topic) != topic || !mqtt_config_may_browse(mqtt, topic)))
			return refuse(
				error, ERROR_FORBIDDEN,
				"%s: %.200s is not within mqtt.browse, which lists the topics that a page from the API may follow",
				role_names[role], topic);
	}
	return true;
}

/* Returns fallback if the page has no such condition, or that has no value yet. */
static bool holds(struct deck *deck, struct page *page, enum role role, bool fallback)
{
	const struct following *following = page->content.following;
	struct feed *feeds = page->follower->feeds;
	struct feed *source = &feeds[following_source(following, role)];
	struct error error = {0};
	bool result = fallback;

	if (following->conditions[role] && source->value &&
	    !(role == ROLE_SHOW_IF && quantity_is_missing(source->value)))
		result = condition_holds(following->conditions[role], source->value, &source->unit,
					 &error);
	deck->changed |= feed_set_reason(&feeds[role].misfit, error.kind ? error.message : NULL);
	return result;
}

static void judge(struct deck *deck, struct page *page)
{
	const struct following *following = page->content.following;
	struct follower *follower = page->follower;

	follower->shown = holds(deck, page, ROLE_SHOW_IF, !following->conditions[ROLE_SHOW_IF]);
	follower->invalid = !holds(deck, page, ROLE_VALID_IF, true);
	follower->withdrawn |= follower->invalid && following_is_bound(following);
}

static void show_value(struct deck *deck, struct page *page)
{
	struct feed *feed = &page->follower->feeds[ROLE_VALUE];
	struct error error = {0};

	value_set(&page->content, page->follower->withdrawn ? NULL : feed->value, &feed->unit,
		  &error);
	deck->changed |= feed_set_reason(&feed->misfit, error.kind ? error.message : NULL);
}

static uint64_t scale_hash(const cJSON *source)
{
	static const char *const keys[] = {"scale", "offset", "unit", "show_if", "valid_if"};
	uint64_t hash = 0;

	for (size_t i = 0; i < COUNT(keys); i++)
		hash = binding_hash_add(hash, cJSON_GetObjectItem(source, keys[i]));
	return hash;
}

static void match_feeds(const struct deck *deck, struct page *page)
{
	const struct following *following = page->content.following;
	struct follower *follower = page->follower;
	uint64_t scale = scale_hash(page->content.source);

	follower->barred = page->use != USE_CONFIGURED &&
			   !follow_check_browse(following, deck->config->mqtt, &(struct error){0});
	for (int role = 0; role < ROLE_COUNT; role++) {
		struct feed *feed = &follower->feeds[role];
		uint64_t binding = binding_hash(&following->bindings[role]);

		if (feed->binding != binding || follower->barred) {
			feed_clear(feed);
			follower->withdrawn &= role != ROLE_VALUE;
		}
		if (follower->scale != scale) {
			free(feed->unit);
			feed->unit = NULL;
		}
		feed->binding = binding;
	}
	follower->scale = scale;
}

/* Fixed content waits, with its time standing still, until its show_if holds. */
static void place(struct deck *deck, struct page *page)
{
	page->expired |= !page->follower->shown && !following_is_bound(page->content.following);
	deck_set_absent(deck, page, page->expired || !page->follower->shown);
}

static void restart(struct page *page, struct instant at)
{
	page->set_at = at.now;
	page->expired = false;
	page->done = page_is_over(page, at);
}

void follow_attach(struct deck *deck, struct page *page, struct instant at)
{
	bool was_hidden = page->follower && !page->follower->shown;

	page_invalidate(page);
	deck->changed = true;
	if (!page->content.following) {
		follower_free(page->follower);
		page->follower = NULL;
		deck_set_absent(deck, page, page->expired);
		return;
	}
	if (!page->follower)
		page->follower = xcalloc(1, sizeof(*page->follower));
	const struct feed *feed = &page->follower->feeds[ROLE_VALUE];

	match_feeds(deck, page);
	judge(deck, page);
	if (following_is_bound(page->content.following)) {
		show_value(deck, page);
		page->expired = page->content.ttl != NEVER && (page->expired || !feed->received);
	} else if (was_hidden) {
		restart(page, at);
	}
	place(deck, page);
}

/* A replay does not say when it was sent. That only matters if valid_if judges another value. */
static bool may_be_withdrawn(const struct page *page, const struct message *message)
{
	const struct following *following = page->content.following;

	return message->replayed && page->follower->withdrawn &&
	       (!following->conditions[ROLE_VALID_IF] || following->bindings[ROLE_VALID_IF].topic);
}

static enum intake offer(const struct deck *deck, struct page *page, enum role role,
			 const struct message *message, usec wall)
{
	const struct binding *binding = &page->content.following->bindings[role];
	struct follower *follower = page->follower;
	AUTO_FREE char *said = NULL;
	enum intake intake = INTAKE_NOTHING;

	if (!binding->topic || !topic_covers(topic_unshared(binding->topic), message->topic))
		return INTAKE_NOTHING;
	if (role == ROLE_VALUE && may_be_withdrawn(page, message))
		said = xstrdup("it is a replay, and may be from before valid_if held again");
	else
		intake = feed_offer(&follower->feeds[role], binding, role != ROLE_VALUE, message,
				    wall, &said);
	log_debug("display %s: page %s: %s %s %.200s: %s", deck->config->name, page->name,
		  role_names[role],
		  intake == INTAKE_VALUE || intake == INTAKE_FAULT ? "takes" : "passes over",
		  message->topic, said);
	return intake;
}

static void take_value(struct deck *deck, struct page *page, bool replayed, struct instant at)
{
	bool was_running = page->content.kind == CONTENT_COUNTDOWN && !page->done;

	page->follower->withdrawn &= page->follower->invalid;
	show_value(deck, page);
	page->set_at = at.now;
	/* Dashes are no reason to come back. */
	page->expired &= page->content.kind == CONTENT_NO_VALUE;
	/* An end is announced once, and not for a countdown that nobody saw running. */
	if (page->content.kind == CONTENT_COUNTDOWN)
		page->done = page_is_over(page, at) && (page->done || (replayed && !was_running));
}

/* What a save must keep even though a crash may follow, in one number that changes with it. */
static int lasting_part(const struct page *page)
{
	const struct binding *bindings = page->content.following->bindings;
	const struct follower *follower = page->follower;
	int units = 0;

	for (int role = 0; role < ROLE_COUNT; role++)
		units += follower->feeds[role].unit != NULL;
	return units << 2 | (bindings[ROLE_SHOW_IF].topic && follower->shown) << 1 |
	       (bindings[ROLE_VALID_IF].topic && follower->invalid);
}

enum outcome follow_message(struct deck *deck, struct page *page, const struct message *message,
			    struct instant at)
{
	enum intake intakes[ROLE_COUNT];
	int lasting = lasting_part(page);
	bool is_news = false;

	/* All feeds first: a value that comes with its own "invalid" must not show for a moment. */
	for (int role = 0; role < ROLE_COUNT; role++) {
		intakes[role] = offer(deck, page, role, message, at.wall);
		is_news |= intakes[role] != INTAKE_NOTHING;
		deck->changed |= intakes[role] == INTAKE_HINT || intakes[role] == INTAKE_FAULT;
	}
	if (!is_news)
		return OUTCOME_NOTHING;
	judge(deck, page);
	if (intakes[ROLE_VALUE] == INTAKE_VALUE || intakes[ROLE_VALUE] == INTAKE_FAULT)
		take_value(deck, page, message->replayed, at);
	else if (following_is_bound(page->content.following))
		show_value(deck, page);
	/* A sensor that repeats itself keeps a page fresh, but must not reset a stopwatch. */
	else if (intakes[ROLE_SHOW_IF] == INTAKE_VALUE && (page->expired || !page_ticks(page)))
		restart(page, at);
	page_invalidate(page);
	place(deck, page);
	return lasting_part(page) == lasting ? OUTCOME_UPDATE : OUTCOME_SAVE;
}
