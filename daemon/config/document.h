/* YAML as a JSON tree, so that one set of readers serves the configuration and payloads. */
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

/* The document needs freeing even after a failure. */
bool document_parse(struct document *document, const char *text, struct error *error);
/* Searches the whole document, and gives NULL for a node from elsewhere. */
const struct origin *document_origin(const struct document *document, const void *node);
void document_free(struct document *document);
