#include "display/hub.h"

#include <string.h>

#include "config/bus_type.h"

void hub_init(struct hub *hub)
{
	*hub = (struct hub){0};
	list_init(&hub->observers);
	list_init(&hub->buses);
	list_init(&hub->retiring);
}

static void tell(struct hub *hub, enum news_kind kind)
{
	news_send(&hub->observers, (struct news){.kind = kind});
}

/* Where the display of that name is, or else the free place where it would be. */
static struct display **place_of(const struct hub *hub, const char *name)
{
	size_t place = text_hash(name, strlen(name)) % hub->places;

	while (hub->by_name[place] && strcmp(hub->by_name[place]->config->name, name) != 0)
		place = (place + 1) % hub->places;
	return &hub->by_name[place];
}

struct display *hub_find(const struct hub *hub, const char *name)
{
	return hub->places ? *place_of(hub, name) : NULL;
}

struct display *hub_require(const struct hub *hub, const char *name, struct error *error)
{
	/* Beyond this many, a flood of wrong names would keep the loop busy suggesting. */
	const size_t few = 64;
	struct display *display = hub_find(hub, name);
	struct suggestion suggestion = {.wrong = name};

	if (display)
		return display;
	for (size_t i = 0; hub->display_count <= few && i < hub->display_count; i++)
		suggestion_offer(&suggestion, hub->displays[i]->config->name);
	refuse(error, ERROR_NOT_FOUND, "there is no display \"%.40s\"%s", name, suggestion.text);
	return NULL;
}

/* One that took a retiring bus's name may reach the same wire by another host name, so it waits. */
static void start_buses(struct hub *hub)
{
	LIST_EACH (bus, &hub->buses, struct bus, link) {
		bool waits = false;

		LIST_EACH (old, &hub->retiring, struct bus, link)
			waits |= strcmp(old->config.name, bus->config.name) == 0;
		if (!waits)
			bus_start(bus);
	}
}

static void on_bus(void *owner, struct bus *bus, enum bus_news news)
{
	struct hub *hub = owner;

	if (news == BUS_RETIRED) {
		list_remove(&bus->link);
		/* At a stop its beliefs are still to be saved. */
		if (hub->stopping) {
			list_append(&hub->buses, &bus->link);
		} else {
			bus_free(bus);
			start_buses(hub);
		}
	}
	if (news == BUS_DIMMING)
		/* When night falls on a long chain, the last module's save serves them all. */
		tell(hub, queue_has_dimming(&bus->queue) ? NEWS_SAVE : NEWS_SAVE_NOW);
	else
		tell(hub, news == BUS_FAULT ? NEWS_HEALTH : NEWS_IDLE);
}

static void move_buses(struct list *from, struct list *to)
{
	LIST_EACH (bus, from, struct bus, link)
		list_append(to, &bus->link);
}

static struct bus *claim_bus(struct hub *hub, const struct bus_config *config)
{
	LIST_EACH (bus, &hub->retiring, struct bus, link) {
		if (bus_config_same_wire(&bus->next_config, config)) {
			bus_configure(bus, config);
			return bus;
		}
	}
	struct bus *fresh = bus_new(config, on_bus, hub);
	/* The same name for a device that went missing: the same modules, under a new path. */
	LIST_EACH (bus, &hub->retiring, struct bus, link)
		if (*bus->fault && strcmp(bus->config.name, config->name) == 0)
			memcpy(fresh->queue.dimming, bus->queue.dimming,
			       sizeof(bus->queue.dimming));
	return fresh;
}

/* Nothing is kept on a module that leaves its display, as the others go on without it. */
static void release(struct display *display)
{
	display_release_panel(display,
			      display->config->on_stop == STOP_MARK ? STOP_MARK : STOP_BLANK, true);
}

/* Sets each old display that lives on at its new index, and lets go of the others. */
static void carry_over(struct hub *hub, const struct config *config, struct bus **buses,
		       struct display **displays)
{
	for (size_t i = 0; i < config->display_count; i++) {
		const struct display_config *wanted = &config->displays[i];
		struct display *display = displays[i] = hub_find(hub, wanted->name);

		if (!display)
			continue;
		hub->displays[display->index] = NULL;
		if (!display_keeps_panel(display, wanted, buses[wanted->bus]))
			release(display);
	}
	for (size_t i = 0; i < hub->display_count; i++) {
		if (hub->displays[i]) {
			release(hub->displays[i]);
			display_free(hub->displays[i]);
		}
	}
	free(hub->displays);
}

void hub_configure(struct hub *hub, const struct config *config)
{
	size_t count = config->display_count;
	AUTO_FREE struct bus **buses = xcalloc(config->bus_count, sizeof(struct bus *));
	struct display **displays = xcalloc(count, sizeof(struct display *));

	move_buses(&hub->buses, &hub->retiring);
	for (size_t i = 0; i < config->bus_count; i++) {
		buses[i] = claim_bus(hub, &config->buses[i]);
		list_append(&hub->buses, &buses[i]->link);
	}
	carry_over(hub, config, buses, displays);
	LIST_EACH (bus, &hub->retiring, struct bus, link)
		bus_retire(bus, false);

	hub->displays = displays;
	hub->display_count = count;
	free(hub->by_name);
	hub->places = 4 * count + 1;
	hub->by_name = xcalloc(hub->places, sizeof(struct display *));
	for (size_t i = 0; i < count; i++) {
		if (!displays[i])
			displays[i] = display_new(&hub->observers);
		display_configure(displays[i], &config->displays[i],
				  buses[config->displays[i].bus]);
		displays[i]->index = i;
		*place_of(hub, config->displays[i].name) = displays[i];
	}
	tell(hub, NEWS_DISPLAYS);
}

void hub_start(struct hub *hub)
{
	/* Pictures first: a bus that ran ahead of them would draw blanks. */
	for (size_t i = 0; i < hub->display_count; i++)
		display_update(hub->displays[i], instant_now(), LANE_UPKEEP, false);
	start_buses(hub);
	tell(hub, NEWS_HEALTH);
}

void hub_time_jumped(struct hub *hub)
{
	for (size_t i = 0; i < hub->display_count && !hub->stopping; i++) {
		deck_invalidate(&hub->displays[i]->deck);
		display_update(hub->displays[i], instant_now(), LANE_CHANGE, false);
	}
	/* The saved state dates itself by the wall clock. */
	tell(hub, NEWS_SAVE);
}

void hub_pump(struct hub *hub)
{
	LIST_EACH (bus, &hub->buses, struct bus, link)
		bus_pump(bus);
}

void hub_stop(struct hub *hub, bool remembered)
{
	hub->stopping = true;
	for (size_t i = 0; i < hub->display_count; i++) {
		struct display *display = hub->displays[i];
		deck_age(&display->deck, instant_now());
		display_release_panel(display, display->config->on_stop, !remembered);
	}
	move_buses(&hub->buses, &hub->retiring);
	LIST_EACH (bus, &hub->retiring, struct bus, link)
		bus_retire(bus, false);
}

void hub_hurry(struct hub *hub)
{
	LIST_EACH (bus, &hub->retiring, struct bus, link)
		bus_retire(bus, true);
}

bool hub_is_stopped(const struct hub *hub)
{
	return list_empty(&hub->retiring);
}

void hub_free(struct hub *hub)
{
	for (size_t i = 0; i < hub->display_count; i++)
		display_free(hub->displays[i]);
	LIST_EACH (bus, &hub->buses, struct bus, link)
		bus_free(bus);
	free(hub->displays);
	free(hub->by_name);
}
