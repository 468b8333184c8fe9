/* How the daemon as a whole is doing. */
#pragma once

#include "api/context.h"

enum {
	SUMMARY_SIZE = 1024
};

/* Whether every port, every module that can answer, and the broker are connected. */
bool status_is_healthy(const struct context *context);
/* As in: 4 of 5 displays online (chain: no such device); MQTT connected */
void status_summarize(const struct context *context, char summary[SUMMARY_SIZE]);
cJSON *status_describe(const struct context *context);
