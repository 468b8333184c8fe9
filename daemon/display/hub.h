/* All displays and buses, made to match a configuration. */
#pragma once

#include "display/display.h"

struct hub {
	struct list observers;
	struct display **displays; /* in the configuration's order */
	size_t display_count;
	struct display **by_name; /* a hash table */
	size_t places;
	struct list buses;    /* in the configuration's order */
	struct list retiring; /* buses that are finishing their last frames */
	bool stopping;
};

void hub_init(struct hub *hub);
/*
 * Keeps every port, page and picture whose settings are the same. The configuration must live
 * until the next one is in place. Nothing is drawn or opened before hub_start().
 */
void hub_configure(struct hub *hub, const struct config *config);
void hub_start(struct hub *hub);
/* Draws each on_stop. remembered says that the dimming of modules is saved. */
void hub_stop(struct hub *hub, bool remembered);
/* After hub_stop(): gives up on frames that have not begun. */
void hub_hurry(struct hub *hub);
bool hub_is_stopped(const struct hub *hub);
/* The hub must have stopped. */
void hub_free(struct hub *hub);

struct display *hub_find(const struct hub *hub, const char *name);
/* Like hub_find(), with a refusal that suggests a near miss. */
struct display *hub_require(const struct hub *hub, const char *name, struct error *error);
/* After the system clock or the time zone jumped. */
void hub_time_jumped(struct hub *hub);
/* Sends every frame that is due. For work that keeps the loop from its timers. */
void hub_pump(struct hub *hub);
