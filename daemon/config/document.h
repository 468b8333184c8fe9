/* YAML as a JSON tree, so that one set of readers serves the configuration and payloads. */
#pragma once

#include "config/tree.h"

/* The document needs freeing even after a failure. */
bool document_parse(struct document *document, const char *text, struct error *error);
/* Searches the whole document, and gives NULL for a node from elsewhere. */
const struct origin *document_origin(const struct document *document, const void *node);
void document_free(struct document *document);
