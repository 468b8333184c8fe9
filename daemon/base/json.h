/*
 * Strict JSON over cJSON. A number is kept as it was written, in a raw node, because a double
 * would change its digits. A bare NaN or Infinity, as Python and printf() write them, is null.
 */
#pragma once

#include <cjson/cJSON.h>
#include <stdbool.h>

#include "base/error.h"

enum {
	NESTING_MAX = 32
};

enum json_rules {
	JSON_STRICT,
	/*
	 * Other programs' output, where one odd part must not cost the rest. Keys may repeat, an
	 * escaped NUL or half a surrogate pair is U+FFFD, and what nests too deep is empty.
	 */
	JSON_FOREIGN,
};

#define AUTO_JSON __attribute__((cleanup(json_free_variable)))

/* Makes cJSON allocate like the rest of the daemon, so that building a tree cannot fail. */
void json_init(void);
/* The caller deletes the tree. */
cJSON *json_parse(const char *text, enum json_rules rules, struct error *error);
/* Prints on one line and deletes the tree. The caller frees. */
char *json_finish(cJSON *tree);

/* The text of a string, number or boolean; NULL for anything else. */
const char *json_text(const cJSON *node);
bool json_is_number(const char *text);
/* The later of two members that share a key, or NULL. */
const cJSON *json_repeated_key(const cJSON *object);

/* These do not copy the key, so it must outlive the object. */
cJSON *json_add_object(cJSON *object, const char *key);
cJSON *json_add_array(cJSON *object, const char *key);
void json_add_boolean(cJSON *object, const char *key, bool value);
void json_add_integer(cJSON *object, const char *key, long long value);
/* Adds null for NULL. */
void json_add_text(cJSON *object, const char *key, const char *text);
PRINTF(3, 4) void json_add_format(cJSON *object, const char *key, const char *format, ...);
/* These append to an array. */
cJSON *json_push_object(cJSON *array);
void json_push_text(cJSON *array, const char *text);
void json_push_integer(cJSON *array, long long value);

static inline void json_free_variable(cJSON **tree)
{
	cJSON_Delete(*tree);
}
