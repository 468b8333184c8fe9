/* Compares values for where, map and conditions: as text first, and then by what they mean. */
#pragma once

#include "base/json.h"

/* One spelling for all that means the same, as 146 and 146.0 or True and true. The caller frees. */
char *match_key(const char *text);
bool match_equal(const char *a, const char *b);

/* Finds a value among many, in a time that does not grow with their number. Starts zeroed. */
struct match_table {
	struct match_slot *slots;
	size_t size; /* 0 if it is empty */
};

/* Holds an object's members by their keys, or else a value or a list's values. Takes NULL. */
void match_table_fill(struct match_table *table, const cJSON *node);
/* Ignores letter case if nothing matches exactly. NULL if nothing matches at all. */
const cJSON *match_table_find(const struct match_table *table, const char *text);
void match_table_free(struct match_table *table);
