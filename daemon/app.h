/* Wires the parts together, reloads them and stops them. */
#pragma once

#include "config/config.h"

/* Keeps signals waiting until the loop runs. Call it before reading the configuration. */
void app_hold_signals(void);
/* Takes the configuration. path is what a reload reads; the demo has none. Returns an exit code. */
int app_run(struct config *config, const char *path);
