#include <inttypes.h>
#include <stdio.h>

#include "saved/snapshot.h"

static void add_seen(cJSON *object, const struct seen *seen)
{
	cJSON *list = json_add_array(object, "seen");
	char text[40];

	for (size_t i = 0; i < seen->count; i++) {
		snprintf(text, sizeof(text), "%016" PRIx64 ":%016" PRIx64, seen->entries[i].source,
			 seen->entries[i].message);
		json_push_text(list, text);
	}
}

/* A withdrawn value is never shown, and a condition's own feed is saved as it changes. */
static bool needs_stop(const struct follower *follower, enum role role)
{
	return role == ROLE_VALUE && follower->feeds[role].seen.count && !follower->withdrawn;
}

static void add_feed(cJSON *feeds, const struct follower *follower, enum role role, bool last)
{
	const struct feed *feed = &follower->feeds[role];
	cJSON *object = cJSON_AddObjectToObject(feeds, role_names[role]);

	json_add_format(object, "binding", "%016" PRIx64, feed->binding);
	if (feed->unit)
		json_add_text(object, "unit", feed->unit);
	if (needs_stop(follower, role) && !last)
		return;
	if (feed->value)
		json_add_text(object, "value", feed->value);
	if (feed->fault)
		json_add_text(object, "fault", feed->fault);
	json_add_integer(object, "received_ms", (feed->received + MILLISECOND - 1) / MILLISECOND);
	add_seen(object, &feed->seen);
}

static void add_follower(cJSON *page, const struct follower *follower, bool last)
{
	json_add_format(page, "scale", "%016" PRIx64, follower->scale);
	json_add_boolean(page, "shown", follower->shown);
	json_add_boolean(page, "withdrawn", follower->withdrawn);

	cJSON *feeds = json_add_object(page, "feeds");
	for (int role = 0; role < ROLE_COUNT; role++)
		if (follower->feeds[role].seen.count || follower->feeds[role].unit)
			add_feed(feeds, follower, role, last);
}

static bool is_worth_saving(const struct page *page, bool last)
{
	for (int role = 0; page->follower && role < ROLE_COUNT; role++) {
		const struct feed *feed = &page->follower->feeds[role];

		if (feed->unit || (feed->seen.count && (last || !needs_stop(page->follower, role))))
			return true;
	}
	return page->use == USE_PAGE;
}

static void add_page(cJSON *pages, const struct page *page, bool last, usec now)
{
	cJSON *object = json_push_object(pages);

	json_add_text(object, "name", page->name);
	json_add_integer(object, "age_ms", (now - page->set_at) / MILLISECOND);
	if (page->use == USE_PAGE) {
		AUTO_FREE char *payload = content_to_payload(&page->content);

		json_add_text(object, "payload", payload);
	}
	json_add_boolean(object, "done", page->done);
	if (!page->follower)
		return;
	json_add_boolean(object, "expired", page->expired);
	add_follower(object, page->follower, last);
}

static void add_display(cJSON *displays, const struct display *display, bool last, usec now)
{
	cJSON *object = json_push_object(displays);

	json_add_text(object, "name", display->config->name);
	json_add_boolean(object, "on", display->light.on);
	json_add_integer(object, "brightness", display->light.brightness);
	if (display->waived_night != NO_NIGHT)
		json_add_integer(object, "waived_night", display->waived_night);
	add_seen(object, &display->seen);

	cJSON *pages = json_add_array(object, "pages");
	LIST_EACH (page, &display->deck.pages, struct page, link)
		if (is_worth_saving(page, last))
			add_page(pages, page, last, now);
}

static void add_dimmed(cJSON *dimmed, const struct list *buses)
{
	LIST_EACH (bus, buses, struct bus, link) {
		for (int address = 0; address < ADDRESS_COUNT; address++) {
			if (!bus->queue.dimming[address])
				continue;
			cJSON *object = json_push_object(dimmed);
			json_add_text(object, "bus", bus->config.name);
			json_add_text(object, "device", bus->config.device);
			json_add_integer(object, "port", bus->config.tcp_port);
			json_add_integer(object, "address", address);
			json_add_integer(object, "steps", bus->queue.dimming[address]);
		}
	}
}

char *snapshot_write(const struct hub *hub, const char *boot)
{
	struct instant at = instant_now();
	cJSON *root = cJSON_CreateObject();

	json_add_integer(root, "version", SNAPSHOT_VERSION);
	json_add_text(root, "boot", boot);
	json_add_integer(root, "uptime_ms", at.now / MILLISECOND);
	json_add_integer(root, "time_ms", at.wall / MILLISECOND);

	cJSON *dimmed = json_add_array(root, "dimmed");
	add_dimmed(dimmed, &hub->buses);
	add_dimmed(dimmed, &hub->retiring);

	cJSON *displays = json_add_array(root, "displays");
	for (size_t i = 0; i < hub->display_count; i++)
		add_display(displays, hub->displays[i], hub->stopping, at.now);
	return json_finish(root);
}

bool snapshot_needs_stop(const struct hub *hub)
{
	for (size_t i = 0; i < hub->display_count; i++)
		LIST_EACH (page, &hub->displays[i]->deck.pages, struct page, link)
			if (page->follower && needs_stop(page->follower, ROLE_VALUE))
				return true;
	return false;
}
