/* Dot matrices. A cell is a column of dots. */
#pragma once

#include "base/json.h"
#include "content/medium.h"

extern const struct medium dot_matrix;

/* Reads rows of # and . into zeroed columns. Returns how many columns, or -1. */
int matrix_read_bitmap(const cJSON *rows, int width, int height, uint32_t *columns,
		       struct error *error);
/* A likeness of text in a module's own font, which only the module knows. */
void matrix_imitate(struct strip *strip, const struct model *model, const char *own_text);
