#include "display/bound/feed.h"

#include "base/text.h"

bool feed_set_reason(char **reason, const char *text)
{
	AUTO_FREE char *old = *reason;

	*reason = text ? xstrdup(text) : NULL;
	/* It quotes other people's text, which may have been cut within a character. */
	if (text)
		text_make_printable(*reason);
	return !text_equal(old, *reason);
}

uint64_t feed_last_topic(const struct feed *feed)
{
	return feed->seen.count ? feed->seen.entries[feed->seen.count - 1].source : 0;
}

/* Once a value has come, messages without one are only to be expected. */
static enum intake take_hint(struct feed *feed, enum pick pick, const char *hint)
{
	if (feed->received || (pick == PICK_FOREIGN && feed->fault))
		return INTAKE_NOTHING;
	return feed_set_reason(&feed->fault, hint) ? INTAKE_HINT : INTAKE_NOTHING;
}

enum intake feed_offer(struct feed *feed, const struct binding *binding, bool is_condition,
		       const struct message *message, usec wall, char **said)
{
	struct fingerprint fingerprint = {message->topic_hash, message->payload_hash};

	if (message->replayed && seen_has_had(&feed->seen, fingerprint)) {
		*said = xstrdup("it is a replay of what it has had");
		return INTAKE_NOTHING;
	}
	enum pick pick =
		binding_pick(binding, message, feed_last_topic(feed) == fingerprint.source, said);
	if (pick == PICK_FOREIGN || pick == PICK_NO_PATH)
		return take_hint(feed, pick, *said);

	seen_record(&feed->seen, fingerprint);
	if (pick == PICK_VALUE || !is_condition) {
		free(feed->value);
		feed->value = pick == PICK_VALUE ? xstrdup(*said) : NULL;
	}
	if (pick == PICK_VALUE)
		feed->received = MAX(wall, 1);
	feed_set_reason(&feed->fault, pick == PICK_VALUE ? NULL : *said);
	return pick == PICK_VALUE ? INTAKE_VALUE : INTAKE_FAULT;
}

void feed_clear(struct feed *feed)
{
	free(feed->value);
	free(feed->fault);
	free(feed->misfit);
	free(feed->unit);
	seen_clear(&feed->seen);
	*feed = (struct feed){0};
}

void follower_free(struct follower *follower)
{
	for (int role = 0; follower && role < ROLE_COUNT; role++)
		feed_clear(&follower->feeds[role]);
	free(follower);
}
