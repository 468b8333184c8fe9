/* Picks one value out of somebody else's messages, for a page or for a condition. */
#pragma once

#include "base/fields.h"
#include "content/bound/message.h"

/* Points into the page's source. Any part may be NULL. */
struct binding {
	const char *topic;
	const cJSON *path, *where;
	bool takes_json; /* without a path, as text */
};

enum pick {
	PICK_FOREIGN,  /* it is another device's */
	PICK_NO_PATH,  /* it lacks the path */
	PICK_UNUSABLE, /* it is the page's own, but holds no value */
	PICK_VALUE,
};

void binding_read(struct binding *binding, struct fields *fields);
/* For where and map, which may be NULL. */
void check_table(const cJSON *table, struct error *error);
/* Equal for bindings that pick the same values. Saved state holds it. */
uint64_t binding_hash(const struct binding *binding);
/* Mixes a node, which may be NULL, into such a hash. */
uint64_t binding_hash_add(uint64_t hash, const cJSON *node);

/*
 * The message must have been read. same_topic says that the last value came on its topic too. The
 * result is the value, or else says why there is none. The caller frees it.
 */
enum pick binding_pick(const struct binding *binding, const struct message *message,
		       bool same_topic, char **result);

/* These sort bindings, so that a message meets only those that it may be for. */

/* Equal for bindings whose where looks at the same paths. */
uint64_t binding_where_paths(const struct binding *binding);
/* A hash of what a message has at those paths, or for NULL of what where wants there. */
uint64_t binding_where_values(const struct binding *binding, const struct message *message);
