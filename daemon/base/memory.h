/* Allocation that cannot fail: every size is bounded, so running out ends the process. */
#pragma once

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF(string, first) __attribute__((format(printf, string, first)))
#define ALLOCATES __attribute__((returns_nonnull, warn_unused_result))
/* Frees a pointer when it leaves its scope. */
#define AUTO_FREE __attribute__((cleanup(free_variable)))

ALLOCATES void *xmalloc(size_t size);
ALLOCATES void *xcalloc(size_t count, size_t size);
ALLOCATES void *xresize(void *array, size_t count, size_t size);
ALLOCATES char *xstrdup(const char *text);
ALLOCATES char *xstrndup(const char *text, size_t length);
ALLOCATES PRINTF(1, 2) char *xformat(const char *format, ...);
/* After fclose(), *text holds what was written, and the caller frees it. */
ALLOCATES FILE *xopen_text(char **text, size_t *length);

static inline void free_variable(const void *variable)
{
	free(*(void *const *)variable);
}
