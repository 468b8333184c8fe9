/* Names made of levels with slashes between them, and filters with + and # that match them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool topic_is_filter(const char *text);
bool topic_has_wildcard(const char *filter);
/* Of $share/GROUP/a/b, the a/b that its messages come under. Any other filter as it is. */
const char *topic_unshared(const char *filter);
size_t topic_level_length(const char *level);
/* NULL after the last. */
const char *topic_next_level(const char *level);

/* Whether the outer filter matches every topic that the inner filter, or topic, does. */
bool topic_covers(const char *outer, const char *inner);
/* Whether some topic matches both. With a topic as one of them: whether it matches the other. */
bool topics_overlap(const char *a, const char *b);
/* The narrowest filter that matches all that two overlapping ones do. The caller frees. */
char *topics_merge(const char *a, const char *b);
