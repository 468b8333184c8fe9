/* The MQTT door: turns topics into requests, and news into publications. */
#pragma once

#include "api/context.h"

struct mqtt;

/* The context's configuration must name a broker, for as long as this lives. */
struct mqtt *mqtt_new(struct context *context);
/*
 * Call this while the context still has the old configuration. It withdraws what the new one no
 * longer has. Returns false if the connection cannot serve the new one, and must be freed.
 */
bool mqtt_prepare_reload(struct mqtt *mqtt, const struct config *next);
/* stopping also marks each display as offline. Takes NULL. */
void mqtt_free(struct mqtt *mqtt, bool stopping);
