#include <string.h>

#include "base/fields.h"
#include "content/parse.h"
#include "display/bound/follow.h"
#include "saved/snapshot.h"

#define VALUE_TRUST (10 * MINUTE)
#define HEX "0123456789abcdef"
#define MILLISECONDS_MAX (DAY * 366 * 1000 / MILLISECOND)

/* The text is read twice: first without a hub, only to check it, and then to restore it. */
struct reading {
	struct hub *hub;
	struct error *error;
	long long version;
	bool same_boot;
	usec saved_at; /* on this boot's monotonic clock */
};

static const char *need_text(struct fields *fields, const char *key)
{
	return read_text(fields_require(fields, key), "", fields->error);
}

static long long need_integer(struct fields *fields, const char *key, long long min, long long max)
{
	return read_integer(fields_require(fields, key), min, max, min, fields->error);
}

static usec need_time(struct fields *fields, const char *key)
{
	return need_integer(fields, key, 0, MILLISECONDS_MAX) * MILLISECOND;
}

static const cJSON *need_list(struct fields *fields, const char *key)
{
	const cJSON *node = fields_require(fields, key);

	if (node && !cJSON_IsArray(node))
		refuse_value(fields->error, node, "%s must be a list", key);
	return cJSON_IsArray(node) ? node : NULL;
}

static void read_seen(struct fields *fields, struct seen *seen)
{
	const cJSON *entries = need_list(fields, "seen"), *entry;

	cJSON_ArrayForEach (entry, entries) {
		const char *pair = read_text(entry, "", fields->error);

		if (strspn(pair, HEX) != 16 || pair[16] != ':' || strspn(pair + 17, HEX) != 16)
			refuse_value(fields->error, entry, "seen must hold pairs of hashes");
		else if (seen)
			seen_record(seen, (struct fingerprint){strtoull(pair, NULL, 16),
							       strtoull(pair + 17, NULL, 16)});
	}
}

static uint64_t read_hash(const cJSON *node, struct error *error)
{
	return strtoull(read_text(node, "", error), NULL, 16);
}

/* A daemon that was away for long has missed values. Only a page that ages would show that. */
static bool trusts_value(const struct reading *in, const struct page *page)
{
	return clock_now() - in->saved_at <= VALUE_TRUST || page->content.stale_after != NEVER ||
	       page->content.ttl != NEVER || page->follower->withdrawn;
}

static char *copy_text(struct fields *fields, const char *key)
{
	const char *text = fields_text(fields, key, NULL);

	return text ? xstrdup(text) : NULL;
}

/* follow_attach() later drops what came through another binding than the page's. */
static void read_feed(const struct reading *in, const cJSON *node, struct page *page,
		      enum role role)
{
	struct fields fields = fields_open(node, "a feed", in->error);
	struct feed feed = {.binding = read_hash(fields_require(&fields, "binding"), in->error)};
	char *unit = copy_text(&fields, "unit");

	feed.value = copy_text(&fields, "value");
	feed.fault = copy_text(&fields, "fault");
	if (fields_get(&fields, "seen")) {
		feed.received = need_time(&fields, "received_ms");
		read_seen(&fields, &feed.seen);
	}
	fields_close(&fields);
	if (page && role == ROLE_VALUE && !trusts_value(in, page)) {
		uint64_t binding = feed.binding;

		feed_clear(&feed);
		feed.binding = binding;
	}
	feed.unit = unit;
	if (page) {
		feed_clear(&page->follower->feeds[role]);
		page->follower->feeds[role] = feed;
	} else {
		feed_clear(&feed);
	}
}

/* These two return whether the page had expired. They take NULL for it, and only check then. */

static bool read_follower(const struct reading *in, struct fields *fields, struct page *page)
{
	struct fields feeds = fields_open(fields_require(fields, "feeds"), "feeds", in->error);
	struct follower unused, *follower = page ? page->follower : &unused;

	follower->scale = read_hash(fields_require(fields, "scale"), in->error);
	follower->shown = fields_boolean(fields, "shown", true);
	follower->withdrawn = fields_boolean(fields, "withdrawn", false);
	for (int role = 0; role < ROLE_COUNT; role++)
		if (fields_get(&feeds, role_names[role]))
			read_feed(in, fields_get(&feeds, role_names[role]), page, role);
	fields_close(&feeds);
	return fields_boolean(fields, "expired", false);
}

/* Version 1 saved a value after its map. Any entry that leads there gives the same again. */
static const char *unmap(const cJSON *map, const char *mapped)
{
	const cJSON *entry;

	cJSON_ArrayForEach (entry, map)
		if (strcmp(json_text(entry), mapped) == 0)
			return entry->string;
	return NULL;
}

static bool read_follower_of_version_1(const struct reading *in, struct fields *fields,
				       struct page *page, usec set_at)
{
	uint64_t binding = read_hash(fields_require(fields, "binding"), in->error);
	const char *value = need_text(fields, "value");
	struct feed *feed = page ? &page->follower->feeds[ROLE_VALUE] : NULL;
	const cJSON *map = page ? page->content.following->map : NULL;

	if (fields_boolean(fields, "mapped", false))
		value = unmap(map, value);
	if (feed && (!value || feed->value || binding != binding_hash_add(feed->binding, map) ||
		     !trusts_value(in, page)))
		feed = NULL;
	read_seen(fields, feed ? &feed->seen : NULL);
	if (feed) {
		feed->value = xstrdup(value);
		feed->received = MAX(clock_wall() - (clock_now() - set_at), 1);
	}
	return fields_boolean(fields, "done", false);
}

/* Returns the page, or NULL after a log line. */
static struct page *restore_page(struct display *display, const char *name, const char *payload)
{
	struct deck *deck = &display->deck;
	struct error error = {0};
	struct content content;

	if (deck_find(deck, name, false)) {
		refuse(&error, ERROR_CONFLICT, "the configuration has a page of that name");
	} else if (deck_count(deck, false) >= PAGES_MAX) {
		refuse(&error, ERROR_FULL, "the configuration's pages leave no room for it");
	} else if (content_from_payload(&content, payload, USE_FOLLOWING_PAGE, deck->settings,
					&error)) {
		struct page *page = page_new(name, USE_PAGE, &content, clock_now());

		deck_append(deck, page);
		follow_attach(deck, page, instant_now());
		return page;
	}
	log_warning("display %s: dropped the saved page %s: %s", display->config->name, name,
		    error.message);
	return NULL;
}

/* Fixed content in the file starts afresh, unless its time began with a message. */
static bool keeps_its_time(const struct page *page)
{
	const struct following *following = page->content.following;

	return page->use == USE_PAGE || (following && (following_is_bound(following) ||
						       following->conditions[ROLE_SHOW_IF]));
}

static void read_page(const struct reading *in, struct display *display, const cJSON *node)
{
	struct fields fields = fields_open(node, "a page", in->error);
	const char *name = need_text(&fields, "name"),
		   *payload = fields_text(&fields, "payload", NULL);
	usec set_at = in->saved_at - need_time(&fields, "age_ms");
	bool done = fields_boolean(&fields, "done", false), expired = false;
	struct page *page = !display  ? NULL
			    : payload ? restore_page(display, name, payload)
				      : deck_find(&display->deck, name, false);
	struct page *following = page && page->follower ? page : NULL;

	if (!text_is_name(name))
		refuse_value(in->error, node, "a page has no valid name");
	if (in->version == 1 && !payload)
		expired = read_follower_of_version_1(in, &fields, following, set_at);
	else if (in->version > 1 && (!payload || fields_get(&fields, "feeds")))
		expired = read_follower(in, &fields, following);
	fields_close(&fields);
	if (page && keeps_its_time(page)) {
		page->set_at = set_at;
		page->expired = expired && following;
		page->done = done;
	}
	if (following)
		follow_attach(&display->deck, following, instant_now());
}

static void read_display(const struct reading *in, const cJSON *node)
{
	struct fields fields = fields_open(node, "a display", in->error);
	const char *name = need_text(&fields, "name");
	struct display *display = in->hub ? hub_find(in->hub, name) : NULL;
	struct light light = {fields_boolean(&fields, "on", true),
			      (int)need_integer(&fields, "brightness", 1, 100)};
	int64_t night = read_integer(fields_get(&fields, "waived_night"), 0, INT32_MAX, NO_NIGHT,
				     in->error);
	const cJSON *pages = need_list(&fields, "pages"), *page;

	if (display) {
		display->light = light;
		display->waived_night = night;
	} else if (in->hub && cJSON_GetArraySize(pages)) {
		log_info("dropped the saved pages of %s, which is no longer configured", name);
	}
	read_seen(&fields, display ? &display->seen : NULL);
	cJSON_ArrayForEach (page, pages)
		read_page(in, display, page);
	fields_close(&fields);
}

/* Either the name or the device may have been edited since; the device counts for more. */
static struct bus *find_bus(const struct hub *hub, const char *name, const char *device, int port)
{
	struct bus *named = NULL;

	LIST_EACH (bus, &hub->buses, struct bus, link) {
		if (*device && strcmp(bus->config.device, device) == 0 &&
		    bus->config.tcp_port == port)
			return bus;
		if (strcmp(bus->config.name, name) == 0)
			named = bus;
	}
	return named;
}

static void read_dimmed(const struct reading *in, const cJSON *node)
{
	struct fields fields = fields_open(node, "a dimmed module", in->error);
	const char *name = need_text(&fields, "bus"), *device = need_text(&fields, "device");
	int port = (int)need_integer(&fields, "port", 0, UINT16_MAX);
	long long address = need_integer(&fields, "address", 0, ADDRESS_COUNT - 1);
	long long steps = need_integer(&fields, "steps", 1, UINT8_MAX);
	/* After a reboot the modules are taken to have lost power too, and so to be bright. */
	struct bus *bus = in->hub && in->same_boot ? find_bus(in->hub, name, device, port) : NULL;

	if (fields_close(&fields) && bus)
		bus->queue.dimming[address] = (uint8_t)steps;
}

static bool read_root(struct hub *hub, const cJSON *root, const char *boot, struct error *error)
{
	struct fields fields = fields_open(root, "the file", error);
	struct instant at = instant_now();
	const cJSON *node;

	long long version = need_integer(&fields, "version", 1, INT32_MAX);
	if (version > SNAPSHOT_VERSION)
		return refuse(error, ERROR_CONFLICT, "it has version %lld, from a newer glyphd",
			      version);

	struct reading in = {hub, error, version,
			     strcmp(need_text(&fields, "boot"), boot) == 0 && *boot};
	usec uptime = need_time(&fields, "uptime_ms"), time = need_time(&fields, "time_ms");
	/* Only the wall clock spans a reboot, and it may have started in the past. */
	in.saved_at = MIN(in.same_boot ? uptime : at.now - (at.wall - time), at.now);

	const cJSON *dimmed = need_list(&fields, "dimmed"),
		    *displays = need_list(&fields, "displays");
	cJSON_ArrayForEach (node, dimmed)
		read_dimmed(&in, node);
	cJSON_ArrayForEach (node, displays)
		read_display(&in, node);
	return fields_close(&fields);
}

bool snapshot_read(struct hub *hub, const char *text, const char *boot, struct error *error)
{
	AUTO_JSON cJSON *root = json_parse(text, JSON_STRICT, error);

	return root && read_root(NULL, root, boot, error) && read_root(hub, root, boot, error);
}
