/* Home Assistant's device discovery: one retained message for each display. */
#pragma once

#include "api/context.h"

/* The caller frees each text. */

char *discovery_topic(const struct mqtt_config *config, const char *display);
/* dropping has Home Assistant remove the entities that the display lacks. */
char *discovery_payload(const struct context *context, const struct display *display,
			bool dropping);

/* The display that this daemon would announce on that topic, or NULL if it is somebody else's. */
char *discovery_topic_display(const struct mqtt_config *config, const char *topic);
/* Whether this daemon sent the message, and it names an entity that is gone. With a NULL display,
 * all are. */
bool discovery_is_outdated(const struct mqtt_config *config, const struct display *display,
			   const void *payload, size_t length);
