/* Reads a display's options and a command's arguments by the model's tables. */
#pragma once

#include "base/fields.h"
#include "protocols/model.h"

/* The table may be NULL. The values must be zeroed. */
void parameters_read(const struct parameter *table, struct fields *fields, struct value *values);
/* Reads the board and the options, and works out what follows from them. */
void settings_read(struct settings *settings, const struct model *model, struct fields *fields);
