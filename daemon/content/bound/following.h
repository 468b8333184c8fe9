/* The keys with which a page follows topics: its own, and those of its conditions. */
#pragma once

#include "content/bound/binding.h"
#include "content/bound/condition.h"

/* What a topic is followed for. */
enum role {
	ROLE_VALUE,
	ROLE_SHOW_IF,
	ROLE_VALID_IF,
	ROLE_COUNT
};

/* Their keys. */
extern const char *const role_names[ROLE_COUNT];

enum value_kind {
	AS_IT_READS,
	AS_NUMBER,
	AS_TEXT,
	AS_BAR,
	AS_DURATION,
	AS_COUNTDOWN,
	AS_TIME,
};

/* Points into the page's source. */
struct following {
	/* Without a topic if the page lacks the role, or if a condition tests the page's value. */
	struct binding bindings[ROLE_COUNT];
	struct condition *conditions[ROLE_COUNT]; /* or NULL */

	enum value_kind as;
	bool has_number_keys;
	const char *format;
	const cJSON *map;
	struct match_table map_table;
};

/* The key with which a page's source follows a topic, or NULL if it follows none. */
const cJSON *following_key(const cJSON *source);
/* NULL for a page that follows none. Else it must be freed, also after an error. */
struct following *following_read(struct fields *fields);
/* Notes that a bound page has this number key, and refuses one that does not go with as. */
void following_take_number_key(struct following *following, const cJSON *key, struct error *error);
/* The role whose binding gives this one its values. */
enum role following_source(const struct following *following, enum role role);
/* The one that stands for the page: its value, or for fixed content a condition. */
enum role following_main_role(const struct following *following);
/* Whether the page's value comes from a topic. These two take NULL. */
bool following_is_bound(const struct following *following);
void following_free(struct following *following);
