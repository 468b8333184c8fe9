/* Whole files. These block, and return 0 or an errno value. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* EFBIG if it is longer than limit. On success the caller frees *bytes, which end with a NUL. */
int file_read(const char *path, size_t limit, char **bytes, size_t *length);
/* Whether the path holds something other than a regular file, such as a device. */
bool file_is_special(const char *path);
/* Whenever the process or the power stops, the path holds the old text or the new. */
int file_replace(const char *path, const char *text);
/* Outlasts the process, but perhaps not the power. */
int file_append(const char *path, const char *text);
