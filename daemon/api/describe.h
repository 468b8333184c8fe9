/* A display as JSON. The caller deletes each result, before the display next changes. */
#pragma once

#include "display/display.h"

cJSON *describe_state(const struct display *display);
cJSON *describe_geometry(const struct geometry *geometry);
cJSON *describe_light(const struct display *display);
/* What last went to the wire. */
cJSON *describe_picture(const struct display *display);
cJSON *describe_event(const struct news *news);
