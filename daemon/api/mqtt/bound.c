#include "api/mqtt/bound.h"

#include <string.h>

#include "api/request.h"
#include "base/decode.h"
#include "base/topic.h"
#include "display/operations.h"

struct bound_page {
	const char *topic;
	struct display *display;
	struct page *page;
};

/* One message on its way to the pages, decoded when the first of them needs it. */
struct delivery {
	const struct incoming *incoming;
	struct fingerprint fingerprint;
	char *text;
	struct message message;
	struct error error;
};

static int compare_pages(const void *left, const void *right)
{
	const struct bound_page *a = left, *b = right;
	int order = topic_has_wildcard(a->topic) - topic_has_wildcard(b->topic);

	return order ? order : strcmp(a->topic, b->topic);
}

void bound_index(struct bound *bound, const struct hub *hub, struct filters *filters)
{
	bound_clear(bound);
	for (size_t i = 0; i < hub->display_count; i++) {
		LIST_EACH (page, &hub->displays[i]->deck.pages, struct page, link) {
			const char *topic = page->content.binding.topic;

			if (!topic)
				continue;
			bound->pages =
				xresize(bound->pages, bound->count + 1, sizeof(*bound->pages));
			bound->pages[bound->count++] =
				(struct bound_page){topic_unshared(topic), hub->displays[i], page};
			bound->exact_count += !topic_has_wildcard(topic);
			filters_add(filters, topic, !page->feed.value);
		}
	}
	if (bound->count)
		qsort(bound->pages, bound->count, sizeof(*bound->pages), compare_pages);
}

static bool decode(struct delivery *delivery)
{
	const struct incoming *incoming = delivery->incoming;

	if (delivery->text || delivery->error.kind)
		return delivery->text != NULL;
	if (incoming->length > BOUND_PAYLOAD_MAX)
		return refuse(&delivery->error, ERROR_TOO_LARGE,
			      "the payload is larger than 64 KiB");
	delivery->fingerprint = incoming_fingerprint(incoming);
	delivery->text = text_decode(incoming->payload, incoming->length, &delivery->error);
	delivery->message.text = delivery->text;
	return delivery->text != NULL;
}

static void deliver(struct delivery *delivery, const struct bound_page *to)
{
	struct seen *seen = &to->page->feed.seen;

	if (!decode(delivery) ||
	    (delivery->incoming->replayed && seen_last(seen, delivery->fingerprint)))
		return;
	display_feed(to->display, to->page, &delivery->message);
	seen_record(seen, delivery->fingerprint);
}

static size_t first_exact(const struct bound *bound, const char *topic)
{
	size_t low = 0, high = bound->exact_count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (strcmp(bound->pages[middle].topic, topic) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

void bound_deliver(const struct bound *bound, struct context *context,
		   const struct incoming *incoming)
{
	struct delivery delivery = {.incoming = incoming};
	const char *topic = incoming->topic;

	for (size_t i = first_exact(bound, topic);
	     i < bound->exact_count && strcmp(bound->pages[i].topic, topic) == 0; i++)
		deliver(&delivery, &bound->pages[i]);
	for (size_t i = bound->exact_count; i < bound->count; i++)
		if (topic_covers(bound->pages[i].topic, topic))
			deliver(&delivery, &bound->pages[i]);
	if (delivery.error.kind)
		request_refused(context, DOOR_MQTT, topic, &delivery.error);
	message_free(&delivery.message);
	free(delivery.text);
}

void bound_clear(struct bound *bound)
{
	free(bound->pages);
	*bound = (struct bound){0};
}
