/* The pieces of durations and moments. Each steps past what it reads at the start of the text. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

#define DIGITS "0123456789"

/* One character. */
bool take(const char **text, const char *any_of);
/* In any letter case. */
bool take_word(const char **text, const char *word);
bool take_digits(const char **text, int fewest, int most, int max, int *value);
/* A decimal point and its digits, in millionths; 0 without them. */
usec take_fraction(const char **text);
/* 1:30 */
bool take_hours_minutes(const char **text, int max_hours, usec *time);
/* :05 or :05.25, which it adds to the time. */
bool take_seconds(const char **text, int max, usec *time);
