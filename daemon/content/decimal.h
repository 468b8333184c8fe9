/* Exact decimal arithmetic on text. A double would round 2.675 down. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * numeral x scale + offset, all three from numeral_read(); scale and offset may be NULL. The result
 * has no exponent and no needless zero. The caller frees.
 */
char *decimal_compute(const char *numeral, const char *scale, const char *offset);
int decimal_places(const char *value);
bool decimal_is_zero(const char *value);
/* Rounds a computed value, halves away from zero. Returns false if text is too small. */
bool decimal_round(char *text, size_t size, const char *value, int places);
