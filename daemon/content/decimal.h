/* Exact decimal arithmetic on text. A double would round 2.675 down. */
#pragma once

/*
 * numeral x scale + offset, all three from numeral_read(); scale and offset may be NULL. The result
 * has no exponent and no needless zero. The caller frees.
 */
char *decimal_compute(const char *numeral, const char *scale, const char *offset);
int decimal_places(const char *value);
/* Rounds a computed value, halves away from zero. The caller frees. */
char *decimal_round(const char *value, int places);
