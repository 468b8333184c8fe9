/* The last message from each of some sources, as hashes, to tell a replay from news. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct fingerprint {
	uint64_t source, message;
};

/* Starts zeroed. Oldest first; the oldest is forgotten when it is full. */
struct seen {
	struct fingerprint *entries;
	size_t count;
};

/* Whether the message is the last one that its source sent. */
bool seen_last(const struct seen *seen, struct fingerprint fingerprint);
void seen_record(struct seen *seen, struct fingerprint fingerprint);
void seen_clear(struct seen *seen);
