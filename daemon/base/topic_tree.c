#include "base/topic_tree.h"

#include <string.h>

#include "base/text.h"
#include "base/topic.h"

struct entry {
	struct entry *next;
	void *item;
};

/* One level of one or more filters. */
struct topic_node {
	const struct topic_node *parent;
	struct topic_node *next;       /* in its bucket */
	struct topic_node *one, *rest; /* its children + and # */
	struct entry *first, *last;    /* of the filters that end here */
	char level[];
};

struct search {
	const struct topic_tree *tree;
	void (*visit)(void *data, void *item);
	void *data;
};

static struct topic_node **bucket_of(const struct topic_tree *tree, const struct topic_node *parent,
				     const char *level, size_t length)
{
	uint64_t hash = (text_hash(level, length) + (uintptr_t)parent) * 0x9e3779b97f4a7c15;

	return &tree->buckets[(hash >> 32) & (tree->bucket_count - 1)];
}

static struct topic_node *find_child(const struct topic_tree *tree, const struct topic_node *parent,
				     const char *level, size_t length)
{
	struct topic_node *node = *bucket_of(tree, parent, level, length);

	while (node && (node->parent != parent || strncmp(node->level, level, length) != 0 ||
			node->level[length]))
		node = node->next;
	return node;
}

static void insert(struct topic_tree *tree, struct topic_node *node)
{
	struct topic_node **bucket =
		bucket_of(tree, node->parent, node->level, strlen(node->level));

	node->next = *bucket;
	*bucket = node;
}

static void grow(struct topic_tree *tree)
{
	AUTO_FREE struct topic_node **old = tree->buckets;
	size_t old_count = tree->bucket_count;

	tree->bucket_count = MAX(2 * old_count, 16);
	tree->buckets = xcalloc(tree->bucket_count, sizeof(struct topic_node *));
	for (size_t i = 0; i < old_count; i++) {
		for (struct topic_node *node = old[i], *next; node; node = next) {
			next = node->next;
			insert(tree, node);
		}
	}
}

static struct topic_node *make_child(struct topic_tree *tree, struct topic_node *parent,
				     const char *level)
{
	size_t length = topic_level_length(level);

	if (tree->node_count == tree->bucket_count)
		grow(tree);
	struct topic_node *node = find_child(tree, parent, level, length);
	if (node)
		return node;
	node = xcalloc(1, sizeof(*node) + length + 1);
	node->parent = parent;
	memcpy(node->level, level, length);
	insert(tree, node);
	tree->node_count++;
	if (*level == '+')
		parent->one = node;
	else if (*level == '#')
		parent->rest = node;
	return node;
}

void topic_tree_add(struct topic_tree *tree, const char *filter, void *item)
{
	struct entry *entry = xmalloc(sizeof(*entry));

	if (!tree->root)
		tree->root = xcalloc(1, sizeof(*tree->root));
	struct topic_node *node = tree->root;
	for (const char *level = topic_unshared(filter); level; level = topic_next_level(level))
		node = make_child(tree, node, level);
	*entry = (struct entry){NULL, item};
	*(node->last ? &node->last->next : &node->first) = entry;
	node->last = entry;
}

static void visit_all(const struct search *search, const struct topic_node *node)
{
	for (const struct entry *entry = node ? node->first : NULL; entry; entry = entry->next)
		search->visit(search->data, entry->item);
}

/* It goes no deeper than the longest filter. */
static void descend(const struct search *search, const struct topic_node *node, const char *level)
{
	if (!node)
		return;
	/* A wildcard does not match the broker's own topics. */
	bool reserved = level && !node->parent && *level == '$';

	if (!reserved)
		visit_all(search, node->rest);
	if (!level) {
		visit_all(search, node);
	} else if (*level != '#') {
		size_t length = topic_level_length(level);
		const char *next = level[length] ? level + length + 1 : NULL;

		if (*level != '+')
			descend(search, find_child(search->tree, node, level, length), next);
		if (!reserved)
			descend(search, node->one, next);
	}
}

void topic_tree_match(const struct topic_tree *tree, const char *topic,
		      void (*visit)(void *data, void *item), void *data)
{
	descend(&(struct search){tree, visit, data}, tree->root, topic);
}

static void node_free(struct topic_node *node)
{
	for (struct entry *entry = node->first, *next; entry; entry = next) {
		next = entry->next;
		free(entry);
	}
	free(node);
}

void topic_tree_clear(struct topic_tree *tree)
{
	for (size_t i = 0; i < tree->bucket_count; i++) {
		for (struct topic_node *node = tree->buckets[i], *next; node; node = next) {
			next = node->next;
			node_free(node);
		}
	}
	free(tree->buckets);
	free(tree->root);
	*tree = (struct topic_tree){0};
}
