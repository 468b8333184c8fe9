#include "display/seen.h"

#include <string.h>

#include "base/memory.h"

enum {
	SEEN_MAX = 256
};

bool seen_record(struct seen *seen, struct fingerprint fingerprint)
{
	size_t i = seen->count;

	while (i > 0 && seen->entries[i - 1].source != fingerprint.source)
		i--;
	bool differs = i == 0 || seen->entries[i - 1].message != fingerprint.message;

	if (i == 0 && seen->count < SEEN_MAX) {
		seen->entries = xresize(seen->entries, ++seen->count, sizeof(*seen->entries));
	} else {
		i = MAX(i, 1);
		memmove(seen->entries + i - 1, seen->entries + i,
			(seen->count - i) * sizeof(fingerprint));
	}
	seen->entries[seen->count - 1] = fingerprint;
	return differs;
}

void seen_clear(struct seen *seen)
{
	free(seen->entries);
	*seen = (struct seen){0};
}
