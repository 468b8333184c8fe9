/* Device commands: those of the model's table, and three that every model has. */
#pragma once

#include "display/display.h"

/* Ends with a zeroed row. These have no encoder. */
extern const struct command_type common_commands[];

bool display_command(struct display *display, const char *payload, struct error *error);
