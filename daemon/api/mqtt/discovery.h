/* Home Assistant's device discovery: one retained message for each display. */
#pragma once

#include "display/display.h"

/* The caller frees each result. */

char *discovery_topic(const struct mqtt_config *config, const char *display);
/* dropping_text adds the stub that has Home Assistant remove a text entity it once had. */
char *discovery_payload(const struct mqtt_config *config, const struct display *display,
			bool dropping_text);

/* The display that this daemon would announce on that topic, or NULL if it is somebody else's. */
char *discovery_topic_display(const struct mqtt_config *config, const char *topic);

struct announced {
	bool by_us;
	bool with_text;
};

/* Reads back a retained discovery message. */
struct announced discovery_read(const struct mqtt_config *config, const void *payload,
				size_t length);
/* The text entity writes the page main, which a configuration may have claimed. */
bool discovery_offers_text(const struct display *display);
