/* The configuration of "glyphd demo". */
#pragma once

#include "config/config.h"

/* listen and broker are as they were typed, or NULL. */
struct config *demo_config(const char *listen, const char *broker, struct error *error);
