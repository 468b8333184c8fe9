/* Reads and checks a configuration. Opens no device and no socket. */
#pragma once

#include "config/config.h"

/* On failure the message is FILE:LINE:COLUMN: what is wrong. The caller frees the result. */
struct config *config_load(const char *path, struct error *error);
/* The same for bytes that were read already; relative paths start at the folder of path. */
struct config *config_parse(const char *path, const void *bytes, size_t length,
			    struct error *error);
