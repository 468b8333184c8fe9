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
	size_t followed; /* how many of the newest have come since the last seen_interrupt() */
};

/*
 * Whether a replay is nothing new: it is the last message that its source sent, or none has been
 * missed since that one. The broker then retains an older one, as the last was not retained.
 */
bool seen_has_had(const struct seen *seen, struct fingerprint fingerprint);
void seen_record(struct seen *seen, struct fingerprint fingerprint);
/* Says that messages may be missed from here on. */
void seen_interrupt(struct seen *seen);
void seen_clear(struct seen *seen);
