#include "api/mqtt/filters.h"

#include <string.h>

#include "base/memory.h"

void filters_add(struct filters *filters, const char *text, bool replay)
{
	filters_add_for(filters, FOR_PAGE, text, replay);
}

void filters_add_for(struct filters *filters, enum purpose purpose, const char *text, bool replay)
{
	if (powerof2(filters->count))
		filters->items =
			xresize(filters->items, 2 * filters->count + 1, sizeof(*filters->items));
	filters->items[filters->count++] = (struct filter){xstrdup(text), purpose, replay};
}

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct filter *)a)->text, ((const struct filter *)b)->text);
}

void filters_sort(struct filters *filters)
{
	if (!filters->count)
		return;
	struct filter *last = filters->items, *end = filters->items + filters->count;

	qsort(filters->items, filters->count, sizeof(*last), compare);
	for (struct filter *next = last + 1; next < end; next++) {
		if (compare(last, next) != 0) {
			*++last = *next;
			continue;
		}
		last->purposes |= next->purposes;
		last->replay |= next->replay;
		free(next->text);
	}
	filters->count = last + 1 - filters->items;
}

void filters_clear(struct filters *filters)
{
	for (size_t i = 0; i < filters->count; i++)
		free(filters->items[i].text);
	free(filters->items);
	*filters = (struct filters){0};
}
