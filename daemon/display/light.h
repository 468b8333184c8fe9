/* On, off and brightness, and the night that overlays them. */
#pragma once

#include "config/config.h"

struct light {
	bool on;
	int brightness; /* 1 to 100 */
};

#define NO_NIGHT INT64_MIN

/* Changes what the payload names, and nothing on failure. */
bool light_read(struct light *light, const char *payload, struct error *error);

/* Tells one night from the next by the local day on which it began. NO_NIGHT by day. */
int64_t night_number(const struct night_config *night, usec wall);
/* How long until night_number() may change, or NEVER. */
usec night_holds(const struct night_config *night, usec wall);
struct light night_overlay(const struct night_config *night, struct light light);
