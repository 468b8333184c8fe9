#include "config/tree.h"

#include <search.h>
#include <string.h>

#include "base/fields.h"
#include "base/text.h"

/* Aliases multiply a small file; this is about what the largest file holds without them. */
enum {
	NODES_MAX = 500000,
	COPIED_BYTES_MAX = 16 * 1024 * 1024
};

bool tree_stop(struct tree *tree, const char *why)
{
	return refuse(tree->error, ERROR_MALFORMED, "%s", why);
}

/* No node here is one of cJSON's numbers, so valueint is free to hold the index. */
static struct origin *origin_of(const struct tree *tree, const cJSON *node)
{
	return &tree->document->origins[node->valueint];
}

bool tree_attach(struct tree *tree, cJSON *parent, const char *key, cJSON *node,
		 struct origin origin)
{
	struct document *document = tree->document;
	size_t count = document->origin_count++;

	if (!parent)
		document->root = node;
	else if (key)
		cJSON_AddItemToObject(parent, key, node);
	else
		cJSON_AddItemToArray(parent, node);

	if ((count & (count - 1)) == 0)
		document->origins = xresize(document->origins, 2 * count, sizeof(struct origin));
	node->valueint = (int)count;
	origin.node = node;
	origin.parent = parent;
	document->origins[count] = origin;
	return count < NODES_MAX || tree_stop(tree, "the configuration holds too many values");
}

static void set_aside(struct tree *tree, cJSON *parent, cJSON *node)
{
	cJSON_AddItemToArray(tree->document->spare, cJSON_DetachItemViaPointer(parent, node));
}

static bool copy_node(struct tree *tree, cJSON *parent, const char *key, const cJSON *original,
		      struct origin origin, int depth)
{
	cJSON *copy = cJSON_Duplicate(original, false);
	const cJSON *child;

	if (!tree_attach(tree, parent, key, copy, origin))
		return false;
	/* The copy has brought the original's key with it. */
	tree->copied_bytes += (original->string ? strlen(original->string) : 0) +
			      (json_text(copy) ? strlen(json_text(copy)) : 0);
	if (tree->copied_bytes > COPIED_BYTES_MAX)
		return tree_stop(tree, "aliases make the configuration too large");
	if (original->child && depth >= NESTING_MAX)
		return tree_stop(tree, "nested more than 32 deep");
	cJSON_ArrayForEach (child, original) {
		struct origin written = *origin_of(tree, child);

		if (origin.alias_line)
			written.alias_line = origin.alias_line;
		if (!copy_node(tree, copy, cJSON_IsObject(original) ? child->string : NULL, child,
			       written, depth + 1))
			return false;
	}
	return true;
}

bool tree_alias(struct tree *tree, cJSON *parent, const char *key, const cJSON *original,
		struct origin origin, int depth)
{
	origin.alias_line = origin.value.line;
	origin.plain = origin_of(tree, original)->plain;
	return copy_node(tree, parent, key, original, origin, depth);
}

bool tree_merge(struct tree *tree, cJSON *mapping, cJSON *sources, int depth)
{
	const cJSON *member;

	set_aside(tree, mapping, sources);
	for (const cJSON *source = items_first(sources); source;
	     source = items_next(sources, source)) {
		if (!cJSON_IsObject(source))
			return refuse_value(tree->error, source,
					    "each item after << must hold keys and their values");
		cJSON_ArrayForEach (member, source) {
			struct origin origin = *origin_of(tree, member);

			origin.merged = true;
			if (!copy_node(tree, mapping, member->string, member, origin, depth))
				return false;
		}
	}
	return true;
}

static int compare_keys(const void *a, const void *b)
{
	return strcmp(((const cJSON *)a)->string, ((const cJSON *)b)->string);
}

static void keep(void *member)
{
}

void tree_drop_overridden(struct tree *tree, cJSON *mapping)
{
	void *winners = NULL;
	cJSON *member, *next;

	cJSON_ArrayForEach (member, mapping)
		if (!origin_of(tree, member)->merged)
			tsearch(member, &winners, compare_keys);
	for (member = mapping->child; member; member = next) {
		next = member->next;
		if (!origin_of(tree, member)->merged)
			continue;
		if (tfind(member, &winners, compare_keys))
			set_aside(tree, mapping, member);
		else
			tsearch(member, &winners, compare_keys);
	}
	tdestroy(winners, keep);
}

void tree_drop_templates(struct tree *tree)
{
	cJSON *root = tree->document->root;

	for (cJSON *member = cJSON_IsObject(root) ? root->child : NULL, *next; member;
	     member = next) {
		next = member->next;
		if (text_after(member->string, "x-") || member->string[0] == '.')
			set_aside(tree, root, member);
	}
}
