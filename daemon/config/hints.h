/* A slip of spacing makes other YAML, which fails for another reason. This finds the slip. */
#pragma once

#include "config/document.h"

/* Mends or extends an error from parsing the text or reading the tree, and says where it is. */
struct place hints_explain(const struct document *document, const char *text, struct error *error);
