/* Finds a value in a JSON message. */
#pragma once

#include "base/json.h"

struct walk {
	const cJSON *node; /* NULL if the message lacks the path */
	const cJSON *last; /* the deepest node that it has */
	int depth;	   /* of that node */
	bool repeated;	   /* a key on the way stands twice, so either value could be meant */
};

/* Takes a.b.0, a.b[0], $.a.b, value_json.a.b and value_json['a b']. The tree may be NULL. */
struct walk path_follow_text(const cJSON *tree, const char *path);
/* The same for a node that holds such a text, or a list of keys. */
struct walk path_follow(const cJSON *tree, const cJSON *path);
/* NULL unless the walk ended at a single value. */
const char *path_value(const struct walk *walk);
/* Says what is missing, and what is there. The caller frees. */
char *path_explain(const struct walk *walk, const cJSON *path);
