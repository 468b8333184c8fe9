/* Lists the values in somebody else's payload, each with the path that a page would take it by. */
#pragma once

#include "base/json.h"

/* A search finds a value if each of its words is in the topic or the path, in any letter case. */
bool values_match(const char *topic, const char *payload, const char *search);
/*
 * An array of {"path", "value"}, with those that the search finds. The caller deletes it. Sets
 * *cut if there were too many.
 */
cJSON *values_describe(const char *topic, const char *payload, const char *search, bool *cut);
