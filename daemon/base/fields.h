/*
 * Reads the keys of one object, from JSON or from YAML. The key decides a value's type, so "1"
 * is a number and ON is text. Keys and fixed words match in any letter case. A reader that fails
 * gives its fallback and leaves the error, so read everything, then check fields_close().
 */
#pragma once

#include "base/clock.h"
#include "base/json.h"

struct fields {
	const cJSON *object;
	struct error *error;
	const char *known[48];
	size_t known_count;
};

/* what names the object in a message. NULL and null are read as an empty object. */
struct fields fields_open(const cJSON *object, const char *what, struct error *error);
/* Refuses a key that nobody asked for. Returns whether all went well. */
bool fields_close(struct fields *fields);

/* These return NULL for a key that is absent. */
const cJSON *fields_get(struct fields *fields, const char *key);
const cJSON *fields_require(struct fields *fields, const char *key);

/* What to call a node in a message. */
const char *key_of(const cJSON *node);

/* Each reads a node, which may be NULL, and calls it by its key. */
const char *read_text(const cJSON *node, const char *fallback, struct error *error);
long long read_integer(const cJSON *node, long long min, long long max, long long fallback,
		       struct error *error);
bool read_boolean(const cJSON *node, bool fallback, struct error *error);
/* choices ends with NULL. Returns an index. */
int read_choice(const cJSON *node, const char *const *choices, int fallback, struct error *error);

/* The same for a key. */
const char *fields_text(struct fields *fields, const char *key, const char *fallback);
int fields_integer(struct fields *fields, const char *key, int min, int max, int fallback);
bool fields_boolean(struct fields *fields, const char *key, bool fallback);
int fields_choice(struct fields *fields, const char *key, const char *const *choices, int fallback);

/* These leave the result alone, and return false, for text that is no such thing. */
bool parse_integer(const char *text, long long *result);
bool parse_boolean(const char *text, bool *result);

/* Walks a list, or a lone value as a list of one. */
const cJSON *items_first(const cJSON *node);
const cJSON *items_next(const cJSON *node, const cJSON *item);
/* Reads a list's item, calling it by the list's key. */
long long read_item(const cJSON *list, const cJSON *item, long long min, long long max,
		    struct error *error);
