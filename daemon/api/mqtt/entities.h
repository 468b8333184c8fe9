/* The entities that a display has in Home Assistant. */
#pragma once

#include "config/config.h"

/* A display as Home Assistant sees it. */
struct device {
	const char *id;
	const char *topic;	  /* the display's own, under which all its topics lie */
	const char *status_topic; /* the daemon's */
	const struct display_config *config;
};

/* dropping adds, for each entity that it lacks, the stub that has Home Assistant remove one. */
void entities_add(cJSON *components, const struct device *device, bool dropping);
/* An entity that writes a page is left out while the configuration has that page. */
bool entities_are_complete(const struct display_config *config);
/* Whether the components of an older message hold an entity that is now left out. */
bool entities_have_leftover(const cJSON *components, const struct display_config *config);
