/* Decides whether text is a number, and which. */
#pragma once

#include "base/json.h"

enum {
	NUMERAL_SIZE = 258
};

enum numeral {
	NUMERAL_OK,
	NUMERAL_NOT,	      /* some other text */
	NUMERAL_AMBIGUOUS,    /* 1,234 */
	NUMERAL_OUT_OF_RANGE, /* has digits beyond 1e400 or 1e-400 */
};

/*
 * Reads a number as people write it, and gives it as [-]digits[.digits][e[-]digits] with its
 * leading and trailing zeros kept.
 */
enum numeral numeral_read(const char *text, char numeral[NUMERAL_SIZE]);
/* Refuses all but NUMERAL_OK. The node is NULL for a value that is in no document. */
bool check_numeral(enum numeral result, const cJSON *node, const char *text, struct error *error);
/* NULL if the node is, or on failure. The caller frees. */
char *read_numeral(const cJSON *node, struct error *error);
