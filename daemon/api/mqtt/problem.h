/* All that is wrong with a display, in one message for whoever does not read the log. */
#pragma once

#include "base/json.h"

/* The last message that a display refused. Starts zeroed, as none. */
struct refusal {
	char *topic;
	char *reason;
};

void refusal_set(struct refusal *refusal, const char *topic, const struct error *error);
void refusal_clear(struct refusal *refusal);
/* Whether there is one, and a message taken on that topic ends it. NULL ends any. */
bool refusal_is_answered(const struct refusal *refusal, const char *topic);

/* state is the display's, as it is published. The caller frees. */
char *problem_payload(const cJSON *state, const struct refusal *refusal);
