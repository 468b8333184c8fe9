/* Picks a page's value out of somebody else's messages. */
#pragma once

#include "base/fields.h"

enum {
	BOUND_PAYLOAD_MAX = 64 * 1024
};

/* Points into the page's source. Any part may be NULL. */
struct binding {
	const char *topic;
	const cJSON *path, *where, *map;
};

/* One message, parsed at most once however many pages read it. Set text, and zero the rest. */
struct message {
	const char *text;
	cJSON *tree;
	bool parsed;
};

enum pick {
	PICK_IGNORED,  /* where does not hold */
	PICK_NO_PATH,  /* the message lacks the path */
	PICK_UNUSABLE, /* the value says why */
	PICK_VALUE,
	PICK_MAPPED,
};

void binding_read(struct binding *binding, struct fields *fields);
/* Equal for bindings that pick the same values. Saved state holds it. */
uint64_t binding_hash(const struct binding *binding);
/* From PICK_UNUSABLE on it sets *value, which the caller frees. */
enum pick binding_pick(const struct binding *binding, struct message *message, char **value);
void message_free(struct message *message);
