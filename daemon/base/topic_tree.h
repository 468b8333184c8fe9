/* Finds the filters that match a topic, in a time that does not grow with their number. */
#pragma once

#include <stddef.h>

/* Starts zeroed. */
struct topic_tree {
	struct topic_node *root;
	struct topic_node **buckets; /* all other nodes, by their parent and level */
	size_t node_count, bucket_count;
};

/* It copies the filter, which may repeat. A shared one, $share/GROUP/a/b, matches as a/b does. */
void topic_tree_add(struct topic_tree *tree, const char *filter, void *item);
/*
 * Visits the item of each filter that matches the topic. Given a filter in place of a topic, it
 * visits those that match all that this one does. visit must not change the tree.
 */
void topic_tree_match(const struct topic_tree *tree, const char *topic,
		      void (*visit)(void *data, void *item), void *data);
/* The items stay the caller's. */
void topic_tree_clear(struct topic_tree *tree);
