/* A display as JSON. The caller deletes each result, before the display next changes. */
#pragma once

#include "display/display.h"

cJSON *describe_state(const struct display *display);
cJSON *describe_geometry(const struct geometry *geometry);
/* Of any printed description. It leaves out when values were received, which alone is no news. */
uint64_t describe_hash(const char *text);
cJSON *describe_light(const struct display *display);
/* What last went to the wire. */
cJSON *describe_picture(const struct display *display);
cJSON *describe_event(const struct news *news);
