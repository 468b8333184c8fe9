/* Reads the one key that says what a page shows: text, number, clock and so on. */
#pragma once

#include "content/content.h"
#include "content/numeral.h"

/* Sets the kind, and returns the node that holds it, or NULL. */
const cJSON *kind_find(struct content *content, struct fields *fields);
/* The number keys must have been read. */
void kind_read(struct content *content, const cJSON *node, const struct settings *settings,
	       struct error *error);

/* The node is NULL for a value that is in no document. */
bool check_length(const cJSON *node, const char *text, struct error *error);
/* For a computed value. */
bool is_percentage(const char *value);
