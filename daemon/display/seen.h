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

/* Returns whether the message differs from the last one of its source. */
bool seen_record(struct seen *seen, struct fingerprint fingerprint);
void seen_clear(struct seen *seen);
