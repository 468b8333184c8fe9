#include "display/seen.h"

#include <string.h>

#include "base/memory.h"

enum {
	SEEN_MAX = 256
};

/* Counted from 1; 0 if there is none. */
static size_t place_of(const struct seen *seen, uint64_t source)
{
	size_t place = seen->count;

	while (place > 0 && seen->entries[place - 1].source != source)
		place--;
	return place;
}

static bool is_followed(const struct seen *seen, size_t place)
{
	return place > seen->count - seen->followed;
}

bool seen_has_had(const struct seen *seen, struct fingerprint fingerprint)
{
	size_t place = place_of(seen, fingerprint.source);

	return is_followed(seen, place) ||
	       (place && seen->entries[place - 1].message == fingerprint.message);
}

void seen_record(struct seen *seen, struct fingerprint fingerprint)
{
	size_t i = place_of(seen, fingerprint.source);

	if (!is_followed(seen, i) && seen->followed < SEEN_MAX)
		seen->followed++;
	if (i == 0 && seen->count < SEEN_MAX) {
		seen->entries = xresize(seen->entries, ++seen->count, sizeof(*seen->entries));
	} else {
		i = MAX(i, 1);
		memmove(seen->entries + i - 1, seen->entries + i,
			(seen->count - i) * sizeof(fingerprint));
	}
	seen->entries[seen->count - 1] = fingerprint;
}

void seen_interrupt(struct seen *seen)
{
	seen->followed = 0;
}

void seen_clear(struct seen *seen)
{
	free(seen->entries);
	*seen = (struct seen){0};
}
