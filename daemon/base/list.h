/* A circular list whose links live inside its items. A zeroed link is in no list. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct list {
	struct list *previous, *next;
};

/* The body may remove the item that it is given, and no other. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot have them. */
#define LIST_EACH(item, list, type, member)                                                     \
	for (type *item = list_item_after(list, list, offsetof(type, member)), *item##_next;    \
	     (item) &&                                                                          \
	     (item##_next = list_item_after(list, &(item)->member, offsetof(type, member)), 1); \
	     (item) = item##_next)
/* NOLINTEND(bugprone-macro-parentheses) */

void list_init(struct list *list);
bool list_empty(const struct list *list);
bool list_linked(const struct list *link);
/* Moves the link to the end, from whichever list it is in. */
void list_append(struct list *list, struct list *link);
/* Does nothing to a link that is in no list. */
void list_remove(struct list *link);
void *list_item_after(const struct list *list, const struct list *link, size_t offset);

#define LIST_FIRST(list, type, member) ((type *)list_item_after(list, list, offsetof(type, member)))
