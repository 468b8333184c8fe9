/* Lengths of time and moments, as people write them. */
#pragma once

#include "base/clock.h"
#include "base/json.h"

#define DURATION_MAX (3650 * DAY)

struct duration_rule {
	usec min, max;
	bool needs_unit; /* a bare number would more likely mean milliseconds than seconds */
};

/* Takes seconds, 250ms, 90s, 5m, 1h30m, 2d, 1:05:00 or PT5M, up to DURATION_MAX. */
bool parse_duration(const char *text, usec *duration);
/* The same for a node, which may be NULL. */
usec read_duration(const cJSON *node, struct duration_rule rule, usec fallback,
		   struct error *error);

/*
 * Takes a date, perhaps with a time and an offset, and gives a clock_wall() value. Without an
 * offset it is local time. A number too large for a duration is epoch seconds or milliseconds,
 * so no text is both a duration and a moment.
 */
bool parse_moment(const char *text, usec *moment);
/* Takes 22:00 or 22:00:30, and gives the time since midnight. */
bool parse_time_of_day(const char *text, usec *time);
