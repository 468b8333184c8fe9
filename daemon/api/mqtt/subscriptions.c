#include "api/mqtt/subscriptions.h"

#include <string.h>

#include "api/mqtt/copies.h"
#include "base/list.h"
#include "base/topic.h"
#include "base/topic_tree.h"

#define RETRY_INTERVAL MINUTE
enum {
	HANG_UPS_MAX = 2
};

struct subscription {
	struct filter filter; /* without a purpose once it is no longer wanted */
	uint32_t id;
	bool covered; /* a wider one brings its messages */
	bool active;  /* the broker may send for it */
	const char *refusal;

	struct list link; /* while the broker owes an answer */
	int request;
	bool leaving;
};

struct subscriptions {
	struct session *session;
	void (*changed)(void *data);
	void *data;
	struct subscription **items; /* sorted by text */
	size_t count;
	struct topic_tree tree;
	struct list unanswered;
	struct timer *retry_timer;
	uint32_t last_id;
	int hang_ups; /* in a row, while the broker owed an answer about advice */
	struct copies copies;
	struct limiter log_limiter;
};

static bool is_shared(const struct subscription *subscription)
{
	return topic_unshared(subscription->filter.text) != subscription->filter.text;
}

/* Some brokers refuse a subscription by hanging up, and advice is not worth the connection. */
static bool is_wanted(const struct subscriptions *subscriptions,
		      const struct subscription *subscription)
{
	unsigned purposes = subscription->filter.purposes;

	return purposes == FOR_ADVICE ? subscriptions->hang_ups < HANG_UPS_MAX : purposes != 0;
}

struct covering {
	const struct subscriptions *subscriptions;
	struct subscription *inner;
};

static void offer_cover(void *data, void *item)
{
	const struct covering *covering = data;
	struct subscription *inner = covering->inner, *outer = item;

	/* A shared one gets only some of the messages. */
	if (outer == inner || !is_wanted(covering->subscriptions, outer) || outer->refusal ||
	    is_shared(outer))
		return;
	inner->covered = true;
	outer->filter.replay |= inner->filter.replay && !inner->refusal;
}

static void find_covers(struct subscriptions *subscriptions)
{
	for (size_t i = 0; i < subscriptions->count; i++) {
		struct subscription *each = subscriptions->items[i];

		each->covered = false;
		topic_tree_match(&subscriptions->tree, topic_unshared(each->filter.text),
				 offer_cover, &(struct covering){subscriptions, each});
	}
}

static void ask(struct subscriptions *subscriptions, struct subscription *subscription,
		bool leaving)
{
	const struct filter *filter = &subscription->filter;

	subscription->request =
		leaving ? session_unsubscribe(subscriptions->session, filter->text)
			: session_subscribe(subscriptions->session, filter->text, subscription->id);
	subscription->leaving = leaving;
	subscription->active = true;
	subscription->filter.replay = false;
	list_append(&subscriptions->unanswered, &subscription->link);
	timer_set(subscriptions->retry_timer, clock_now() + RETRY_INTERVAL);
}

/* Runs again when all is answered. It leaves the old only then, so that no message is missed. */
static void settle(struct subscriptions *subscriptions)
{
	find_covers(subscriptions);
	if (!session_is_connected(subscriptions->session))
		return;
	for (size_t i = 0; i < subscriptions->count; i++) {
		struct subscription *each = subscriptions->items[i];

		if (each->covered || !is_wanted(subscriptions, each)) {
			each->filter.replay = false;
			each->refusal = NULL;
		} else if (!list_linked(&each->link) &&
			   (each->filter.replay || !(each->active || each->refusal))) {
			ask(subscriptions, each, false);
		}
	}
	if (!list_empty(&subscriptions->unanswered))
		return;
	for (size_t i = 0; i < subscriptions->count; i++) {
		struct subscription *each = subscriptions->items[i];

		if (each->active && (each->covered || !is_wanted(subscriptions, each)))
			ask(subscriptions, each, true);
	}
}

/* A refusal stands until the broker answers otherwise, so that it is logged once. */
static void ask_again(struct subscriptions *subscriptions)
{
	for (size_t i = 0; i < subscriptions->count; i++) {
		struct subscription *each = subscriptions->items[i];

		each->filter.replay |= each->refusal && each->filter.purposes != FOR_ADVICE;
	}
	settle(subscriptions);
}

/* A broker whose queue overflows drops its answer, and the retained messages with it. */
static void on_retry(void *data)
{
	struct subscriptions *subscriptions = data;

	LIST_EACH (each, &subscriptions->unanswered, struct subscription, link) {
		each->filter.replay = true;
		list_remove(&each->link);
	}
	ask_again(subscriptions);
}

static void subscription_free(struct subscription *subscription)
{
	free(subscription->filter.text);
	free(subscription);
}

/* An id costs time with each message. Only these can overlap another filter in part. */
static struct subscription *subscription_new(struct subscriptions *subscriptions,
					     const struct filter *filter)
{
	struct subscription *subscription = xcalloc(1, sizeof(*subscription));

	subscription->filter.text = xstrdup(filter->text);
	if ((filter->purposes & FOR_PAGE) &&
	    (topic_has_wildcard(filter->text) || is_shared(subscription)))
		subscription->id = ++subscriptions->last_id;
	return subscription;
}

static void keep(struct subscriptions *subscriptions, struct subscription *subscription)
{
	subscriptions->items[subscriptions->count++] = subscription;
	topic_tree_add(&subscriptions->tree, subscription->filter.text, subscription);
}

void subscriptions_set(struct subscriptions *subscriptions, struct filters *filters)
{
	AUTO_FREE struct subscription **old = subscriptions->items;
	size_t old_count = subscriptions->count;

	filters_sort(filters);
	topic_tree_clear(&subscriptions->tree);
	subscriptions->items = xcalloc(old_count + filters->count, sizeof(struct subscription *));
	subscriptions->count = 0;
	for (size_t i = 0, j = 0; i < old_count || j < filters->count;) {
		int order = i == old_count ? 1
			    : j == filters->count
				    ? -1
				    : strcmp(old[i]->filter.text, filters->items[j].text);
		struct subscription *each =
			order > 0 ? subscription_new(subscriptions, &filters->items[j]) : old[i++];

		each->filter.purposes = order < 0 ? 0 : filters->items[j].purposes;
		if (order >= 0)
			each->filter.replay |= filters->items[j++].replay;
		if (each->filter.purposes || each->active)
			keep(subscriptions, each);
		else
			subscription_free(each);
	}
	filters_clear(filters);
	ask_again(subscriptions);
}

void subscriptions_connected(struct subscriptions *subscriptions)
{
	ask_again(subscriptions);
}

static void take_answer(struct subscriptions *subscriptions, struct subscription *subscription,
			const char *refusal)
{
	const struct filter *filter = &subscription->filter;
	bool matters = filter->purposes & ~FOR_ADVICE;

	list_remove(&subscription->link);
	subscription->active = !subscription->leaving && !refusal;
	if (filter->purposes == FOR_ADVICE && !subscription->leaving)
		subscriptions->hang_ups = 0;
	if (matters && refusal && !subscription->refusal)
		log_limited(&subscriptions->log_limiter, LOG_WARNING,
			    "MQTT: the broker refused the subscription to %.200s: %s", filter->text,
			    refusal);
	else if (matters && !refusal && subscription->refusal)
		log_limited(&subscriptions->log_limiter, LOG_INFO,
			    "MQTT: the broker now allows the subscription to %.200s", filter->text);
	subscription->refusal = refusal;
}

void subscriptions_answered(struct subscriptions *subscriptions, int request, const char *refusal)
{
	/* Brokers answer in order, so this rarely looks past the first. */
	LIST_EACH (each, &subscriptions->unanswered, struct subscription, link) {
		if (each->request != request)
			continue;
		take_answer(subscriptions, each, refusal);
		if (list_empty(&subscriptions->unanswered)) {
			settle(subscriptions);
			subscriptions->changed(subscriptions->data);
		}
		return;
	}
}

const char *subscriptions_lost(struct subscriptions *subscriptions)
{
	const struct subscription *first =
		LIST_FIRST(&subscriptions->unanswered, struct subscription, link);
	bool owed_advice = false;

	for (size_t i = 0; i < subscriptions->count; i++) {
		struct subscription *each = subscriptions->items[i];

		if (each->filter.purposes == FOR_ADVICE) {
			owed_advice |= list_linked(&each->link);
			each->refusal = NULL;
		}
		list_remove(&each->link);
		each->active = false;
	}
	subscriptions->hang_ups += owed_advice;
	subscriptions->copies = (struct copies){0};
	return first ? first->filter.text : NULL;
}

static int compare(const void *text, const void *item)
{
	return strcmp(text, (*(struct subscription *const *)item)->filter.text);
}

const char *subscriptions_refusal(const struct subscriptions *subscriptions, const char *filter)
{
	struct subscription **found =
		subscriptions->count ? bsearch(filter, subscriptions->items, subscriptions->count,
					       sizeof(struct subscription *), compare)
				     : NULL;

	return found ? (*found)->refusal : NULL;
}

const char *subscriptions_first_refused(const struct subscriptions *subscriptions,
					enum purpose purpose)
{
	for (size_t i = 0; i < subscriptions->count; i++) {
		const struct subscription *each = subscriptions->items[i];

		if (each->refusal && (each->filter.purposes & purpose))
			return each->filter.text;
	}
	return NULL;
}

struct tally {
	size_t active;
	unsigned purposes;
};

static void count_match(void *data, void *item)
{
	struct tally *tally = data;
	const struct subscription *subscription = item;

	tally->active += subscription->active;
	tally->purposes |= subscription->filter.purposes;
}

static struct tally tally_of(const struct subscriptions *subscriptions, const char *topic)
{
	struct tally tally = {0};

	topic_tree_match(&subscriptions->tree, topic, count_match, &tally);
	return tally;
}

bool subscriptions_match(const struct subscriptions *subscriptions, enum purpose purpose,
			 const char *topic)
{
	return tally_of(subscriptions, topic).purposes & purpose;
}

bool subscriptions_is_copy(struct subscriptions *subscriptions, const struct incoming *incoming)
{
	/* A new page needs a replay that others have had, and each tells by itself what is new. */
	size_t matches = incoming->replayed ? 0 : tally_of(subscriptions, incoming->topic).active;

	return matches > 1 &&
	       copies_check(&subscriptions->copies,
			    &(struct arrival){incoming_fingerprint(incoming), matches,
					      subscriptions->session->has_subscription_ids,
					      incoming->subscription, clock_now()});
}

struct subscriptions *subscriptions_new(struct session *session, void (*changed)(void *data),
					void *data)
{
	struct subscriptions *subscriptions = xmalloc(sizeof(*subscriptions));

	*subscriptions = (struct subscriptions){session, changed, data};
	list_init(&subscriptions->unanswered);
	subscriptions->retry_timer = timer_new(TIMER_SHARING, on_retry, subscriptions);
	return subscriptions;
}

void subscriptions_free(struct subscriptions *subscriptions)
{
	for (size_t i = 0; i < subscriptions->count; i++)
		subscription_free(subscriptions->items[i]);
	free(subscriptions->items);
	topic_tree_clear(&subscriptions->tree);
	timer_free(subscriptions->retry_timer);
	free(subscriptions);
}
