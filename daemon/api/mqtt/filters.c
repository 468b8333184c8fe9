#include "api/mqtt/filters.h"

#include <string.h>

#include "base/memory.h"
#include "base/topic.h"

void filters_add(struct filters *filters, const char *text, bool replay)
{
	struct filter added = {xstrdup(text), replay};

	for (size_t i = 0; i < filters->count;) {
		struct filter *other = &filters->items[i];

		if (!topics_overlap(other->text, added.text)) {
			i++;
			continue;
		}
		struct filter merged = {topics_merge(other->text, added.text),
					other->replay || added.replay};
		free(other->text);
		free(added.text);
		*other = filters->items[--filters->count];
		added = merged;
		/* Now wider, it may overlap one that was passed. */
		i = 0;
	}
	filters->items = xresize(filters->items, filters->count + 1, sizeof(added));
	filters->items[filters->count++] = added;
}

bool filters_contain(const struct filters *filters, const char *text)
{
	for (size_t i = 0; i < filters->count; i++)
		if (strcmp(filters->items[i].text, text) == 0)
			return true;
	return false;
}

void filters_clear(struct filters *filters)
{
	for (size_t i = 0; i < filters->count; i++)
		free(filters->items[i].text);
	free(filters->items);
	*filters = (struct filters){0};
}
