/* The one error convention: a function that can refuse returns false or NULL, and fills this. */
#pragma once

#include <stdbool.h>

#include "base/memory.h"

enum error_kind {
	ERROR_NONE,
	ERROR_MALFORMED,
	ERROR_UNAUTHORIZED,
	ERROR_FORBIDDEN,
	ERROR_NOT_FOUND,
	ERROR_METHOD,
	ERROR_CONFLICT,
	ERROR_TOO_LARGE,
	ERROR_INVALID,
	ERROR_FULL,
	ERROR_UNAVAILABLE,
	ERROR_KINDS,
};

/* Starts zeroed. The first failure stays, so a parser may run on and check once. */
struct error {
	enum error_kind kind;
	const void *node; /* the part of a document at fault; good only for comparing */
	bool at_key;	  /* its key rather than its value */
	char message[512];
};

PRINTF(5, 6)
void error_set(struct error *error, enum error_kind kind, const void *node, bool at_key,
	       const char *format, ...);

static inline bool error_false(void)
{
	return false;
}

/* These record a failure and give false. */
#define refuse(error, kind, ...) (error_set(error, kind, NULL, false, __VA_ARGS__), error_false())
#define refuse_value(error, node, ...) \
	(error_set(error, ERROR_INVALID, node, false, __VA_ARGS__), error_false())
#define refuse_key(error, node, ...) \
	(error_set(error, ERROR_INVALID, node, true, __VA_ARGS__), error_false())
