/* Builds a document's tree, with the copies that aliases and merge keys ask for, within bounds. */
#pragma once

#include "base/json.h"

/* Counted from 1. */
struct place {
	size_t line, column;
};

/* Where and how a node was written. */
struct origin {
	const cJSON *node, *parent;
	struct place key, value;
	size_t alias_line; /* of the alias that brought it here, or 0 */
	bool plain;	   /* a value without quotes */
	bool merged;	   /* it came through << */
};

struct document {
	cJSON *root;  /* NULL for an empty file */
	cJSON *spare; /* what is not in the tree, but may have an anchor */
	struct origin *origins;
	size_t origin_count;
	struct place fault; /* where parsing failed */
};

struct tree {
	struct document *document;
	struct error *error;
	size_t copied_bytes;
};

/* Records a failure and gives false. */
bool tree_stop(struct tree *tree, const char *why);
/* The tree owns the node from then on. A list's item has no key, and the root no parent. */
bool tree_attach(struct tree *tree, cJSON *parent, const char *key, cJSON *node,
		 struct origin origin);
/* Attaches a copy. */
bool tree_alias(struct tree *tree, cJSON *parent, const char *key, const cJSON *original,
		struct origin origin, int depth);
/* Replaces the member <<, a mapping or a list of them, with their members. */
bool tree_merge(struct tree *tree, cJSON *mapping, cJSON *sources, int depth);
/* Once a mapping is whole: its own keys win over merged ones, and among those the first wins. */
void tree_drop_overridden(struct tree *tree, cJSON *mapping);
/* Top-level keys that start with x- or a dot only give anchors somewhere to stand. */
void tree_drop_templates(struct tree *tree);
