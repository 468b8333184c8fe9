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
/* The levels that follow the prefix, or NULL if none do. The prefix may be NULL. */
const char *topic_below(const char *topic, const char *prefix);
