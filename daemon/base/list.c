#include "base/list.h"

void list_init(struct list *list)
{
	list->previous = list->next = list;
}

bool list_empty(const struct list *list)
{
	return list->next == list;
}

bool list_linked(const struct list *link)
{
	return link->next != NULL;
}

void list_append(struct list *list, struct list *link)
{
	list_remove(link);
	link->previous = list->previous;
	link->next = list;
	list->previous->next = link;
	list->previous = link;
}

void list_remove(struct list *link)
{
	if (!list_linked(link))
		return;
	link->previous->next = link->next;
	link->next->previous = link->previous;
	*link = (struct list){0};
}

void *list_item_after(const struct list *list, const struct list *link, size_t offset)
{
	return link->next == list ? NULL : (char *)link->next - offset;
}
