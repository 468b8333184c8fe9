/* The one place where bytes from outside become text. */
#pragma once

#include "base/error.h"

/* Takes UTF-8, UTF-16 with a byte-order mark, or else Windows-1252. The caller frees. */
char *text_decode(const void *bytes, size_t length, struct error *error);
