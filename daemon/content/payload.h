/* The forms that a payload takes. */
#pragma once

#include <stdbool.h>

/* Whether there is nothing but line ends. */
bool payload_is_empty(const char *payload);
bool payload_is_json(const char *payload);
bool payload_may_be_list(const char *payload);
/* A plain payload without its line ends, and unquoted if it is a JSON string. The caller frees. */
char *payload_plain(const char *payload);
bool is_no_value_word(const char *text);
