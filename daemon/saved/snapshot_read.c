#include <string.h>

#include "base/fields.h"
#include "content/parse.h"
#include "saved/snapshot.h"

#define VALUE_TRUST (10 * MINUTE)
#define HEX "0123456789abcdef"
#define MILLISECONDS_MAX (DAY * 366 * 1000 / MILLISECOND)

/* The text is read twice: first without a hub, only to check it, and then to restore it. */
struct reading {
	struct hub *hub;
	struct error *error;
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

static bool may_restore(const struct reading *in, const struct content *content, uint64_t binding)
{
	/* A value that another topic or path gave is not this page's. */
	if (!content->binding.topic || binding_hash(&content->binding) != binding)
		return false;
	/* After a crash, the file may be months behind. Only a page that ages would show that. */
	return clock_now() - in->saved_at <= VALUE_TRUST || content->stale_after != NEVER ||
	       content->ttl != NEVER;
}

static void read_bound_page(const struct reading *in, struct fields *fields, struct page *page,
			    usec set_at, bool done)
{
	uint64_t binding = strtoull(need_text(fields, "binding"), NULL, 16);
	const char *value = need_text(fields, "value");
	bool mapped = fields_boolean(fields, "mapped", false);

	if (page && !may_restore(in, &page->content, binding))
		page = NULL;
	read_seen(fields, page ? &page->feed.seen : NULL);
	if (!page)
		return;
	feed_set(&page->feed, &page->content, xstrdup(value), mapped);
	page->set_at = set_at;
	page->absent = done && page->content.ttl != NEVER;
}

static void restore_page(struct display *display, const char *name, const char *payload,
			 usec set_at, bool done)
{
	struct error error = {0};
	struct content content;

	if (deck_find(&display->deck, name, false))
		refuse(&error, ERROR_CONFLICT, "the configuration has a page of that name");
	else if (content_from_payload(&content, payload, USE_PAGE, display->deck.settings,
				      &error)) {
		struct page *page = page_new(name, USE_PAGE, &content, set_at);

		page->done = done;
		deck_append(&display->deck, page);
		return;
	}
	log_warning("display %s: dropped the saved page %s: %s", display->config->name, name,
		    error.message);
}

static void read_page(const struct reading *in, struct display *display, const cJSON *node)
{
	struct fields fields = fields_open(node, "a page", in->error);
	const char *name = need_text(&fields, "name"),
		   *payload = fields_text(&fields, "payload", NULL);
	usec set_at = in->saved_at - need_time(&fields, "age_ms");
	bool done = fields_boolean(&fields, "done", false);

	if (!text_is_name(name))
		refuse_value(in->error, node, "a page has no valid name");
	if (!payload)
		read_bound_page(in, &fields,
				display ? deck_find(&display->deck, name, false) : NULL, set_at,
				done);
	else if (display)
		restore_page(display, name, payload, set_at, done);
	fields_close(&fields);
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

	struct reading in = {hub, error, strcmp(need_text(&fields, "boot"), boot) == 0 && *boot};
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
