#include "api/mqtt/filters.h"

#include <string.h>

#include "base/memory.h"
#include "base/topic.h"

void filters_add(struct filters *filters, const char *text, bool replay)
{
	filters->items = xresize(filters->items, filters->count + 1, sizeof(*filters->items));
	filters->items[filters->count++] = (struct filter){xstrdup(text), replay};
}

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct filter *)a)->text, ((const struct filter *)b)->text);
}

/* Leaves the other without its text. Returns whether the first has become wider. */
static bool absorb(struct filter *filter, struct filter *other)
{
	char *merged = topics_merge(filter->text, other->text);
	bool wider = strcmp(merged, filter->text) != 0;

	free(filter->text);
	free(other->text);
	*filter = (struct filter){merged, filter->replay || other->replay};
	other->text = NULL;
	return wider;
}

/* Sorts, and drops the absorbed and the repeated. */
static void tidy(struct filters *filters)
{
	struct filter *items = filters->items;
	size_t present = 0;

	for (size_t i = 0; i < filters->count; i++)
		if (items[i].text)
			items[present++] = items[i];
	qsort(items, present, sizeof(*items), compare);
	filters->count = 0;
	for (size_t i = 0; i < present; i++) {
		if (filters->count && compare(&items[filters->count - 1], &items[i]) == 0)
			absorb(&items[filters->count - 1], &items[i]);
		else
			items[filters->count++] = items[i];
	}
}

static bool absorb_overlapping(struct filters *filters, struct filter *filter)
{
	bool wider = false;

	for (struct filter *other = filters->items; other < filters->items + filters->count;
	     other++)
		if (other != filter && other->text && topics_overlap(filter->text, other->text))
			wider |= absorb(filter, other);
	return wider;
}

void filters_merge(struct filters *filters)
{
	tidy(filters);
	/* Two plain topics overlap only if they are equal, and there may be thousands. */
	for (size_t i = 0; i < filters->count; i++) {
		struct filter *filter = &filters->items[i];

		for (bool again = filter->text && topic_has_wildcard(filter->text); again;)
			again = absorb_overlapping(filters, filter);
	}
	tidy(filters);
}

bool filters_contain(const struct filters *filters, const struct filter *filter)
{
	return filters->count &&
	       bsearch(filter, filters->items, filters->count, sizeof(*filter), compare);
}

void filters_clear(struct filters *filters)
{
	for (size_t i = 0; i < filters->count; i++)
		free(filters->items[i].text);
	free(filters->items);
	*filters = (struct filters){0};
}
