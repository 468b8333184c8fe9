/* Turns a value from a topic into what its page shows. */
#pragma once

#include "content/content.h"

/*
 * Gives a bound page this value, or none for NULL. If it refuses, the page has none either. unit
 * is as for quantity_read().
 */
bool value_set(struct content *content, const char *value, char **unit, struct error *error);
