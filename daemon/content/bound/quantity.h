/* A sensor's number, which may carry a unit: 21.5, 1500 W or 20.6℃. */
#pragma once

#include "base/error.h"
#include "content/numeral.h"

/* A no-value word, or what printf() and firmware write for a reading that failed, such as -nan. */
bool quantity_is_missing(const char *text);
/* The text without its unit, if it has one. The caller frees. */
char *quantity_figure(const char *text);
/*
 * Refuses what is no number, and a unit other than *unit. If that is NULL, it becomes the text's,
 * for the caller to free.
 */
bool quantity_read(const char *text, char numeral[NUMERAL_SIZE], char **unit, struct error *error);
