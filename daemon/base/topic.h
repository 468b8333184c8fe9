/* Names made of levels with slashes between them, and filters with + and # that match them. */
#pragma once

#include <stdbool.h>

bool topic_is_filter(const char *text);
bool topic_has_wildcard(const char *filter);
/* Whether some topic matches both. With a topic as one of them: whether it matches the other. */
bool topics_overlap(const char *a, const char *b);
/* The narrowest filter that matches all that two overlapping ones do. The caller frees. */
char *topics_merge(const char *a, const char *b);
