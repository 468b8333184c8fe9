#include "api/mqtt/copies.h"

#include "base/memory.h"

/* A broker sends the copies together. Without ids, only that sets them apart from a repeat. */
#define TOGETHER (200 * MILLISECOND)

static struct original *find(struct copies *copies, struct fingerprint fingerprint)
{
	for (struct original *each = copies->recent; each < copies->recent + COUNT(copies->recent);
	     each++)
		if (each->to_come && each->fingerprint.source == fingerprint.source)
			return each;
	return NULL;
}

static bool is_copy(const struct original *original, const struct arrival *arrival)
{
	return original->fingerprint.message == arrival->fingerprint.message &&
	       (arrival->has_ids ? arrival->subscription != original->subscription
				 : arrival->now - original->arrived < TOGETHER);
}

bool copies_check(struct copies *copies, const struct arrival *arrival)
{
	struct original *original = find(copies, arrival->fingerprint);

	if (original && is_copy(original, arrival)) {
		original->to_come--;
		return true;
	}
	if (!original)
		original = &copies->recent[copies->oldest++ % COUNT(copies->recent)];
	*original = (struct original){arrival->fingerprint, arrival->subscription, arrival->now,
				      arrival->matches - 1};
	return false;
}
