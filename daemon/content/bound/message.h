/* One message from another program, read at most once however many pages look at it. */
#pragma once

#include <stdint.h>

#include "base/json.h"

enum {
	BOUND_PAYLOAD_MAX = 64 * 1024
};

/* Set the first four, and zero the rest. */
struct message {
	const char *topic;
	const void *payload;
	size_t length;
	bool replayed; /* retained, and sent because of a subscription */

	uint64_t topic_hash, payload_hash;
	char *text;  /* NULL if it is too large, or no text */
	cJSON *tree; /* of a JSON object or list; of a broken object, the part that is sound */
	struct error fault; /* why it is broken */
};

/* Fills in the rest, unless that was done. */
void message_read(struct message *message);
bool message_is_json(const struct message *message);
void message_free(struct message *message);
