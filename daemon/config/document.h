/* YAML as a JSON tree, so that one set of readers serves the configuration and payloads. */
#pragma once

#include "base/json.h"

/* Counted from 1. */
struct place {
	size_t line, column;
};

struct document {
	cJSON *root; /* NULL for an empty file */
	struct origin *origins;
	size_t origin_count;
	struct place fault; /* where parsing failed */
};

/* The document needs freeing even after a failure. */
bool document_parse(struct document *document, const char *text, struct error *error);
/* Where in the text an error is, whether from parsing or from reading the tree. */
struct place document_place(const struct document *document, const struct error *error);
/* What an editor does not show about that line, to follow a message; or "". */
const char *document_hint(const char *text, struct place place);
void document_free(struct document *document);
